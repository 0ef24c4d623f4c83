"""Section properties as power laws of the second moment of area (Yamada & Furukawa 1978)."""

from typing import NamedTuple

from towerpier.mechanics.arrays import GRAVITY, Array, Scalar, per_entry
from towerpier.mechanics.structure.beam import Mesh


class PowerLaw(NamedTuple):
    """coefficient · I^exponent, with I in m⁴ and the result in SI."""

    coefficient: Scalar
    exponent: Scalar

    def at(self, inertia: Array, axes: int = 1) -> Array:
        return per_entry(self.coefficient, axes) * inertia ** per_entry(self.exponent, axes)


class Sections(NamedTuple):
    rigidity: Array  # at the Gauss points, as `Beam` takes them
    line_mass: Array
    axial_force: Array
    static_stress: Array  # at the nodes
    section_modulus: Array
    tower_weight: Array


def tower_sections(
    mesh: Mesh,
    nodal_inertia: Array,
    *,
    height: Scalar,
    elastic_modulus: Scalar,
    unit_weight: Scalar,
    top_load: Scalar,
    area: PowerLaw,
    section_modulus: PowerLaw,
) -> Sections:
    """The axial force is the load on the top plus the tower's weight above."""
    inertia = mesh.at_points(nodal_inertia)
    line_weight = per_entry(unit_weight, 2) * area.at(inertia, 2)
    above_nodes, above_points = mesh.integrals_above(line_weight * per_entry(height, 2))
    return Sections(
        rigidity=per_entry(elastic_modulus, 2) * inertia,
        line_mass=line_weight * (1 / GRAVITY),
        axial_force=per_entry(top_load, 2) + above_points,
        static_stress=(per_entry(top_load) + above_nodes) / area.at(nodal_inertia),
        section_modulus=section_modulus.at(nodal_inertia),
        tower_weight=above_nodes[..., 0],
    )


def fibre_stress(static_stress: Array, moment: Array, section_modulus: Array) -> Array:
    """N/A + |M|/Z at every node, from the size of the moment at every node but the top."""
    bending = moment / section_modulus[..., :-1]
    stress = static_stress + 0 * bending[..., :1]
    stress[..., :-1] += bending
    return stress
