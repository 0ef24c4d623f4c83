"""The OpenMDAO groups of the two formulations, and a problem ready to optimise."""

import re
from collections.abc import Iterable
from typing import Any, ClassVar

import numpy as np
import openmdao.api as om

from towerpier.components.chain import Chain
from towerpier.components.formula import Formula
from towerpier.inputs.case import Case, Formulation
from towerpier.inputs.case.case import choose_formulation
from towerpier.mechanics.arrays import Array
from towerpier.problems.design import bounds_of
from towerpier.problems.model import Model
from towerpier.problems.resolution import Resolution, first_resolution
from towerpier.problems.starts import first_start

# Just under 1, so that a driver's tolerance never leaves a design over a limit.
UPPER_UTILIZATION = 1 - 2e-6


def _add_promoted(group: om.Group, components: Iterable[Formula]) -> None:
    for component in components:
        name = re.sub(r"(?<!^)(?=[A-Z])", "_", type(component).__name__).lower()
        group.add_subsystem(name, component, promotes=["*"])


class StructureGroup(om.Group):
    """Section, cost, ground springs, buckling and modes: what both formulations share."""

    def __init__(self, components: Iterable[Formula]) -> None:
        super().__init__()
        _add_promoted(self, components)


class _FormulationGroup(om.Group):
    """The case chooses the methods, and gives every input its first value.

    The counts are fixed: those of `resolution`, or else the case's own with the program's first
    choice for the rest. `lean` leaves out what feeds neither the cost nor a constraint.
    """

    formulation: ClassVar[Formulation]

    def __init__(
        self, case: Case, resolution: Resolution | None = None, lean: bool = False
    ) -> None:
        super().__init__()
        formulation = choose_formulation(case, self.formulation)
        self._model = model = Model(
            case, formulation, resolution or first_resolution(case, formulation)
        )
        self.constraints = tuple(model.constraints)
        self._chain = model.chain.feeding(["cost", *self.constraints]) if lean else model.chain
        kept = self._chain.components
        structure = StructureGroup(part for part in model.structure if part in kept)
        self.add_subsystem("structure", structure, promotes=["*"])
        _add_promoted(self, (part for part in model.checks if part in kept))
        values = model.inputs | first_start(case).values()
        for name, port in self._chain.inputs.items():
            self.set_input_defaults(name, np.atleast_1d(values[name]), port.units)

    def add_optimization(self) -> None:
        """Declare the design variables with their bounds, the cost, and every constraint."""
        for name, (lower, upper) in bounds_of(self._model.case).items():
            self.add_design_var(name, lower=lower, upper=upper)
        self.add_objective("cost")
        for name in self.constraints:
            self.add_constraint(name, upper=UPPER_UTILIZATION)

    def total_jacobian(self, of: list[str], wrt: list[str]) -> Array | None:
        """Totals at the latest point in one sweep, for a driver's `jacobian` option.

        None, which leaves them to OpenMDAO, if the model holds more than this group's own.
        """
        chain: Chain = self._chain
        own = sum(1 for _ in self.system_iter(typ=Formula)) == len(chain.components)
        others = [
            system
            for system in self.system_iter()
            if not isinstance(system, Formula | StructureGroup | om.IndepVarComp)
        ]
        if self.pathname or others or not own:
            return None
        if not (chain.outputs.keys() >= set(of) and chain.inputs.keys() >= set(wrt)):
            return None
        values: dict[str, Any] = {}
        for component in chain.components:
            values |= component.latest
        return chain.jacobian(values, of, wrt)


class DeterministicGroup(_FormulationGroup):
    """The response-spectrum formulation of a case. Every variable is promoted."""

    formulation = "deterministic"


class ProbabilisticGroup(_FormulationGroup):
    """The random-vibration formulation of a case. Every variable is promoted."""

    formulation = "probabilistic"


def group_for(formulation: Formulation) -> type[_FormulationGroup]:
    return DeterministicGroup if formulation == "deterministic" else ProbabilisticGroup


def build_problem(case: Case, formulation: Formulation | None = None) -> om.Problem:
    """An OpenMDAO problem with its variables, cost and constraints. Give it a driver; set it up."""
    group = group_for(choose_formulation(case, formulation))(case)
    group.add_optimization()
    return om.Problem(group, reports=False)
