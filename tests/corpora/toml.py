"""Reads files' paths from standard input, and prints what `tomllib` makes of each, on one line."""

import datetime
import math
import struct
import sys
import tomllib


def show(value: object) -> str:
    match value:
        case bool():
            return str(value).lower()
        case int():
            return str(value)
        case float():
            return "nan" if math.isnan(value) else "f" + struct.pack(">d", value).hex()
        case str():
            return "s" + value.replace("\r\n", "\n").encode().hex()
        case datetime.datetime():
            offset = value.utcoffset()
            minutes = "" if offset is None else f"z{round(offset.total_seconds() / 60)}"
            return show(value.date()) + show(value.time()) + minutes
        case datetime.date():
            return f"d{value.year}-{value.month}-{value.day}"
        case datetime.time():
            return f"t{value.hour}:{value.minute}:{value.second}.{value.microsecond}"
        case list():
            return "[" + ",".join(map(show, value)) + "]"
        case dict():
            keys = sorted(value, key=str.encode)
            return "{" + ",".join(f"{show(key)}={show(value[key])}" for key in keys) + "}"
    raise TypeError(value)


def verdict(path: str) -> str:
    with open(path, "rb") as file:
        try:
            return show(tomllib.load(file))
        except ValueError:
            return "invalid"


for line in sys.stdin:
    print(verdict(line.rstrip("\n")))
