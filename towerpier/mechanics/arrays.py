"""Array types, and the constant that every formula shares."""

from typing import Any, TypeAlias

from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]
"""Real, or complex when it carries derivatives: see `complex_step`."""

Scalar: TypeAlias = float | Array
"""One number for each member of a batch."""

GRAVITY = 9.80665  # m/s², standard
