"""Small optimisation problems for the drivers' tests."""

from typing import NamedTuple

import numpy as np
import openmdao.api as om

from towerpier.drivers import ScipyDriver, SUMTDriver


class Formulas(om.ExplicitComponent):
    """f(x) and a vector c(x), differentiated by complex step. `seen` lists the real points run."""

    def __init__(self, objective, constraints, start, units=None):
        super().__init__()
        self.objective, self.constraints = objective, constraints or (lambda x: [0 * x[0]])
        self.start, self.units, self.seen = np.array(start, dtype=float), units, []

    def setup(self):
        self.add_input("x", self.start, units=self.units)
        self.add_output("f", units=self.units)
        self.add_output("c", shape=len(self.constraints(self.start)), units=self.units)
        self.declare_partials("*", "x")

    def compute(self, inputs, outputs):
        x = inputs["x"].copy()
        self.seen.append(x)
        outputs["f"], outputs["c"] = self.objective(x), self.constraints(x)

    def compute_partials(self, inputs, partials):
        steps = inputs["x"] + 1e-30j * np.eye(self.start.size)
        partials["f", "x"] = np.imag([self.objective(x) for x in steps]) * 1e30
        partials["c", "x"] = np.imag([self.constraints(x) for x in steps]).T * 1e30


def build(driver, objective, constraints, start, *, x=None, f=None, c=None, units=None):
    """A set-up problem. `x`, `f` and `c` go to add_design_var, add_objective, add_constraint."""
    problem = om.Problem(reports=False, driver=driver)
    model = problem.model
    model.add_subsystem("formulas", Formulas(objective, constraints, start, units), promotes=["*"])
    model.add_design_var("x", **(x or {}))
    model.add_objective("f", **(f or {}))
    if constraints:
        for options in c if isinstance(c, list) else [c or {"upper": 0.0}]:
            model.add_constraint("c", **options)
    problem.setup()
    return problem


def solve(driver, *arguments, **options):
    problem = build(driver, *arguments, **options)
    assert problem.run_driver().success == driver.outcome.converged
    return driver.outcome


class Benchmark(NamedTuple):
    objective: object
    constraints: object  # the first `equalities` are zero, the others at least zero
    start: list
    optimum: float
    lower: object = None
    upper: object = None
    equalities: int = 0

    def solve(self, driver):
        count = len(self.constraints(np.array(self.start, dtype=float)))
        driver.options["invalid_desvar_behavior"] = "ignore"
        return solve(
            driver,
            self.objective,
            self.constraints,
            self.start,
            x={"lower": self.lower, "upper": self.upper},
            c={"lower": 0.0, "upper": np.where(np.arange(count) < self.equalities, 0.0, np.inf)},
        )


def _hs100_objective(x):
    a, b, c, d, e, f, g = x
    first = (a - 10) ** 2 + 5 * (b - 12) ** 2 + c**4 + 3 * (d - 11) ** 2 + 10 * e**6
    return first + 7 * f**2 + g**4 - 4 * f * g - 10 * f - 8 * g


def _hs100_constraints(x):
    a, b, c, d, e, f, g = x
    return [
        127 - 2 * a**2 - 3 * b**4 - c - 4 * d**2 - 5 * e,
        282 - 7 * a - 3 * b - 10 * c**2 - d + e,
        196 - 23 * a - b**2 - 6 * f**2 + 8 * g,
        -4 * a**2 - b**2 + 3 * a * b - 2 * c**2 - 5 * f + 11 * g,
    ]


# Hock & Schittkowski (1981), Test Examples for Nonlinear Programming Codes: by problem number,
# with the book's starts and optima.
HOCK_SCHITTKOWSKI = {
    6: Benchmark(
        lambda x: (1 - x[0]) ** 2, lambda x: [10 * (x[1] - x[0] ** 2)], [-1.2, 1], 0, equalities=1
    ),
    7: Benchmark(
        lambda x: np.log(1 + x[0] ** 2) - x[1],
        lambda x: [(1 + x[0] ** 2) ** 2 + x[1] ** 2 - 4],
        [2, 2],
        -np.sqrt(3),
        equalities=1,
    ),
    10: Benchmark(
        lambda x: x[0] - x[1],
        lambda x: [-3 * x[0] ** 2 + 2 * x[0] * x[1] - x[1] ** 2 + 1],
        [-10, 10],
        -1,
    ),
    14: Benchmark(
        lambda x: (x[0] - 2) ** 2 + (x[1] - 1) ** 2,
        lambda x: [x[0] - 2 * x[1] + 1, 1 - x[0] ** 2 / 4 - x[1] ** 2],
        [2, 2],
        9 - 2.875 * np.sqrt(7),
        equalities=1,
    ),
    21: Benchmark(
        lambda x: 0.01 * x[0] ** 2 + x[1] ** 2 - 100,
        lambda x: [10 * x[0] - x[1] - 10],
        [-1, -1],
        -99.96,
        np.array([2.0, -50.0]),
        50.0,
    ),
    35: Benchmark(
        lambda x: 9 - x @ [8, 6, 4] + x**2 @ [2, 2, 1] + 2 * x[0] * (x[1] + x[2]),
        lambda x: [3 - x @ [1, 1, 2]],
        [0.5, 0.5, 0.5],
        1 / 9,
        0.0,
    ),
    43: Benchmark(
        lambda x: x**2 @ [1, 1, 2, 1] + x @ [-5, -5, -21, 7],
        lambda x: [
            8 - x @ x + x @ [-1, 1, -1, 1],
            10 - x**2 @ [1, 2, 1, 2] + x[0] + x[3],
            5 - x**2 @ [2, 1, 1, 0] + x @ [-2, 1, 0, 1],
        ],
        [0, 0, 0, 0],
        -44,
    ),
    65: Benchmark(
        lambda x: (x[0] - x[1]) ** 2 + (x[0] + x[1] - 10) ** 2 / 9 + (x[2] - 5) ** 2,
        lambda x: [48 - x @ x],
        [-5, 5, 0],
        0.9535288567,
        np.array([-4.5, -4.5, -5.0]),
        np.array([4.5, 4.5, 5.0]),
    ),
    71: Benchmark(
        lambda x: x[0] * x[3] * (x[0] + x[1] + x[2]) + x[2],
        lambda x: [x @ x - 40, x.prod() - 25],
        [1, 5, 5, 1],
        17.0140173,
        1.0,
        5.0,
        equalities=1,
    ),
    100: Benchmark(_hs100_objective, _hs100_constraints, [1, 2, 0, 4, 0, 1, 1], 680.6300573),
}


def make_driver(method, **options):
    return SUMTDriver(**options) if method == "sumt" else ScipyDriver(method, **options)


def squared_distance_from_three(x):
    return (x - 3) @ (x - 3)
