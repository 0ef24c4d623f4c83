"""Exact derivatives beside central differences."""

import numpy as np

from towerpier.mechanics.complex_step import STEP


def assert_step_matches_differences(function, *arguments, seed=0, tolerance=1e-6):
    """Along two random directions of relative change in every argument."""
    random = np.random.default_rng(seed)
    arguments = [np.asarray(argument, float) for argument in arguments]
    directions = [a * random.uniform(-1, 1, (2, *a.shape)) for a in arguments]
    pairs = list(zip(arguments, directions, strict=True))
    exact = function(*(a + 1j * STEP * d for a, d in pairs)).imag / STEP
    assert np.abs(exact).max() > 0
    for index in range(2):
        ahead, behind = (function(*(a + h * d[index] for a, d in pairs)) for h in (1e-5, -1e-5))
        differences = (ahead - behind) / 2e-5
        scale = np.abs(differences).max()
        np.testing.assert_allclose(exact[index], differences, rtol=0, atol=tolerance * scale)
