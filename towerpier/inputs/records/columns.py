"""Plain columns: perhaps a row number, perhaps a time, then one column for each component."""

import re
from collections.abc import Iterator

import numpy as np

from towerpier.inputs import units
from towerpier.inputs.headings import unit_in
from towerpier.inputs.records.time_column import even_step
from towerpier.inputs.records.trace import UNIT, Trace, measures, not_acceleration
from towerpier.inputs.source import NUMBER, Source
from towerpier.inputs.table import Columns, read_columns
from towerpier.limits import MAX_RECORD_POINTS

_TIME = r"(?:time|t|sec|seconds?|zeit|temps|tiempo|tempo)(?![a-z])|時間|時刻"
_SPECTRUM = r"(?:periods?|freq\w*|p?sa)(?![a-z])|周期|振動数"
_OTHER_MOTION = {
    "velocity": (r"(?<![a-z])vel(?:oc\w*)?(?![a-z])|(?<!加)速度", units.VELOCITY),
    "displacement": (r"(?<![a-z])disp|変位", units.LENGTH),
}
_MAX_UNNAMED = 3  # a record has three directions; more columns may be one record, wrapped


def read(source: Source) -> Iterator[Trace]:
    table = read_columns(source, MAX_RECORD_POINTS)
    top = table.rows[0]
    heading_line = next((i for i in reversed(range(top)) if source.lines[i].strip()), None)
    if len(table.headings) > 1 and any(re.match(_SPECTRUM, h, re.I) for h in table.headings):
        raise not_acceleration(source, heading_line, "a spectrum")
    _check_count(source, table)
    first, step = _time_axis(source, table)
    columns = range(first, len(table.headings))
    if step is None and len(columns) > _MAX_UNNAMED and not any(table.headings):
        raise source.error(
            top,
            f"{len(columns)} columns with no time and no headings may be components or one "
            "record written across; give each a heading, or write one value a line",
        )
    wanted = [column for column in columns if not _other_motion(table.headings[column])]
    if not wanted:
        quantity = _other_motion(table.headings[-1]) or "only times"
        raise not_acceleration(source, heading_line, quantity)
    titled = source.find(r"\b(velocity|displacement)\b", stop=top)
    if titled and not any(table.headings) and not source.find("acc", stop=top):
        raise not_acceleration(source, titled[0], titled[1][1])
    step = step or _stated_step(source, top)
    note = source.find(rf"(?:\bunits?\s*(?:of|[:=])|\bacc\w* in|単位\s*[:=])\s*({UNIT})", stop=top)
    for column in wanted:
        heading = table.headings[column]
        unit, line = unit_in(heading), heading_line
        if not unit and note and not measures(note[1][1], units.TIME):
            unit, line = note[1][1], note[0]
        name = heading or (f"column {column + 1}" if len(wanted) > 1 else "")
        yield Trace(name, table.values[:, column], unit, step, line)


def _time_axis(source: Source, table: Columns) -> tuple[int, float | None]:
    """The first column of motion, and the step of the time column if there is one."""
    first = 0
    for heading, values in zip(table.headings[:2], table.values.T, strict=False):
        unit = unit_in(heading)
        timed = measures(unit, units.TIME)
        alone = first == len(table.headings) - 1
        named = timed or re.match(_TIME, heading, re.IGNORECASE)
        # A motion falls as often as it rises; a time column, even a faulty one, seldom does.
        rises, falls = np.mean(values[1:] > values[:-1]), np.mean(values[1:] < values[:-1])
        rising = rises >= max(0.3, 3 * falls)
        if alone or not (named or (rising and not unit)):
            break
        if not named and first == 0 and np.array_equal(values[1:], values[:-1] + 1):
            first = 1  # row numbers
            continue
        step = even_step(source, values, table.rows)
        if unit and not timed:
            raise source.error(None, f"the time column is in {unit}, which is no unit of time")
        if not unit and step >= 1:
            cause = f"times that step by {step:g} are hardly seconds; head them as in time (ms)"
            raise source.error(table.rows[1], cause)
        return first + 1, step * units.unit_size(unit or "s", units.TIME)
    return first, None


def _other_motion(heading: str) -> str | None:
    unit = unit_in(heading)
    for quantity, (words, kind) in _OTHER_MOTION.items():
        if measures(unit, kind) or (not unit and re.search(words, heading, re.IGNORECASE)):
            return quantity
    return None


def _stated_step(source: Source, top: int) -> float | None:
    found = source.find(rf"\b(?:dt|time[ _-]?step)\s*[=:]\s*({NUMBER})\s*(m?s(?:ec)?\b)?", stop=top)
    if not found:
        return None
    index, stated = found
    size = units.unit_size(stated[2] or "s", units.TIME)
    return source.positive(index, stated[1], "the time step") * size


def _check_count(source: Source, table: Columns) -> None:
    """Hold the file to a count that its header states, and take no bare count for a sample."""
    top, count = table.rows[0], len(table.rows)
    stated = source.text(r"\bNPTS\s*[=:]\s*(\d+)", stop=top)
    if stated and int(stated) != count:
        cause = f"the file has {count} rows, and its header states {stated}"
        raise source.error(table.rows[-1], cause)
    if source.lines[top].strip() == str(count - 1) and np.any(table.values % 1):
        raise source.error(top, "this looks like the number of points; start the line with #")
