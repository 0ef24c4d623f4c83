"""A beam on a range of end springs and masses, against SciPy's dense eigensolver."""

import numpy as np
import pytest
from scipy.linalg import eigh

from towerpier.mechanics.linalg import banded
from towerpier.mechanics.linalg.reduction import reduced_eigenvalue, reduced_modes
from towerpier.mechanics.structure.beam import Beam, Mesh

_ONES = np.ones((12, 4))
BEAM = Beam(Mesh(np.linspace(0, 1, 13)), 1.0, _ONES, _ONES, _ONES)
SPRINGS = np.geomspace(0.1, 1e5, 9)[:, None, None] * np.eye(2)


def supported(elements, corner, leading):
    return banded.add_to_corner(banded.assemble(elements), corner)[..., 2 - leading :, :]


@pytest.mark.parametrize("leading", [1, 2])
def test_modes_and_their_signs(leading):
    stiffness = supported(BEAM.bending, SPRINGS, leading)
    mass = supported(BEAM.mass, np.linspace(1, 9, 9)[:, None, None] * [[2, 1], [1, 1]], leading)
    values, shapes = reduced_modes(stiffness, mass, 4, leading)
    for member in range(9):
        expected, vectors = eigh(banded.to_dense(stiffness[member]), banded.to_dense(mass[member]))
        np.testing.assert_allclose(values[member], expected[:4], rtol=1e-6)
        np.testing.assert_allclose(
            shapes[member], (vectors * np.sign(vectors[-1]))[:, :4], atol=5e-3
        )


def test_buckling_of_a_column_on_a_rotational_spring():
    # k L tan(k L) = spring × L / EI, with P = k² EI (Timoshenko & Gere 1961, section 2.2).
    load = reduced_eigenvalue(
        supported(BEAM.bending, SPRINGS, 1), supported(BEAM.geometric, 0 * SPRINGS, 1), 1
    )
    np.testing.assert_allclose(
        np.sqrt(load), np.arctan(SPRINGS[:, 1, 1] / np.sqrt(load)), rtol=1e-5
    )


def test_only_the_members_that_buckle_are_nan():
    mass = supported(BEAM.mass, 0 * SPRINGS, 1)
    values, _ = reduced_modes(supported(BEAM.net_stiffness, SPRINGS, 1), mass, 3, 1)
    assert np.isnan(values[:, 0]).tolist() == (SPRINGS[:, 1, 1] < np.tan(1)).tolist()
    overloaded = supported(BEAM.bending - 3 * BEAM.geometric, SPRINGS, 1)  # past π² / 4
    assert np.isnan(reduced_modes(overloaded, mass, 3, 1)[0]).all()
