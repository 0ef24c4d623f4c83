"""Nakayama & Komatsu (1986): the dynamic response factor, and the gust response of towers.

"Printed" values are the paper's. "Computed" ones come from an independent implementation of its
equations. docs/wind-validation.md says what was fitted, and what cannot be reproduced.
"""

import numpy as np
import pytest
from scipy.integrate import quad

from towerpier import gust_tower, response_factor
from towerpier.mechanics.wind.storm import Storm, hino_amplitude

EXAMPLE = {"static_ratio": 0.6, "dynamic_ratio": 0.1, "cycles": 1000, "failure_probability": 1e-4}


@pytest.mark.parametrize(
    ("probability", "computed", "printed"),
    [(1e-3, (1.22714, 0.476962, 33.5457), 1.23), (1e-4, (1.45742, 0.436393, 36.6642), 1.46)],
)
def test_worked_example(probability, computed, printed):
    result = response_factor(**EXAMPLE | {"failure_probability": probability})
    found = result.factor, result.load_ratio, result.resistance_over_deviation
    assert found == pytest.approx(computed, rel=1e-4)
    assert result.factor == pytest.approx(printed, abs=0.003)


def against_duration(**changes):
    cycles = 500, 1000, 4500, 5000
    return [response_factor(**EXAMPLE | changes | {"cycles": n}).factor for n in cycles]


def test_duration_study_with_the_stated_static_ratio():
    assert against_duration() == pytest.approx([1.38591, 1.45742, 1.62007, 1.63188], rel=1e-4)


def test_duration_study_is_printed_for_a_fitted_static_ratio():
    factors = against_duration(static_ratio=0.5)
    assert factors == pytest.approx([1.48834, 1.56942, 1.75381, 1.76719], rel=1e-4)
    assert factors == pytest.approx([1.49, 1.57, 1.75, 1.77], abs=0.004)


def test_a_certain_resistance_gives_a_factor_below_one():
    result = response_factor(**EXAMPLE, resistance_cov=0, nominal_ratio=1)
    assert (result.factor, result.load_ratio) == pytest.approx((0.669378, 0.738086), rel=1e-4)
    assert "below 1" in result.warnings[0]


def test_hino_spectrum():
    storm = Storm(20.0, 0.2, 0.025, 2.0, 1.1768, exponential_decay=8.0)
    corner = storm.corner_frequency(np.array(50.0))
    area = quad(lambda f: hino_amplitude(np.array(f), corner) ** 2, 0, np.inf)[0]
    density = storm.variance * hino_amplitude(np.array(0.5), corner) ** 2
    assert (corner, density, area) == pytest.approx((0.0214344, 6.98582, 1.00116), rel=1e-4)


@pytest.mark.parametrize(
    ("name", "frequencies", "damping", "moments"),
    [
        ("box", [0.48813], 0.03043, (3.2516e7, 1.5166e7, 2.3282e7)),
        ("box", [0.48813, 3.0591, 8.5655], 0.03043, (3.2516e7, 1.5220e7, 2.3572e7)),
        ("oyama-stand-in", [0.44877], 0.05500, (2.7454e7, 1.0064e7, 2.3696e7)),
        ("oyama-stand-in", [0.44877, 2.5782, 7.1522], 0.05500, (2.7454e7, 1.0188e7, 2.7594e7)),
    ],
)
def test_computed_tower_response(name, frequencies, damping, moments):
    result = gust_tower(name, {"analysis.modes": len(frequencies)})
    found = result.mean_moment[0], result.moment_deviation[0], result.moment_rate_deviation[0]
    assert result.frequency == pytest.approx(frequencies, rel=1e-4)
    assert result.damping[0] == pytest.approx(damping, rel=5e-4)
    assert found == pytest.approx(moments, rel=5e-4)


# Tables 3 and 4: U10, σ in tf m, the crossing rate, then G and K at 1e-5 and 1e-6, computed and
# (where legible) printed. The σ of the first and last rows are repaired misprints.
OYAMA = [
    (30, 434.3, 0.366, (1.9421, 1.5856, 1.7382), (1.942, 1.586, None)),
    (40, 788.3, 0.374, (1.9636, 1.6024, 1.7553), (1.963, 1.603, None)),
    (50, 1242.6, 0.379, (1.9732, 1.6100, 1.7628), (None, 1.610, None)),
    (30, 533.3, 0.350, (2.1526, 1.7637, 1.9341), (2.152, None, 1.932)),
    (40, 965.3, 0.360, (2.1763, 1.7831, 1.9539), (2.176, None, 1.951)),
    (50, 1521.2, 0.366, (2.1880, 1.7927, 1.9638), (2.188, None, 1.961)),
    (30, 589.2, 0.341, (2.2706, 1.8657, 2.0463), (None, None, 2.044)),
    (40, 1063.0, 0.353, (2.2932, 1.8843, 2.0653), (None, None, 2.062)),
    (50, 1677.2, 0.359, (2.3077, 1.8965, 2.0780), (None, None, 2.074)),
]


def oyama_factors(speed, deviation, rate, permanent=80):  # tf m, fitted
    ratios = {"static_ratio": 1.772 * speed**2 / permanent, "dynamic_ratio": deviation / permanent}
    rare, rarer = (
        response_factor(**ratios, cycles=600 * rate, failure_probability=p) for p in (1e-5, 1e-6)
    )
    return rare.davenport_factor, rare.factor, rarer.factor


@pytest.mark.parametrize(("speed", "deviation", "rate", "computed", "printed"), OYAMA)
def test_oyama_tower_factors(speed, deviation, rate, computed, printed):
    found = oyama_factors(speed, deviation, rate)
    assert found == pytest.approx(computed, rel=1e-4)
    for value, target, within in zip(found, printed, (0.001, 0.001, 0.0041), strict=True):
        assert target is None or value == pytest.approx(target, abs=within)


@pytest.mark.parametrize("permanent", [40, 120])
def test_the_fitted_permanent_moment_hardly_matters(permanent):
    shifts = [np.subtract(oyama_factors(*row[:3], permanent), row[3]) for row in OYAMA]
    assert 0 < np.abs(shifts).max().round(3) <= 0.003  # computed, to three decimals
