"""Resolved inputs as TOML that loads again. The standard library only reads it."""

import json
import re
from collections.abc import Iterator, Mapping
from typing import Any

from towerpier.reporting.render.characters import printable


def to_toml(data: Mapping[str, Any]) -> str:
    """TOML has no null, so a key whose value is None is left out."""
    return "\n".join(_section(data, "")).strip() + "\n"


def _section(table: Mapping[str, Any], prefix: str) -> Iterator[str]:
    below: list[str] = []
    for key, value in table.items():
        name = prefix + _key(key)
        if isinstance(value, Mapping):
            below += [f"\n[{name}]", *_section(value, f"{name}.")]
        elif (
            isinstance(value, list | tuple) and value and all(isinstance(v, Mapping) for v in value)
        ):
            for item in value:
                below += [f"\n[[{name}]]", *_section(item, f"{name}.")]
        elif value is not None:
            yield f"{_key(key)} = {_value(value)}"
    yield from below


def _key(key: str) -> str:
    return key if re.fullmatch(r"[A-Za-z0-9_-]+", key) else _value(key)


def _value(value: Any) -> str:
    if hasattr(value, "tolist"):  # a NumPy array or scalar
        value = value.tolist()
    if isinstance(value, bool | int | float):
        return str(value).lower()
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(_value, value))}]"
    if isinstance(value, Mapping):
        pairs = (f"{_key(k)} = {_value(v)}" for k, v in value.items() if v is not None)
        return f"{{ {', '.join(pairs)} }}"
    quoted = json.dumps(str(value), ensure_ascii=False)
    return "".join(c if printable(c) == c else f"\\u{ord(c):04x}" for c in quoted)
