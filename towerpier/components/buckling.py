"""Buckling, by the eigenproblem or by Euler's formula."""

from towerpier.components.formula import Formula, Values
from towerpier.components.structure import StructureFormula, system_of
from towerpier.mechanics.arrays import per_entry
from towerpier.mechanics.linalg.eigen import lowest_eigenvalue
from towerpier.mechanics.structure.system import euler_load

# Where Euler's rule passes a tower that would really buckle, this holds the optimiser back.
LEAST_BUCKLING_FACTOR = 1.01


class EigenBuckling(StructureFormula):
    """The buckling factor of the tower with its weight, its cable spring and its pier."""

    def initialize(self) -> None:
        super().initialize()
        declare = self.options.declare
        declare("factored", True, types=bool, desc="False checks bare stability, with no factor.")
        declare("every_ground", True, types=bool, desc="False checks only the first ground.")
        declare("solver", lowest_eigenvalue, recordable=False, desc="The eigensolver.")

    def declare(self) -> None:
        self.takes_structure()
        self._check = "buckling" if self.options["factored"] else "stability"
        if self.options["factored"]:
            self.takes("buckling_safety_factor")
        outputs = "buckling_factor", f"{self._check}_utilization"
        self.gives(*outputs, by_ground=self.options["every_ground"])

    def evaluate(self, inputs: Values) -> Values:
        if self.options["grounds"] and not self.options["every_ground"]:
            springs = inputs.keys() & {"rocking_spring", "sway_spring"}
            inputs = {**inputs, **{name: inputs[name][..., :1] for name in springs}}
        factor = system_of(self.options["mesh"], inputs).buckling_factor(self.options["solver"])
        required = inputs.get("buckling_safety_factor", LEAST_BUCKLING_FACTOR)
        return {"buckling_factor": factor, f"{self._check}_utilization": required / factor}


class EulerBuckling(Formula):
    """The paper's rule, for each station. It ignores the cable spring and the tower's weight."""

    def initialize(self) -> None:
        super().initialize()
        self.options.declare("stations", types=int, lower=1, desc="How many inertias there are.")

    def declare(self) -> None:
        shape = (self.options["stations"],)
        self.takes("inertia", shape=shape)
        self.takes("tower_height", "tower_elastic_modulus", "tower_cable_load")
        self.takes("buckling_safety_factor")
        self.gives("buckling_utilization", shape=shape)

    def evaluate(self, inputs: Values) -> Values:
        rigidity = per_entry(inputs["tower_elastic_modulus"]) * inputs["inertia"]
        demand = per_entry(inputs["buckling_safety_factor"] * inputs["tower_cable_load"])
        return {"buckling_utilization": demand / euler_load(rigidity, inputs["tower_height"])}
