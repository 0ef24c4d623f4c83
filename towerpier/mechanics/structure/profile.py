"""How the second moment of area varies up the tower, and a mesh that follows it."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from towerpier.mechanics.arrays import Array
from towerpier.mechanics.structure.beam import Mesh

ProfileName = Literal["uniform", "linear", "lower-taper", "free"]

# Where each value stands, as a fraction of the height, from the top down. The inertia is linear
# between stations and constant beyond them. Types C, B and A of Yamada & Furukawa (1978).
_STATIONS = {"uniform": (0.0,), "linear": (1.0, 0.0), "lower-taper": (1 / 3, 0.0)}


@dataclass(frozen=True)
class Profile:
    stations: tuple[float, ...]

    @classmethod
    def named(cls, name: ProfileName, stations: int = 2) -> "Profile":
        """`stations` counts the values of the `free` profile; the others have their own."""
        if name == "free":
            return cls(tuple(np.linspace(1, 0, stations).tolist()))
        return cls(_STATIONS[name])

    @property
    def breaks(self) -> Array:
        """The heights that must be nodes, or an optimiser could hide a thin spot between two."""
        return np.array(sorted({0.0, *self.stations, 1.0}))

    def interpolation(self, fractions: Array) -> Array:
        """The matrix that the station values multiply, from the left, to give the inertia there."""
        rising = self.stations[::-1]
        units = np.eye(len(rising))[::-1]
        return np.array([np.interp(fractions, rising, unit) for unit in units])

    def mesh(self, elements: int) -> Mesh:
        """Elements as even as the stations allow; the lower spans get any left over."""
        spans = np.diff(self.breaks)
        counts = np.maximum(np.floor(spans * elements + 1e-9).astype(int), 1)
        while counts.sum() < elements:
            counts[np.argmax(np.round(spans / counts, 12))] += 1
        lengths = np.repeat(spans / counts, counts)
        return Mesh(np.concatenate([[0.0], np.cumsum(lengths[:-1]), [1.0]]))
