"""Fit a table to a width, in characters, without cutting a number."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from rich.cells import cell_len

from towerpier.reporting.page import Table
from towerpier.reporting.render.characters import printable

GAP = 3  # between columns
_SHORT_PHRASE = 18  # text up to this long is not wrapped
_LONGEST_WORD = 32  # a longer one, such as a path, may be folded


@dataclass(frozen=True)
class Strip:
    """One formatted column, with the width that it needs and the width that it would like."""

    index: int
    name: str
    unit: str
    cells: Sequence[str]
    marked: frozenset[int]
    numeric: bool
    least: int
    most: int


def split(table: Table, width: int, encoding: str = "utf-8") -> list[list[Strip]]:
    """The table's columns in as many parts as `width` demands, each part led by the first."""
    first, *others = (_strip(table, index, encoding) for index in range(len(table.columns)))
    parts = [[first]]
    for strip in others:
        if len(parts[-1]) > 1 and sum(s.least + GAP for s in parts[-1]) + strip.least > width:
            parts.append([first])
        parts[-1].append(strip)
    return parts


def widths(strips: Sequence[Strip], width: int) -> list[int]:
    """Share out `width`. Spare room unwraps cells of text before the headings of numbers."""
    shares = [strip.least for strip in strips]
    spare = max(width - sum(shares) - GAP * (len(strips) - 1), 0)
    for place, strip in sorted(enumerate(strips), key=lambda s: (s[1].numeric, s[1].most)):
        extra = min(strip.most - strip.least, spare)
        shares[place] += extra
        spare -= extra
    return shares


def _strip(table: Table, index: int, encoding: str) -> Strip:
    column, numeric = table.columns[index], table.is_numeric(index)
    name, unit = printable(column.name, encoding), printable(column.unit, encoding)
    cells = [printable(column.text(row[index]), encoding) for row in table.rows]
    marked = frozenset(row for row, place in table.marked_cells() if place == index)
    whole = _widest(cells) + (len(" *") if marked else 0)
    words = name.split() if numeric else " ".join([name, *cells]).split()
    least = max(
        whole if numeric else min(whole, _SHORT_PHRASE),
        min(_widest(words), _LONGEST_WORD),
        cell_len(unit) + len("[]"),
    )
    return Strip(
        index, name, unit, cells, marked, numeric, least, max(least, whole, cell_len(name))
    )


def _widest(texts: Iterable[str]) -> int:
    return max(map(cell_len, texts), default=0)
