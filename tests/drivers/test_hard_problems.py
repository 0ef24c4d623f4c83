"""Failed analyses, conflicting limits, kinks, noise and wrong gradients."""

import numpy as np
import openmdao.api as om
import pytest

from tests.support.optimization import HOCK_SCHITTKOWSKI, Formulas, build, make_driver, solve
from tests.support.optimization import squared_distance_from_three as distance
from towerpier.drivers import SCIPY_OPTIMIZERS, MultiStartDriver, ScipyDriver

METHODS = ["sumt", *SCIPY_OPTIMIZERS]
UTILISATIONS = {"x": {"lower": 0.1, "upper": 10.0}, "c": {"upper": 1.0}}


def buckle():
    raise om.AnalysisError("buckled")


def area_unless_thin(failure):
    return lambda x: x.sum() if x.prod().real > 3 else failure()


@pytest.mark.parametrize(
    ("method", "start", "failure"),
    [
        *((method, [0.2, 0.3], buckle) for method in METHODS),
        ("slsqp", [9, 8], lambda: np.nan),
        ("sumt", [0.2, 9], lambda: -np.inf),
    ],
)
def test_failed_analyses_are_rejected(method, start, failure):
    # The least x0 + x1 with x0 x1 >= 4 is at (2, 2); below x0 x1 = 3 the model fails.
    objective, driver = area_unless_thin(failure), make_driver(method)
    problem = build(driver, objective, lambda x: [4 / x.prod()], start, **UTILISATIONS)
    assert problem.run_driver().success
    assert driver.outcome.objective == pytest.approx(4, rel=2e-5)
    assert driver.outcome.rejected == sum(x.prod() <= 3 for x in problem.model.formulas.seen) > 0


@pytest.mark.parametrize("method", ["sumt", "slsqp", "cobyla"])
def test_a_search_stopped_by_failures_has_not_converged(method):
    outcome = solve(make_driver(method), area_unless_thin(buckle), None, [9, 2], **UTILISATIONS)
    assert outcome.feasible
    assert not outcome.converged
    assert outcome.design["x"].prod() > 3


@pytest.mark.parametrize("make", [ScipyDriver, lambda: MultiStartDriver(starts=2)])
def test_a_model_that_always_fails_is_reported(make):
    outcome = solve(make(), lambda x: buckle(), None, [1, 1], **UTILISATIONS)
    assert np.isnan(outcome.objective)
    assert (outcome.violation, outcome.feasible, outcome.optima) == (np.inf, False, ())
    assert outcome.rejected == outcome.analyses
    assert "buckled" in outcome.message


def test_other_exceptions_are_not_swallowed():
    with pytest.raises(ZeroDivisionError):
        solve(ScipyDriver(), lambda x: 1 / 0, None, [1])


def test_the_verdict_comes_from_a_new_analysis():
    def constraint(x):
        repeated = sum(np.array_equal(x, earlier) for earlier in seen) > 1
        return x - 1 + repeated

    seen, driver = [], ScipyDriver()
    problem = build(driver, distance, constraint, [0])
    seen = problem.model.formulas.seen
    assert not problem.run_driver().success
    assert (driver.outcome.feasible, driver.outcome.optima) == (False, ())
    assert driver.outcome.violation == pytest.approx(1)


@pytest.mark.parametrize(
    ("method", "logarithmic"), [*((method, True) for method in METHODS), ("slsqp", False)]
)
def test_conflicting_limits_are_named(method, logarithmic):
    # 2/x0 <= 1 and x0 <= 1 are least violated at √2. The middle limit can be met.
    driver = make_driver(method, logarithmic=logarithmic)
    outcome = solve(driver, np.sum, lambda x: [2 / x[0], 5 / x[1], x[0]], [9, 1], **UTILISATIONS)
    assert not outcome.feasible
    assert outcome.violation == pytest.approx(np.sqrt(2) - 1, rel=1e-5)
    assert outcome.conflicts == (("c", 0), ("c", 2))
    assert "c[0], c[2]" in outcome.message


