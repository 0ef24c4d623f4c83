"""One tight local search at fixed counts, for studies that follow an optimum as a case changes."""

from towerpier.drivers import Outcome
from towerpier.inputs.case import Case, Formulation
from towerpier.problems.design import Design
from towerpier.problems.resolution import Resolution
from towerpier.problems.search import run_search

_FEASIBLE = 1e-9  # far below the changes of cost that these studies measure


def descend(
    case: Case,
    formulation: Formulation,
    resolution: Resolution,
    start: Design,
    tolerance: float = 1e-13,
) -> Outcome:
    """SLSQP from `start` to the nearest optimum."""
    return run_search(
        case, formulation, resolution, [start], tolerance=tolerance, feasibility_tolerance=_FEASIBLE
    )
