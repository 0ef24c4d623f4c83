"""The cost, as a weight of tower steel (Yamada & Furukawa 1978)."""

from towerpier.mechanics.arrays import Scalar


def total_cost(tower_weight: Scalar, pier_weight: Scalar, cost_ratio: Scalar) -> Scalar:
    return tower_weight + cost_ratio * pier_weight
