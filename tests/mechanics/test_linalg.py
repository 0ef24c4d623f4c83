"""Expected values come from SciPy's dense routines, and derivatives from central differences."""

import numpy as np
import pytest
import scipy.linalg

from tests.support.derivatives import assert_step_matches_differences
from towerpier.mechanics.linalg import banded
from towerpier.mechanics.linalg.eigen import LARGEST_DENSE, lowest_eigenvalue, lowest_modes
from towerpier.mechanics.linalg.lyapunov import solve_lyapunov
from towerpier.mechanics.linalg.matrix_function import function_times
from towerpier.mechanics.structure.beam import Mesh

DENSE_AND_BANDED = [10, LARGEST_DENSE // 2 + 5]


def cantilever(rigidity, mass):
    mesh = Mesh(np.linspace(0, 1, rigidity.shape[-2] + 1))
    pairs = (rigidity, 2), (mass, 0)
    return [banded.assemble(mesh.element_matrices(*pair))[..., 2:, :] for pair in pairs]


def uneven(elements):
    return np.random.default_rng(elements).uniform(1, 3, (2, elements, 4))


def stable_matrix(size=6):
    return np.random.default_rng(1).standard_normal((size, size)) - 3 * np.eye(size)


def test_a_band_holds_the_sum_of_its_elements():
    elements = np.random.default_rng(0).standard_normal((3, 4, 4))
    dense = np.zeros((8, 8))
    for index, element in enumerate(elements):
        dense[2 * index : 2 * index + 4, 2 * index : 2 * index + 4] += element
    band, vectors = banded.assemble(elements), np.arange(10.0).reshape(5, 2)
    np.testing.assert_allclose(banded.to_dense(band), dense)
    np.testing.assert_allclose(banded.multiply(band[3:], vectors), dense[3:, 3:] @ vectors)
    np.testing.assert_allclose(banded.multiply(band[None, 3:], vectors)[0], dense[3:, 3:] @ vectors)


@pytest.mark.parametrize("elements", DENSE_AND_BANDED)
def test_lowest_modes_match_a_dense_solver(elements):
    stiffness, mass = cantilever(*uneven(elements))
    values, shapes = lowest_modes(stiffness, mass, 5)
    inverse, vectors = scipy.linalg.eigh(banded.to_dense(mass), banded.to_dense(stiffness))
    expected = (vectors / np.sqrt(inverse))[:, :-6:-1]
    np.testing.assert_allclose(values, 1 / inverse[:-6:-1], rtol=1e-7)
    np.testing.assert_allclose(shapes, expected * np.sign(expected[-1]), atol=1e-6)
    assert lowest_eigenvalue(stiffness, mass) == pytest.approx(values[0], rel=1e-7)


@pytest.mark.parametrize("elements", DENSE_AND_BANDED)
@pytest.mark.parametrize("part", [0, 1], ids=["values", "shapes"])
def test_modes_keep_the_complex_step(elements, part):
    def modes(rigidity, mass):
        return lowest_modes(*cantilever(rigidity, mass), 4)[part]

    # Differences of a fine mesh's eigenvectors are limited by its conditioning, not the step's.
    tolerance = 1e-6 if elements < 20 else 1e-3
    assert_step_matches_differences(modes, *uneven(elements), tolerance=tolerance)


@pytest.mark.parametrize("elements", DENSE_AND_BANDED)
def test_only_the_unstable_member_of_a_batch_is_nan(elements):
    rigidity, mass = uneven(elements)
    values, _ = lowest_modes(*cantilever(np.stack([rigidity, -rigidity]), mass), 3)
    assert np.isfinite(values[0]).all() and np.isnan(values[1]).all()


def test_lyapunov_matches_scipy_and_keeps_the_step():
    matrix, root = stable_matrix(), np.arange(1.0, 7.0)

    def solve(matrix, root):
        return solve_lyapunov(matrix, root[..., :, None] * root[..., None, :])

    expected = scipy.linalg.solve_continuous_lyapunov(matrix, -np.outer(root, root))
    np.testing.assert_allclose(solve(matrix, root), expected, rtol=1e-10)
    assert_step_matches_differences(solve, matrix, root)


def test_matrix_function_matches_expm_and_keeps_the_step():
    def terms(poles):
        values = np.stack([np.exp(poles), np.exp(2 * poles)], -1)
        return values, values * [1, 2]

    def apply(matrix, vector, weights):
        return function_times(matrix, vector, terms, weights)

    matrix, vector, weights = stable_matrix(), np.arange(1.0, 7.0), np.array([2.0, 3.0])
    expected = (2 * scipy.linalg.expm(matrix) + 3 * scipy.linalg.expm(2 * matrix)) @ vector
    np.testing.assert_allclose(apply(matrix, vector, weights), expected, rtol=1e-10)
    assert_step_matches_differences(apply, matrix, vector, weights)
