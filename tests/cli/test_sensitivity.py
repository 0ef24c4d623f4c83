import csv

import pytest

from tests.support.browser import open_in_browser
from tests.support.cli import run_cli

QUICK = "--starts", 1, "--set", "tower.profile=uniform", "--set", "analysis.elements=9"


def test_every_output_of_a_checked_run(tmp_path):
    report, table = tmp_path / "report.html", tmp_path / "table.csv"
    flags = "--check", "--json", "--report", report, "--csv", table, "--set", "title=<b>$x$"
    outcome = run_cli("sensitivity", "paper", *QUICK, *flags)
    result = outcome.json
    assert outcome.code == 0 and result["confirmed"] is True
    for each in result["parameters"].values():
        assert each["cost_elasticity"] == pytest.approx(each["check"]["cost_elasticity"], abs=1e-4)

    rows = {row["Input"]: row for row in csv.DictReader(table.read_text("utf-8-sig").splitlines())}
    assert list(rows) == list(result["parameters"])
    # Cost in tf by a modulus in tf/m² is the same number as cost in N by a modulus in Pa.
    assert float(rows["ground.elastic_modulus"]["Cost: derivative [tf/unit]"]) == pytest.approx(
        result["parameters"]["ground.elastic_modulus"]["cost_derivative"]
    )
    page = open_in_browser(report)
    assert "The costliest limit is pier displacement" in page and "&lt;b&gt;$x$" in page
    assert "Estimated change of the optimal cost [%]" in page and "--check" in page


def test_multipliers_are_shown_in_the_units_of_the_case():
    run = "sensitivity", "paper", *QUICK, "--set", "deterministic.pier_displacement=42 mm"
    multiplier = run_cli(*run, "--json").json["active_set"][0]["multiplier"]
    assert f"{multiplier / 9806.65 / 1000:,.4g} tf per mm" in run_cli(*run).stdout


def test_no_feasible_design():
    outcome = run_cli("sensitivity", "paper", *QUICK, "--set", "design.pier_width_bounds=[5, 10]")
    assert outcome.code == 1 and "No feasible design was found" in outcome.stdout
