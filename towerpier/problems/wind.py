"""The components that a case's `[wind]` section adds."""

from typing import TYPE_CHECKING

from towerpier.components import Formula

if TYPE_CHECKING:
    from towerpier.problems.model import Model


def wind_components(model: "Model") -> list[Formula]:
    return []
