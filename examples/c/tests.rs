use std::fs;
use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

use super::{c, file_scope};

/// Whether `source` is C. All three entries must agree on that, and on the first error's place.
fn accepts(source: &str) -> bool {
    let plain = c::translation_unit(source, &mut file_scope()).err().map(|error| error.span());
    let (_, errors) = c::recover::translation_unit(source, &mut file_scope());
    assert_eq!(errors.first().map(|error| error.span()), plain, "{source}");
    let (tree, tree_errors) = c::tree::translation_unit(source, &mut file_scope());
    assert_eq!((tree.root().text(), tree_errors.len()), (source, errors.len()));
    plain.is_none()
}

/// Whether `T` names a type at the `@` in `template`, which is where a statement can stand.
fn is_type_at_mark(template: &str) -> bool {
    let with = |statement| accepts(&format!("typedef int T; {}", template.replace('@', statement)));
    let is_type = with("(T) 1;");
    assert_ne!(is_type, with("T = 1;"), "{template}");
    is_type
}

#[test]
fn a_declaration_hides_a_type_name_until_its_block_ends() {
    for template in [
        "void f(void) { int T; @ }",
        "void f(void) { T T; @ }",
        "void f(void) { unsigned T; @ }",
        "void f(void) { enum { T }; @ }",
        "void f(int T) { @ }",
        "void f(enum { T } e) { @ }",
        "void (*f(int T))(int x) { @ }",
        "void (f)(long T) { @ }",
        "void f(void) { for (int T;;) @ }",
        "void f(void) { if (sizeof(enum { T })) ; else @ }",
        "void f(void) { int (a[sizeof(enum { T })]); @ }",
    ] {
        assert!(!is_type_at_mark(template), "{template}");
    }
    for template in [
        "void f(void) { { int T; } @ }",
        "void g(int T); void f(void) { @ }",
        "void g(int T) {} void f(void) { @ }",
        "void (*f(int x))(int T) { @ }",
        "void f(int (T)) { @ }",
        "void f(void) { for (int T;;) ; @ }",
        "void f(void) { for (int T;;) if (1) ; @ }",
        "void f(void) { if (1) sizeof(enum { T }); else @ }",
        "void f(void) { do sizeof(enum { T }); while (0); @ }",
        "void f(void) { struct T { int T; } s; T: s.T = 1; goto T; @ }",
        "void f(void) { int T; { typedef char T; @ } }",
    ] {
        assert!(is_type_at_mark(template), "{template}");
    }
}

#[test]
fn a_name_is_in_scope_once_its_declarator_is_complete() {
    let in_function = |body| accepts(&format!("typedef int T; void f(void) {{ {body} }}"));
    assert!(in_function("int T[sizeof((T) 1)], x = T + 1;") && !in_function("int T = (T) 1;"));
    assert!(
        in_function("enum { T = (T) 1, U = T + 1 };") && !in_function("enum { T, U = (T) 1 };")
    );
    assert!(in_function("typedef int U, V[sizeof(U *)];"));
}

#[test]
fn the_rarer_forms_are_taken() {
    for source in [
        "int a<:2:> = <% [0] = 1, 2, %>; // \\\n still a comment",
        "# 1 \"a.c\"\nint f(a, b) int a; char *b; { return a ? 0x1.8p1f : u8\"x\" \"y\"[0]; }",
        "_Static_assert(1, \"\"); _Alignas(8) _Atomic(int) const x; int * _Atomic y;",
        "void f(int a[static const 1], int b[*], ...); long typedef unsigned U; U u;",
        "int x = _Generic((struct { int b : 1, : 0; }){ .b = L'\\x41' }.b, int: 1, default: 2ull);",
    ] {
        assert!(accepts(source), "{source}");
    }
    for source in ["int x = 08;", "int x = 1 + y = 2;", "void int x;", "T x;", "char c = '';"] {
        assert!(!accepts(source), "{source}");
    }
}

#[test]
fn each_mistake_is_one_error() {
    let source =
        "typedef int T\nT f(T a) { T *b = &a\n return (T) *b; }\nU g;\nT h(T c { return c; }";
    let (_, errors) = c::recover::translation_unit(source, &mut file_scope());
    let lines = Vec::from_iter(errors.iter().map(|error| error.line()));
    assert_eq!(lines, [2, 3, 4, 5]);
}

#[test]
#[ignore = "needs ../shared/data/c-suite"]
fn the_suite_on_type_names_is_judged_rightly() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../shared/data/c-suite");
    let mut judged = 0;
    for file in fs::read_dir(folder).unwrap() {
        let path = file.unwrap().path();
        if path.extension().is_some_and(|it| it == "c") && !path.ends_with("atomic_parenthesis.c") {
            let is_valid = !path.ends_with("dangling_else_misleading.fail.c");
            assert_eq!(
                accepts(&fs::read_to_string(&path).unwrap()),
                is_valid,
                "{}",
                path.display()
            );
            judged += 1;
        }
    }
    assert_eq!(judged, 42);
}

#[test]
#[ignore = "needs gcc and the system's headers"]
fn the_system_headers_are_taken() {
    let headers = "assert complex ctype errno fenv float inttypes iso646 limits locale math setjmp \
        signal stdalign stdarg stdatomic stdbool stddef stdint stdio stdlib stdnoreturn string tgmath \
        threads time uchar wchar wctype dirent dlfcn elf fcntl netdb pthread regex termios unistd \
        arpa/inet sys/mman sys/socket sys/stat sys/wait";
    let mut gcc = Command::new("gcc")
        .args(["-E", "-P", "-std=c11", "-D_POSIX_C_SOURCE=200809L", "-x", "c", "-"])
        .args(
            ["__attribute__(x)", "__asm__(x)", "__extension__", "__restrict", "__inline"]
                .map(|it| format!("-D{it}=")),
        )
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    for header in headers.split_whitespace() {
        writeln!(gcc.stdin.as_mut().unwrap(), "#include <{header}.h>").unwrap();
    }
    let output = gcc.wait_with_output().unwrap();
    let source = String::from_utf8(output.stdout).unwrap();
    assert!(output.status.success() && source.len() > 50_000);
    c::translation_unit(&source, &mut file_scope()).unwrap();
    assert!(accepts(&source));
}
