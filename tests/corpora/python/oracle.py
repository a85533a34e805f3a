"""CPython's side of the comparison. It writes records, each a line with its length and then its bytes.

    oracle.py library      For each file of the standard library: its path, its text and its outline.
    oracle.py mutants N    The same for N seeded mutants of those files.
    oracle.py deletions N  The same, but each mutant only lacks a token.
    oracle.py texts        The same for the texts on standard input, which a line of `----` ends.

An outline has a line for each node, in pre-order, or is "invalid". `outline.rs` writes the same.
"""

import ast
import io
import itertools
import random
import struct
import sys
import sysconfig
import tokenize
import warnings
from collections.abc import Iterator
from pathlib import Path

Case = tuple[str, str]

TOKENS = """False None and as assert async await break case class def del elif else except finally
    for from global if import in is lambda match not or pass raise return try while with yield _ x
    1 1. 0x 'a' b'a' f'{x}' ' " ( ) [ ] { } , : ; . ... = := == += -> + - * ** / @ | ~ < ! # \\ $
""".split() + ["\n", "\n    ", "\t"]


def library() -> Iterator[Case]:
    root = Path(sysconfig.get_path("stdlib"))
    for path in sorted(root.rglob("*.py")):
        if "site-packages" not in path.relative_to(root).parts:
            data = path.read_bytes()
            try:
                text = data.decode(tokenize.detect_encoding(io.BytesIO(data).readline)[0])
            except (SyntaxError, UnicodeDecodeError):
                continue  # CPython's tests have a few files that are no text.
            yield str(path), text


def mutants(count: int, only_deletes: bool) -> Iterator[Case]:
    """Each is a few top-level statements, with a token deleted, inserted, replaced or cut short."""
    rng = random.Random(1)
    files = list(library())
    while count:
        path, text = rng.choice(files)
        lines = text.splitlines(keepends=True)
        starts = [at for at, line in enumerate(lines) if line[0].isalpha()] + [len(lines)]
        first = rng.choice(starts)
        last = next((at for at in starts if at > first + 15), len(lines))
        text = "".join(lines[first:last])
        if not text.strip() or last - first > 200 or outline(text) == "invalid":
            continue
        offsets = [0, *itertools.accumulate(map(len, io.StringIO(text)))]
        tokens = tokenize.generate_tokens(io.StringIO(text).readline)
        token = rng.choice([token for token in tokens if token.string and token.string[0] != "#"])
        start, end = (offsets[line - 1] + column for line, column in (token.start, token.end))
        other = rng.choice(TOKENS)
        new = "" if only_deletes else rng.choice(["", other, f"{other} {token.string}", token.string[:-1]])
        count -= 1
        yield f"{path}:{first + token.start[0]}, {new!r} for {token.string!r}", text[:start] + new + text[end:]


def texts() -> Iterator[Case]:
    for text in sys.stdin.buffer.read().decode().split("\n----\n")[:-1]:
        yield repr(text), text


def constant(value: object) -> str:
    if isinstance(value, str):
        return "str " + value.translate(SURROGATES).encode().hex()
    if isinstance(value, bytes):
        return "bytes " + value.hex()
    if isinstance(value, float):
        return "float " + struct.pack(">d", value).hex()
    if isinstance(value, complex):
        return "imaginary " + struct.pack(">d", value.imag).hex()
    return "long" if isinstance(value, int) and value >= 2**64 else str(value)


SURROGATES = dict.fromkeys(range(0xD800, 0xE000), 0xFFFD)


def outline(text: str) -> str:
    try:
        module = ast.parse(text)
    except (SyntaxError, ValueError):
        return "invalid"
    line_starts = [0, 0, *itertools.accumulate(map(len, text.encode().splitlines(keepends=True)))]
    lines: list[str] = []

    def visit(node: ast.AST, has_span: bool = True) -> None:
        kind = type(node)
        if has_span and node._attributes:
            start = line_starts[node.lineno] + node.col_offset
            end = line_starts[node.end_lineno or 0] + (node.end_col_offset or 0)
            lines.append(f"{kind.__name__} {start}..{end}")
        else:
            lines.append(kind.__name__)
        if isinstance(node, (ast.Constant, ast.MatchSingleton)):
            lines.append(constant(node.value))
            return
        for field in node._fields:
            value = getattr(node, field)
            # CPython 3.11 gives the pieces of an f-string the span of the whole, and not their own.
            is_piece = kind is ast.JoinedStr or field == "format_spec"
            if isinstance(value, list):
                lines.append(f"[{len(value)}]")
            for item in value if isinstance(value, list) else [value]:
                if isinstance(item, ast.AST):
                    visit(item, not is_piece)
                elif field != "type_comment":
                    lines.append(str(item))

    lines.append(f"[{len(module.body)}]")
    for statement in module.body:
        visit(statement)
    return "\n".join(lines) + "\n"


def main() -> None:
    assert sys.version_info[:2] == (3, 11), sys.version
    warnings.simplefilter("ignore")
    match sys.argv[1:]:
        case ["library"]:
            cases = library()
        case ["mutants" | "deletions" as kind, count]:
            cases = mutants(int(count), kind == "deletions")
        case ["texts"]:
            cases = texts()
        case _:
            sys.exit(__doc__)
    for name, text in cases:
        for record in (name, text, outline(text)):
            data = record.encode()
            sys.stdout.buffer.write(b"%d\n%b" % (len(data), data))


if __name__ == "__main__":
    main()
