"""From rest, service life and uncertain ground. Each meets the plain formulation in its limit."""

import numpy as np
import pytest

from tests.support.bridges import SERVICE_LIFE, bridge, designed
from towerpier import analyze, optimize
from towerpier.mechanics.structure.ground import lognormal_factor
from towerpier.problems import Resolution
from towerpier.problems.model import Model

P = "probabilistic"
VEERING = designed([4.75, 4.75], 14.33, 135e4)


def utilizations(values, formulation=P):
    case = bridge({"analysis": {"elements": 18, "modes": 8}} | values)
    return np.hstack(list(analyze(case, formulation).utilization.values()))


@pytest.mark.parametrize("rule", ["poisson", "vanmarcke"])
def test_from_rest_is_milder_and_meets_the_stationary_response_in_a_long_earthquake(rule):
    def ratio(duration):
        shaking = {"earthquake.duration": duration, "probabilistic.first_passage": rule}
        return utilizations(shaking | {"probabilistic.from_rest": True}) / utilizations(shaking)

    assert ratio(8).min() < 0.95 and ratio(8).max() < 1 + 1e-9
    np.testing.assert_allclose(ratio(5000), 1, atol=1e-3)


def test_one_certain_event_is_the_plain_formulation():
    event = {"annual_rate": 0.02, "peak_acceleration": 1.8, "duration": 16}
    life = {"probabilistic.service_life": {"years": 50, "classes": [event]}}
    # With one event expected, the lifetime probability is 1 − exp(−p): p to within p² / 2.
    np.testing.assert_allclose(utilizations(life), utilizations({}), rtol=1e-4)


def test_a_target_that_is_met_with_no_strength_is_explained():
    event = {"annual_rate": 1e-5, "peak_acceleration": 1.8, "duration": 16}
    result = analyze(bridge({"probabilistic.service_life": {"years": 50, "classes": [event]}}), P)
    assert any("met with no strength" in line for line in result.warnings)


@pytest.mark.parametrize("scatter", [0, 1e-5])
def test_no_scatter_is_the_plain_formulation(scatter):
    scattered = utilizations({"probabilistic.ground_scatter": scatter})
    np.testing.assert_allclose(scattered, utilizations({}), rtol=1e-7)


def test_the_average_over_the_ground_has_converged_where_modes_veer():
    def at(points):
        values = VEERING | {"probabilistic.ground_scatter": 0.3, "analysis.ground_points": points}
        result = analyze(bridge(values | {"probabilistic.pier_displacement": 0.06}), P)
        return np.hstack([*result.utilization.values(), *result.failure_probability.values()])

    np.testing.assert_allclose(at(None), at(257), rtol=2e-3, atol=1e-7)


def test_sampling_the_ground_confirms_the_optimum_under_scatter():
    best = optimize(bridge({"probabilistic.ground_scatter": 0.3}), P, starts=1)
    assert best.ok and best.cost > 1.1 * optimize(bridge(), P, starts=1).cost
    # Importance sampling of the plain model: the failures come from the soft tail.
    deviates = np.random.default_rng(0).normal(-2.5, 1, 1500)
    weights = np.exp(((deviates + 2.5) ** 2 - deviates**2) / 2)
    plain = Model(bridge(), P, Resolution(18, 8))
    moduli = {"ground_elastic_modulus": 3e9 * lognormal_factor(0.3, deviates)}
    chain = plain.chain.feeding(["pier_displacement_probability"])
    samples = weights * chain.rerun(plain.run(best.design), moduli)["pier_displacement_probability"]
    error = samples.std() / np.sqrt(len(samples))
    assert error < 0.03e-3 and samples.mean() == pytest.approx(1e-3, abs=3 * error)


def test_ground_that_buckles_only_far_in_the_tail_counts_as_failure_there():
    narrow = designed([60, 120], 20) | {
        "probabilistic.ground_scatter": 1.0,
        "tower.cable_stiffness": 0,
    }
    model = Model(bridge(narrow), P, Resolution(18, 8, 33))
    result = analyze(bridge(narrow), P)
    lost = model.ground_weights[np.isnan(model.run(result.design)["frequency"][:, 0])].sum()
    assert 0 < lost < 1e-3 and np.isfinite(result.utilization["pier_displacement"])
    assert result.failure_probability["tower_stress"][:-1].min() >= lost


def test_a_list_of_grounds_takes_the_worst_of_each_limit():
    moduli = [1.5e9, 9e9]
    each = [utilizations({"ground.elastic_modulus": m}, None) for m in (3e9, *moduli)]
    together = utilizations({"deterministic.ground_moduli": moduli}, None)
    np.testing.assert_allclose(together, np.max(each, 0), rtol=1e-9)
    best = optimize(bridge({"deterministic.ground_moduli": moduli}), starts=1).as_case()
    for modulus in 3e9, *moduli:
        alone = {"ground.elastic_modulus": modulus, "deterministic.ground_moduli": None}
        assert analyze(best.with_values(alone)).feasible


@pytest.mark.parametrize(
    "option",
    [{"from_rest": True}, {"service_life": SERVICE_LIFE}, {"first_passage": "vanmarcke"}],
)
def test_an_optimum_fails_as_often_as_is_allowed(option):
    result = optimize(bridge({f"{P}.{key}": value for key, value in option.items()}), P, starts=1)
    largest = max(np.max(value) for value in result.failure_probability.values())
    assert result.ok and largest == pytest.approx(1e-3, rel=1e-3)
