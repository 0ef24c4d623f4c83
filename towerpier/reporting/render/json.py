"""A result as strict JSON."""

import json
import math
import os
from collections.abc import Mapping
from typing import Any

from towerpier.version import FORMAT, __version__


def to_json(data: Mapping[str, Any]) -> str:
    """ASCII JSON with `format` and `version`, and null for what is not finite."""
    stamped = {"format": FORMAT, **data, "version": data.get("version", __version__)}
    return json.dumps(_plain(stamped), indent=2, allow_nan=False) + "\n"


def _plain(value: Any) -> Any:
    if hasattr(value, "tolist"):  # a NumPy array or scalar
        value = value.tolist()
    if isinstance(value, Mapping):
        return {_plain(key): _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    if isinstance(value, float) and not math.isfinite(value):
        return None
    return os.fspath(value) if isinstance(value, os.PathLike) else value
