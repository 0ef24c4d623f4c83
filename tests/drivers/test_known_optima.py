"""Every local method against published and closed-form optima."""

import numpy as np
import pytest

from tests.support.optimization import HOCK_SCHITTKOWSKI, build, make_driver, solve
from tests.support.optimization import squared_distance_from_three as distance
from towerpier.drivers import SCIPY_OPTIMIZERS, ScipyDriver, SUMTDriver

UTILISATIONS = {"x": {"lower": 0.1, "upper": 100.0}, "c": {"upper": 1.0}}
# COBYLA and COBYQA spend milliseconds of their own on each point, so they get the small problems.
BENCHMARKS = {
    "sumt": HOCK_SCHITTKOWSKI,
    "slsqp": HOCK_SCHITTKOWSKI,
    "cobyla": (6, 7, 10, 14, 21, 35, 43, 71),
    "cobyqa": (7, 14, 21, 35, 43, 71),
}


@pytest.mark.parametrize(
    ("method", "number"), [(method, n) for method, numbers in BENCHMARKS.items() for n in numbers]
)
def test_hock_schittkowski(method, number):
    benchmark = HOCK_SCHITTKOWSKI[number]
    outcome = benchmark.solve(make_driver(method))
    assert outcome.converged
    accuracy = 2e-5 if method == "sumt" else 1e-6
    assert outcome.objective == pytest.approx(benchmark.optimum, rel=accuracy, abs=1e-8)
    values = np.array(benchmark.constraints(outcome.design["x"]))
    assert values.min() >= -1e-6
    assert (values[: benchmark.equalities] <= 1e-6).all()
    assert (outcome.gradients > 0) == (method == "slsqp")


@pytest.mark.parametrize("method", ["sumt", *SCIPY_OPTIMIZERS])
def test_every_element_of_a_constraint_and_every_bound_is_honoured(method):
    # The nearest point to (3, 3, 3) with x0, x1 <= 1 and the bound x2 <= 2.5.
    bounds = {"lower": -1.0, "upper": 2.5}
    driver = make_driver(method)
    problem = build(driver, distance, lambda x: x[:2], [0, 0, 0], x=bounds, c={"upper": 1.0})
    assert problem.run_driver().success
    np.testing.assert_allclose(problem.get_val("x"), [1, 1, 2.5], atol=1e-4)
    seen = np.array(problem.model.formulas.seen)
    assert seen.min() >= -1
    assert seen.max() <= 2.5
    assert len(seen) == driver.outcome.analyses == len(np.unique(seen, axis=0)) + 1


def test_differential_evolution_meets_an_equality():
    # The point of x0 + x1 = 2 nearest to (3, 3).
    driver, bounds = ScipyDriver("differential-evolution"), {"lower": -4.0, "upper": 4.0}
    outcome = solve(driver, distance, lambda x: [x.sum()], [0, 0], x=bounds, c={"equals": 2.0})
    assert outcome.converged
    np.testing.assert_allclose(outcome.design["x"], 1, atol=1e-4)


@pytest.mark.parametrize(
    ("method", "count", "budget"),
    [
        ("sumt", 3, 1000),
        ("sumt", 20, 6000),
        ("slsqp", 3, 15),
        ("slsqp", 20, 30),
        ("cobyla", 3, 300),
    ],
)
def test_cantilever_in_logarithms(method, count, budget):
    # Least Σx with Σ w/x³ <= 1. Lagrange's conditions give x ∝ w^¼, so Σx = (Σ w^¼)^(4/3).
    w = np.arange(1.0, count + 1)
    driver = make_driver(method, logarithmic=True)
    outcome = solve(driver, np.sum, lambda x: [w @ x**-3], [10] * count, **UTILISATIONS)
    assert outcome.converged
    assert outcome.objective == pytest.approx((w**0.25).sum() ** (4 / 3), rel=2e-5)
    assert outcome.analyses < budget


@pytest.mark.parametrize("method", ["sumt", "slsqp"])
def test_logarithms_allow_values_of_any_sign(method):
    # The objective falls through zero to (1 - 3)² - 5, and x1 and both constraints start below it.
    outcome = solve(
        make_driver(method, logarithmic=True),
        lambda x: distance(x) - 5,
        lambda x: [x[0], x[1] - 9],
        [0.2, -4],
        x={"lower": np.array([0.1, -5.0])},
        c={"upper": 1.0},
    )
    assert outcome.converged
    assert outcome.objective == pytest.approx(-1, rel=2e-5)


@pytest.mark.parametrize("method", ["sumt", "slsqp"])
@pytest.mark.parametrize("size", [1e-9, 1.0, 1e9])
def test_size_of_an_unconstrained_objective_does_not_matter(method, size):
    outcome = solve(make_driver(method), lambda x: size * (1 + distance(x)), None, [0, 1])
    assert outcome.converged
    np.testing.assert_allclose(outcome.design["x"], 3, atol=3e-3)


def test_sumt_stages_follow_the_central_path():
    # The minimum of 50 x + R / (x - 1) is at x = 1 + √(R / 50), whatever the objective's ref.
    driver = SUMTDriver(initial_penalty=2.0)
    outcome = solve(driver, lambda x: 50 * x[0], lambda x: 1 - x, [4], f={"ref": 7.0})
    start, *stages = outcome.history
    assert (start.objective, start.penalty, start.analyses) == (200, None, 1)
    penalties = np.array([stage.penalty for stage in stages])
    np.testing.assert_allclose(penalties, 2.0 / 25.0 ** np.arange(len(stages)))
    slack = [stage.design["x"][0] - 1 for stage in stages]
    np.testing.assert_allclose(slack, np.sqrt(penalties / 50), rtol=0.05)
    assert outcome.violation == 0


def test_sumt_copes_with_a_feasible_set_that_has_no_interior():
    outcome = solve(SUMTDriver(), distance, lambda x: [x.sum() - 2, 2 - x.sum()], [0, 5])
    assert outcome.converged
    assert outcome.objective == pytest.approx(8, rel=2e-5)


@pytest.mark.parametrize("start", [1, 2, 3])
def test_sumt_follows_a_curved_and_nearly_level_valley(start):
    # Along the limit the objective is 10 + 0.01 x0² / (1 + x0²), which is least at x0 = 0.
    def height(x):
        return x[1] + np.cos(x[0])

    outcome = solve(
        SUMTDriver(),
        lambda x: 10 + height(x) + 0.01 * x[0] ** 2 / (1 + x[0] ** 2),
        lambda x: [-height(x)],
        [start, 3],
    )
    assert outcome.objective == pytest.approx(10, rel=2e-5)
