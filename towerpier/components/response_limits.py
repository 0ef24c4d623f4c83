"""Displacement and stress against their limits."""

from towerpier.components.formula import Formula, Values
from towerpier.mechanics.arrays import per_entry
from towerpier.mechanics.structure.section import fibre_stress
from towerpier.mechanics.structure.system import BASE_MOMENT, PIER_TOP, TOWER_MOMENTS


class PeakFormula(Formula):
    """Takes the `peak` of either formulation."""

    def initialize(self) -> None:
        super().initialize()
        self.options.declare("elements", types=int, lower=1, desc="Elements in the tower.")

    def takes_peak(self) -> None:
        self.takes("peak", shape=(self.options["elements"] + 2,), by_ground=True)


class ResponseLimits(PeakFormula):
    """The peak responses by name, and the utilisations of displacement and of stress."""

    def declare(self) -> None:
        nodes = (self.options["elements"] + 1,)
        self.takes_peak()
        self.takes("static_stress", "section_modulus", shape=nodes)
        self.takes("pier_displacement_limit", "stress_limit")
        self.gives("pier_displacement", "base_moment", by_ground=True)
        self.gives("pier_displacement_utilization", by_ground=True)
        self.gives("tower_stress", "tower_stress_utilization", shape=nodes, by_ground=True)

    def evaluate(self, inputs: Values) -> Values:
        displacement, moments = inputs["peak"][..., PIER_TOP], inputs["peak"][..., TOWER_MOMENTS]
        stress = fibre_stress(inputs["static_stress"], moments, inputs["section_modulus"])
        return {
            "pier_displacement": displacement,
            "base_moment": inputs["peak"][..., BASE_MOMENT],
            "tower_stress": stress,
            "pier_displacement_utilization": displacement / inputs["pier_displacement_limit"],
            "tower_stress_utilization": stress / per_entry(inputs["stress_limit"]),
        }
