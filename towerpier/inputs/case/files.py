"""The tables and records that a case refers to."""

from pathlib import Path
from typing import Literal, NamedTuple

import numpy as np
from pydantic import Field

from towerpier.errors import InputError, blaming
from towerpier.inputs.case.fields import Factor
from towerpier.inputs.document import Section
from towerpier.inputs.quantities import FilePath, Time
from towerpier.inputs.record_sets import horizontal_components, record_files
from towerpier.inputs.table import Pairs, read_pairs
from towerpier.inputs.units import Kind, unit_size
from towerpier.limits import MAX_RECORDS
from towerpier.mechanics.arrays import Array


def rising_pairs(key: str, path: Path, abscissa: str) -> Pairs:
    """A table of two rows at least, with nothing negative and its first column rising."""
    with blaming(key):
        pairs = read_pairs(path)
        if len(pairs.x) < 2 or not pairs.y.any():
            raise InputError(f"{path}: expected two rows at least, not all zero")
        if pairs.x.min() < 0 or pairs.y.min() < 0:
            raise InputError(f"{path}: has a negative value")
        if np.any(steps := np.diff(pairs.x) <= 0):
            after = pairs.x[np.argmax(steps)]
            raise InputError(f"{path}: the {abscissa} must rise, but does not after {after:g}")
    return pairs


def column_size(key: str, kind: Kind, stated: str | None, in_header: str | None) -> float:
    """The SI size of a column's unit, from the case or the file's header, which must agree."""
    with blaming(key):
        sizes = [unit_size(unit, kind) for unit in (stated, in_header) if unit]
        if not sizes:
            raise InputError(f"missing; the file's header names no unit of {kind.name}")
        if not np.isclose(sizes[0], sizes[-1]):
            raise InputError(f"is {stated}, but the file's header says {in_header}")
    return sizes[0]


class RecordFiles(NamedTuple):
    """Records as they now stand on disk: equal values mean that a cached result still holds."""

    key: str
    files: tuple[tuple[Path, int, int], ...]  # with the time of change and the size
    unit: str | None
    time_step: float | None

    def histories(self) -> list[tuple[Array, float]]:
        with blaming(self.key):
            paths = [path for path, _, _ in self.files]
            components = horizontal_components(paths, self.unit, self.time_step)
        return [(component.acceleration, component.time_step) for component in components]


class RecordSet(Section):
    kind: Literal["records"]
    files: tuple[FilePath, ...] = Field(
        min_length=1, max_length=MAX_RECORDS, description="Records, or folders of them."
    )
    unit: str | None = Field(None, description="For plain columns that state none.")
    time_step: Time | None = Field(None, gt=0, description="For plain columns that have no time.")
    scale: Factor = Field(1.0, description="Factor on the accelerations.")

    def on_disk(self, section: str) -> RecordFiles:
        key = f"{section}.files"
        with blaming(key):
            found = [(path, path.stat()) for path in record_files(self.files)]
        files = tuple((path, status.st_mtime_ns, status.st_size) for path, status in found)
        return RecordFiles(key, files, self.unit, self.time_step)
