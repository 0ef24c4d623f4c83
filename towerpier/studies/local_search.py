"""One tight local search at fixed counts, for studies that follow an optimum as a case changes."""

import numpy as np
import openmdao.api as om

from towerpier.drivers import Outcome, ScipyDriver
from towerpier.inputs.case import Case, Formulation
from towerpier.problems.design import Design, bounds_of
from towerpier.problems.groups import group_for
from towerpier.problems.resolution import Resolution

_FEASIBLE = 1e-9  # far below the changes of cost that these studies measure


def descend(
    case: Case,
    formulation: Formulation,
    resolution: Resolution,
    start: Design,
    tolerance: float = 1e-13,
) -> Outcome:
    """SLSQP from `start` to the nearest optimum."""
    group = group_for(formulation)(case, resolution, lean=True)
    group.add_optimization()
    driver = ScipyDriver(
        logarithmic=True,
        jacobian=group.total_jacobian,
        tolerance=tolerance,
        feasibility_tolerance=_FEASIBLE,
    )
    problem = om.Problem(group, driver, reports=False, group_by_pre_opt_post=False)
    problem.setup(derivatives=False)
    for name, value in start.values().items():
        problem.set_val(name, np.clip(value, *bounds_of(case)[name]))
    with np.errstate(invalid="ignore"):  # a buckled trial design is NaN until it is rejected
        problem.run_driver()
    return driver.outcome
