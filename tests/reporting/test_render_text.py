"""The terminal, CSV, JSON and TOML renderers."""

import csv
import io
import json
import tomllib

import numpy as np
import pytest
from rich.cells import cell_len

from tests.support.pages import HOSTILE, sample_page
from towerpier.reporting.page import Column, Page, Table
from towerpier.reporting.render.csv import to_csv
from towerpier.reporting.render.json import to_json
from towerpier.reporting.render.terminal import print_page
from towerpier.reporting.render.toml import to_toml
from towerpier.version import __version__


@pytest.fixture
def printed(monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")
    monkeypatch.delenv("FORCE_COLOR", raising=False)

    def printed(page, encoding="utf-8"):
        stream = io.TextIOWrapper(io.BytesIO(), encoding)
        print_page(page, stream)
        return stream.buffer.getvalue().decode(encoding)

    return printed


def test_terminal_shows_marks_and_hides_report_only_tables(printed):
    text = printed(sample_page())
    assert "Tower stress * 37,700 1.00e-4 1.000" in " ".join(text.split())
    assert "* governs" in text
    assert "Report only" not in text


def test_terminal_takes_no_text_for_markup_or_control_codes(printed):
    text = printed(sample_page(HOSTILE))
    assert "[bold red]明石" in text
    assert "\x1b" not in text


@pytest.mark.parametrize(("encoding", "name"), [("ascii", "??"), ("cp932", "明石")])
def test_terminal_spells_what_the_console_lacks(printed, encoding, name):
    text = printed(sample_page("明石"), encoding)
    assert text.splitlines()[0] == name
    assert "[tf/m^2]" in text


@pytest.mark.parametrize("count", [1, 4, 5, 6, 30])
def test_no_number_is_cut_in_eighty_columns(printed, count):
    numbers = np.random.default_rng(count).uniform(-9e8, 9e8, (3, count))
    columns = [Column("Name"), *(Column(f"Moment at {i}", "N m") for i in range(count))]
    rows = [("明石 " * 20 + "x" * 90, *row) for row in numbers]
    text = printed(Page("", blocks=[Table("", columns, rows, marked={(1, 1)})]))
    assert max(map(cell_len, text.splitlines())) <= 80
    assert {f"{number:,.0f}" for number in numbers.flat} <= set(text.split())
    assert "…" not in text


def test_an_empty_table_prints_its_headings(printed):
    assert "Cost" in printed(Page("", blocks=[Table("", [Column("Cost")], [])]))


def read_csv(table):
    return list(csv.reader(io.StringIO(to_csv(table).encode().decode("utf-8-sig"))))


def test_csv_has_units_full_precision_and_a_byte_order_mark():
    table = sample_page().csv_table
    heading, _, second, third = read_csv(table)
    assert to_csv(table).encode().startswith(b"\xef\xbb\xbf")
    assert heading[1] == "Response [tf/m²]"
    assert (float(second[1]), second[2], third[1:3]) == (-1 / 3, "", ["12", ""])


@pytest.mark.parametrize("text", ["=1+1", "+A1", "-A1", "@SUM(A1)", " =1", "\t=1", "\r=1", "＝1"])
def test_csv_text_is_never_a_formula(text):
    (heading,), (cell,) = read_csv(Table("", [Column(text)], [(text,)]))
    assert heading[0] == cell[0] == "'"


def test_csv_text_is_no_formula_where_semicolons_separate():
    assert read_csv(Table("", [Column("a")], [("b;=1",)]))[1] == ["b;'=1"]


def test_json_is_strict_and_stamped():
    data = {"a": np.array([[1.5, np.nan]]), "b": (np.int32(2), np.True_, -np.inf), "c": "明石"}
    text = to_json(data)
    assert text.isascii()
    assert json.loads(text) == {
        "format": 1,
        "a": [[1.5, None]],
        "b": [2, True, None],
        "c": "明石",
        "version": __version__,
    }


def test_toml_loads_again_unchanged():
    data = {
        "tower": {"area": {"a": 1e-7}, "on": True, "inertia": [1 / 3, 2e22], "empty": {}},
        "title": HOSTILE + "\\ \n \x7f \u202e 😀",
        "classes": [{"rate": 1, "ground": {"a.b": [[1, 2]]}}, {"rate": 2}],
        "none": [],
    }
    assert tomllib.loads(to_toml(data | {"absent": None})) == data
