"""A table as CSV that a spreadsheet opens safely."""

import csv
import io
import math
import re
from typing import Any

from towerpier.reporting.page import Table, with_unit
from towerpier.reporting.render.characters import printable

# Where a formula could start. With a decimal comma, a spreadsheet splits cells at semicolons too.
_FORMULA = re.compile(r"""(^|[;\n])(?=[\s"]*[-=+@－＝＋＠])""")
_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?", re.IGNORECASE | re.ASCII)


def to_csv(table: Table) -> str:
    """Full precision, with units in the headings. The byte-order mark tells Excel it is UTF-8."""
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(_cell(with_unit(column.name, column.unit)) for column in table.columns)
    writer.writerows(map(_cell, row) for row in table.rows)
    return "\ufeff" + text.getvalue()


def _cell(value: Any) -> str:
    if hasattr(value, "item"):  # a NumPy scalar
        value = value.item()
    if value is None or (isinstance(value, float) and math.isnan(value)):
        return ""
    if isinstance(value, bool):
        return str(value).lower()
    text = printable(str(value))
    return text if _NUMBER.fullmatch(text) else _FORMULA.sub(r"\1'", text)
