"""The tower clamped on its pier and held at the top by the cable: matrices, modes and buckling.

The degrees of freedom are the pier's (u, θ), then those of the tower's nodes above its base.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.linalg import solveh_banded

from towerpier.mechanics.arrays import Array, Scalar, join, matrix_of, per_entry
from towerpier.mechanics.linalg import banded
from towerpier.mechanics.linalg.eigen import lowest_eigenvalue, lowest_modes
from towerpier.mechanics.structure.beam import Beam, with_held_dofs
from towerpier.mechanics.structure.pier import Pier

# Rows of `Modes.influence`, and of every vector of responses.
PIER_TOP = 0  # displacement of the pier's top, m
BASE_MOMENT = 1  # moment in the rocking spring, N m
TOWER_MOMENTS = slice(2, None)  # bending moment at each node but the top, base up, N m

Eigensolver = Callable[[Array, Array, int], tuple[Array, Array]]


class Modes(NamedTuple):
    """Mass-normalised modes, on the last axis. A buckled structure has NaN."""

    frequency: Array  # rad/s
    participation: Array
    pier_share: Array  # of the kinetic energy
    influence: Array  # each response per unit of each modal coordinate
    pier_shapes: Array  # (u, θ)
    tower_shapes: Array  # the beam's degrees of freedom, its base included


@dataclass(frozen=True, eq=False)
class TowerOnPier:
    tower: Beam
    pier: Pier
    cable_stiffness: Scalar
    load_on_pier: Scalar  # the tower's axial force at its base

    @cached_property
    def _base_from_pier(self) -> Array:
        """The beam's base degrees of freedom from the pier's."""
        return matrix_of([[1.0, self.pier.height], [0.0, self.tower.height]])

    def _assemble(self, elements: Array, top_spring: Scalar = 0.0) -> Array:
        """The tower's share of a matrix, with its base node tied to the pier."""
        link = self._base_from_pier
        dtype = np.result_type(elements, link, top_spring)
        batch = np.broadcast_shapes(elements.shape[:-3], link.shape[:-2], np.shape(top_spring))
        linked = np.empty(batch + elements.shape[-3:], dtype)
        linked[...] = elements
        first = linked[..., 0, :, :]
        first[..., :2, :] = link.mT @ first[..., :2, :]
        first[..., :, :2] = first[..., :, :2] @ link
        linked[..., -1, 2, 2] += top_spring
        return banded.assemble(linked)

    @cached_property
    def _tower_matrices(self) -> tuple[Array, Array]:
        stiffness = self._assemble(self.tower.net_stiffness, self.cable_stiffness)
        return stiffness, self._assemble(self.tower.mass)

    @property
    def held_tower(self) -> tuple[Array, Array]:
        """K − KG and M of the tower on a pier that cannot move."""
        stiffness, mass = self._tower_matrices
        return stiffness[..., 2:, :], mass[..., 2:, :]

    @cached_property
    def stiffness(self) -> Array:
        """K − KG, with u included even where it is held; so is the mass."""
        springs = self.pier.springs(self.pier.softening(self.load_on_pier))
        return banded.add_to_corner(self._tower_matrices[0], springs)

    @cached_property
    def mass(self) -> Array:
        return banded.add_to_corner(self._tower_matrices[1], self.pier.mass)

    @cached_property
    def ground_load(self) -> Array:
        """The load of a unit ground acceleration: the mass times a rigid shift."""
        shift = np.zeros((self.mass.shape[-2], 1))
        shift[::2] = 1
        return banded.multiply(self.mass, shift)[..., 0]

    def _free(self, band: Array) -> Array:
        return band[..., self.pier.held_dofs :, :]

    def modes(self, count: int, solver: Eigensolver = lowest_modes) -> Modes:
        eigenvalues, shapes = solver(self._free(self.stiffness), self._free(self.mass), count)
        shapes = with_held_dofs(shapes, self.pier.held_dofs)
        pier_shapes = shapes[..., :2, :]
        tower_shapes = shapes.copy()
        tower_shapes[..., :2, :] = self._base_from_pier @ pier_shapes
        base_moment = per_entry(self.pier.rocking_spring, 2) * pier_shapes[..., 1:, :]
        moments = self.tower.modal_moments(tower_shapes, eigenvalues)
        return Modes(
            frequency=np.sqrt(eigenvalues),
            participation=(self.ground_load[..., None, :] @ shapes)[..., 0, :],
            pier_share=(pier_shapes * (self.pier.mass @ pier_shapes)).sum(-2),
            influence=join([tower_shapes[..., :1, :], base_moment, moments], -2),
            pier_shapes=pier_shapes,
            tower_shapes=tower_shapes,
        )

    def buckling_factor(self, solver: Callable[[Array, Array], Array] = lowest_eigenvalue) -> Array:
        """The least λ of K φ = λ KG φ: the multiple of all vertical loads that buckles it."""
        bending = self._assemble(self.tower.bending, self.cable_stiffness)
        stiffness = banded.add_to_corner(bending, self.pier.springs())
        softening = matrix_of([[0.0, 0.0], [0.0, self.pier.softening(self.load_on_pier)]])
        geometric = banded.add_to_corner(self._assemble(self.tower.geometric), softening)
        return solver(self._free(stiffness), self._free(geometric))

    def effective_mass(self) -> float:
        """fᵀ M⁻¹ f, the sum of Γ² over all modes, of a single structure."""
        load = self.ground_load[self.pier.held_dofs :]
        mass = banded.to_lapack(self._free(self.mass))[banded.HALF_WIDTH :]
        return float(load @ solveh_banded(mass, load, lower=True))


def euler_load(rigidity: Array, height: Scalar) -> Array:
    """Euler's load of a column clamped at the base and pinned at the top."""
    return np.pi**2 * rigidity / (0.7 * per_entry(height)) ** 2
