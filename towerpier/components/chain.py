"""Components run in order on a dictionary of values, with no `Problem` to set up.

OpenMDAO takes one design, and one derivative direction, at a time. A chain passes a whole batch of
either through the same components in one sweep.
"""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from towerpier.components.formula import Formula, Values
from towerpier.mechanics.arrays import Array
from towerpier.mechanics.complex_step import STEP, carries_step, with_step


class Chain:
    def __init__(self, components: Iterable[Formula]) -> None:
        self.components = tuple(components)
        self.outputs = {name: port for c in self.components for name, port in c.ports[1].items()}
        self.inputs = {
            name: port
            for component in self.components
            for name, port in component.ports[0].items()
            if name not in self.outputs
        }

    def feeding(self, outputs: Iterable[str]) -> "Chain":
        """Only the components that these outputs depend on."""
        needed, kept = set(outputs), []
        for component in reversed(self.components):
            takes, gives = component.ports
            if not needed.isdisjoint(gives):
                needed.update(takes)
                kept.append(component)
        return Chain(reversed(kept))

    def run(self, inputs: Values) -> dict[str, Any]:
        """The inputs and every output. A design that cannot be analysed gives NaN."""
        values = dict(inputs)
        with np.errstate(invalid="ignore"):
            for component in self.components:
                values.update(component.apply(values))
        return values

    def rerun(self, values: Values, changes: Values) -> dict[str, Any]:
        """As `run`, but only through the components that the changed inputs reach."""
        values, changed = {**values, **changes}, set(changes)
        with np.errstate(invalid="ignore"):
            for component in self.components:
                takes, gives = component.ports
                if not changed.isdisjoint(takes):
                    values.update(component.apply(values))
                    changed.update(gives)
        return values

    def jacobian(self, values: Values, of: Sequence[str], wrt: Sequence[str]) -> Array:
        """Exact totals at the point that `run` gave: a row for each entry of `of`, in order."""
        sizes = [np.size(values[name]) for name in wrt]
        count = sum(sizes)
        seeds, steps, first = STEP * np.eye(count), {}, 0
        for name, size in zip(wrt, sizes, strict=True):
            seed = seeds[:, first : first + size].reshape(count, *np.shape(values[name]))
            steps[name], first = with_step(values[name], seed), first + size
        stepped = self.rerun(values, steps)
        columns = [
            stepped[name].imag.reshape(count, -1)
            if carries_step(stepped[name])
            else np.zeros((count, np.size(stepped[name])))
            for name in of
        ]
        return np.concatenate(columns, axis=1).T / STEP
