import numpy as np
import pytest

from tests.support.optimization import build, make_driver, solve
from towerpier.drivers import MultiStartDriver, ScipyDriver

BOUNDS = {"lower": -2.0, "upper": 2.0}


def tilted_wells(x):
    return (x[0] ** 2 - 1) ** 2 + 0.3 * x[0] + 1


def points_run(start, bounds, **options):
    """A flat objective converges where it starts, so the points run are the starts."""
    problem = build(MultiStartDriver(**options), lambda x: 1 + 0 * x[0], None, start, x=bounds)
    problem.run_driver()
    return np.array(problem.model.formulas.seen[:-1])


@pytest.mark.parametrize("method", ["sumt", "slsqp"])
def test_both_wells_are_listed_cheapest_first(method):
    outcome = solve(MultiStartDriver(make_driver(method)), tilted_wells, None, [1], x=BOUNDS)
    deep, _, shallow = np.sort(np.roots([4, 0, -4, 0.3]))  # where the derivative vanishes
    found = [optimum.design["x"][0] for optimum in outcome.optima]
    np.testing.assert_allclose(found, [deep, shallow], atol=1e-3)
    assert sum(optimum.starts for optimum in outcome.optima) == 8
    assert outcome.objective == outcome.optima[0].objective == outcome.history[-1].objective


def test_equal_optima_far_apart_stay_distinct():
    outcome = solve(MultiStartDriver(), lambda x: (x[0] ** 2 - 1) ** 2, None, [1.5], x=BOUNDS)
    assert sorted(round(optimum.design["x"][0], 3) for optimum in outcome.optima) == [-1, 1]


def test_a_flat_valley_is_one_optimum():
    driver = MultiStartDriver(ScipyDriver(logarithmic=True))
    bounds = {"lower": 1.0, "upper": 100.0}
    outcome = solve(driver, lambda x: x[0] + 1e-3 * np.log(x[1] / 9) ** 2, None, [5, 5], x=bounds)
    assert [optimum.starts for optimum in outcome.optima] == [8]


def test_a_feasible_start_beats_a_cheaper_infeasible_one():
    # Only the deeper well dips below 0.9.
    driver = MultiStartDriver(starts=2, candidates=[{"x": -1.5}])
    outcome = solve(driver, lambda x: -x[0], lambda x: [tilted_wells(x) - 0.9], [1], x=BOUNDS)
    assert outcome.converged
    assert outcome.design["x"][0] == pytest.approx(np.sort(np.roots([1, 0, -2, 0.3, 1.1]))[1].real)


def test_the_order_of_starts():
    candidates = [{"x": [1, -1]}, {"x": 0.5}, {"x": 7}]  # a vector, a repeat, one out of bounds
    points = points_run([0.5, 0.5], BOUNDS, starts=5, candidates=candidates)
    np.testing.assert_array_equal(points[:3], [[0.5, 0.5], [1, -1], [2, 2]])
    assert len(points) == 5
    assert len(points_run([0.5, 0.5], BOUNDS, starts=1, candidates=candidates)) == 1


def test_seeds_are_reproducible():
    first, again, other = (points_run([0, 0], BOUNDS, seed=seed) for seed in (3, 3, 4))
    np.testing.assert_array_equal(first, again)
    assert not np.array_equal(first, other)


def test_logarithmic_starts_fill_every_decade():
    local = ScipyDriver(logarithmic=True)
    points = points_run([5], {"lower": 1.0, "upper": 1e7}, local=local)
    assert sorted(np.floor(np.log10(points[1:, 0]))) == list(range(7))