@pytest.mark.parametrize("method", ["sumt", "slsqp"])
def test_a_limit_can_conflict_with_a_bound(method):
    # x0 <= 10 leaves 30/x0 at 3; the scaled violation is (3 - 1) / ref.
    options = {**UTILISATIONS, "c": {"upper": 1.0, "ref": 4.0}}
    outcome = solve(make_driver(method), np.sum, lambda x: [30, 5] / x, [1, 0.2], **options)
    assert outcome.violation == pytest.approx(0.5)
    assert outcome.conflicts == (("c", 0),)


@pytest.mark.parametrize("method", ["sumt", "slsqp"])
def test_conflicting_equalities(method):
    outcome = solve(make_driver(method), distance, lambda x: [x[0], x[0] - 2], [7], c={"equals": 0})
    assert outcome.violation == pytest.approx(1, rel=1e-5)
    assert outcome.conflicts == (("c", 0), ("c", 1))


@pytest.mark.parametrize("method", ["sumt", "slsqp"])
@pytest.mark.parametrize("noise", [0.0, 1e-8])
@pytest.mark.parametrize("start", [[9, 0.3], [0.5, 7], [8, 8]])
def test_an_optimum_on_a_noisy_kink(method, noise, start):
    def largest(x):
        # Its two branches reach 1 together at (2, 2), and the noise has no derivative.
        branches = [8 / (x[0] ** 2 * x[1]), 16 / (x[0] * x[1] ** 3)]
        return [max(branches, key=np.real) + noise * np.sin(1e12 * x.real.sum())]

    outcome = solve(make_driver(method, logarithmic=True), np.sum, largest, start, **UTILISATIONS)
    assert outcome.converged
    assert outcome.objective == pytest.approx(4, rel=2e-5)


def test_slsqp_recovers_from_an_incompatible_linearisation():
    # At the start the constraint's tangent cannot reach zero within the bounds.
    bounds = {"lower": 0.0, "upper": 2.0}
    outcome = solve(ScipyDriver(), np.sum, lambda x: 1 - x**2, [0.01], x=bounds)
    assert outcome.converged
    assert outcome.objective == pytest.approx(1)


def test_a_wrong_gradient_is_not_called_convergence():
    outcome = solve(ScipyDriver(jacobian=lambda of, wrt: [[1.0, 1.0]]), distance, None, [0, 0])
    assert not outcome.converged


@pytest.mark.parametrize("method", ["sumt", "slsqp", "cobyla"])
def test_running_out_of_iterations_is_not_convergence(method):
    outcome = HOCK_SCHITTKOWSKI[43].solve(make_driver(method, max_iterations=2))
    assert not outcome.converged
    assert "max_iterations" in outcome.message


@pytest.mark.parametrize("method", ["sumt", "slsqp"])
def test_an_unbounded_objective_ends_without_convergence(method):
    assert not solve(make_driver(method), lambda x: -x[0], None, [1]).converged


def test_a_failure_before_the_search_is_reported():
    # OpenMDAO runs a component that no design variable feeds just once, ahead of the search.
    problem = om.Problem(reports=False, driver=ScipyDriver())
    problem.model.add_subsystem("ground", Formulas(lambda x: buckle(), None, [1]))
    problem.model.add_subsystem("tower", om.ExecComp("f = (x - load)**2"))
    problem.model.connect("ground.f", "tower.load")
    problem.model.add_design_var("tower.x")
    problem.model.add_objective("tower.f")
    problem.setup()
    assert not problem.run_driver().success
    assert problem.driver.outcome.violation == np.inf


def test_a_nan_in_a_solvers_state_does_not_spoil_later_analyses():
    class WarmStarted(Formulas):
        def compute(self, inputs, outputs):
            guess = outputs["f"].copy()
            super().compute(inputs, outputs)
            outputs["f"] += 0 * guess

    problem = om.Problem(reports=False, driver=ScipyDriver())
    component = WarmStarted(lambda x: distance(x) if x[0].real > 1 else np.nan, None, [0.5])
    problem.model.add_subsystem("formulas", component, promotes=["*"])
    problem.model.add_design_var("x", lower=0, upper=9)
    problem.model.add_objective("f")
    problem.setup()
    assert problem.run_driver().success
    assert problem.get_val("x") == pytest.approx(3, abs=1e-4)
