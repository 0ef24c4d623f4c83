import numpy as np
import pytest
from scipy.optimize import rosen

from towerpier.drivers.powell import Powell, line_search


def test_a_parabola_of_the_expected_curvature_takes_two_evaluations():
    trials = []

    def parabola(t):
        trials.append(t)
        return (t - 3) ** 2 / 2

    assert line_search(parabola, {0.0: 4.5}, 1.0, 10.0, 1e-12) == pytest.approx((3, 0, 1))
    assert len(trials) == 2


def test_a_line_search_backs_away_from_points_without_a_value():
    def walled(t):
        return (t - 0.01) ** 2 if abs(t) < 0.02 else np.inf

    assert line_search(walled, {0.0: 1e-4}, 1.0, 10.0, 1e-12)[0] == pytest.approx(0.01)


def test_an_ill_conditioned_quadratic():
    rotation = np.linalg.qr(np.random.default_rng(0).normal(size=(6, 6)))[0]
    root = np.logspace(0, 3, 6)[:, None] * rotation
    z, converged = Powell(6, 1.0).minimize(
        lambda z: np.sum((root @ (z - 1)) ** 2), np.zeros(6), 1e-12
    )
    assert converged
    np.testing.assert_allclose(z, 1, atol=1e-5)


def test_rosenbrocks_valley():
    z, converged = Powell(2, 1.0).minimize(rosen, np.array([-1.2, 1.0]), 1e-12)
    assert converged
    np.testing.assert_allclose(z, 1, atol=1e-5)
