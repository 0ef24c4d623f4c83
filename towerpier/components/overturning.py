"""Overturning: the resultant must stay within the middle two thirds of the pier's base."""

from towerpier.components.formula import Formula, Values
from towerpier.components.response_limits import PeakFormula
from towerpier.mechanics.structure.pier import resisting_moment, static_overturning
from towerpier.mechanics.structure.system import BASE_MOMENT


class DynamicOverturning(PeakFormula):
    """From the peak moment in the rocking spring."""

    def declare(self) -> None:
        self.takes_peak()
        self.takes("pier_width", "pier_weight", "tower_weight", "tower_cable_load")
        self.gives("overturning_utilization", by_ground=True)

    def evaluate(self, inputs: Values) -> Values:
        load = inputs["pier_weight"] + inputs["tower_weight"] + inputs["tower_cable_load"]
        limit = resisting_moment(inputs["pier_width"], load)
        return {"overturning_utilization": inputs["peak"][..., BASE_MOMENT] / limit}


class StaticOverturning(Formula):
    """The paper's rule, from the peak ground acceleration. It ignores amplification."""

    def declare(self) -> None:
        self.takes("peak_acceleration", "pier_height", "pier_width")
        self.gives("overturning_utilization")

    def evaluate(self, inputs: Values) -> Values:
        utilization = static_overturning(
            inputs["peak_acceleration"], inputs["pier_height"], inputs["pier_width"]
        )
        return {"overturning_utilization": utilization}
