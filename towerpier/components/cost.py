"""The objective."""

from towerpier.components.formula import Formula, Values
from towerpier.mechanics.structure.cost import total_cost
from towerpier.mechanics.structure.pier import pier_weight


class Cost(Formula):
    """The pier's weight, and the cost of tower and pier as a weight of steel."""

    def declare(self) -> None:
        self.takes("pier_unit_weight", "pier_length", "pier_width", "pier_height")
        self.takes("pier_cost_ratio", "tower_weight")
        self.gives("pier_weight", "cost")

    def evaluate(self, inputs: Values) -> Values:
        weight = pier_weight(
            inputs["pier_unit_weight"],
            inputs["pier_length"],
            inputs["pier_width"],
            inputs["pier_height"],
        )
        cost = total_cost(inputs["tower_weight"], weight, inputs["pier_cost_ratio"])
        return {"pier_weight": weight, "cost": cost}
