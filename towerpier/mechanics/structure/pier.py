"""The rigid pier: a block that sways by u and rocks by θ about the centre of its base."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from towerpier.mechanics.arrays import GRAVITY, Array, Scalar, matrix_of, per_entry


def pier_weight(unit_weight: Scalar, length: Scalar, width: Scalar, height: Scalar) -> Scalar:
    return unit_weight * length * width * height


@dataclass(frozen=True, eq=False)
class Pier:
    """Matrices are on (u, θ). Without a sway spring, u is held."""

    height: Scalar
    width: Scalar
    weight: Scalar
    rocking_spring: Scalar
    sway_spring: Scalar | None = None

    @property
    def held_dofs(self) -> int:
        return 1 if self.sway_spring is None else 0

    @cached_property
    def mass(self) -> Array:
        mass = self.weight / GRAVITY
        first_moment = mass * self.height / 2
        rotary = mass * (self.height**2 / 3 + self.width**2 / 12)
        return matrix_of([[mass, first_moment], [first_moment, rotary]])

    def springs(self, softening: Scalar = 0.0) -> Array:
        sway = 0.0 if self.sway_spring is None else self.sway_spring
        return matrix_of([[sway, 0.0], [0.0, self.rocking_spring - softening]])

    def softening(self, load_on_top: Scalar) -> Scalar:
        """The rocking stiffness that gravity takes away."""
        return (load_on_top + self.weight / 2) * self.height

    def dashpots(self, damping: Scalar) -> Array:
        """Dashpots that give this damping to each mode of the pier alone on its springs."""
        rotary = self.mass[..., 1, 1]
        if self.sway_spring is None:
            dashpot = 2 * damping * np.sqrt(self.rocking_spring * rotary)
            return matrix_of([[0.0, 0.0], [0.0, dashpot]])
        # Rayleigh damping at the two frequencies needs only their product and their sum.
        mass = self.mass[..., 0, 0]
        determinant = mass * rotary - self.mass[..., 0, 1] ** 2
        product = np.sqrt(self.sway_spring * self.rocking_spring / determinant)
        squares = (self.sway_spring * rotary + self.rocking_spring * mass) / determinant
        factor = 2 * damping / np.sqrt(squares + 2 * product)
        return per_entry(factor, 2) * (self.springs() + per_entry(product, 2) * self.mass)


def resisting_moment(width: Scalar, vertical_load: Scalar) -> Scalar:
    """The moment that puts the resultant at the edge of the middle two thirds of the base."""
    return vertical_load * width / 3


def static_overturning(peak_acceleration: Scalar, height: Scalar, width: Scalar) -> Scalar:
    """Utilisation of that limit by the pier alone, moving with the ground (Yamada & Furukawa)."""
    return (peak_acceleration / GRAVITY) * (height / 2) / resisting_moment(width, 1.0)
