from tests.support.browser import open_in_browser
from tests.support.cli import run_cli

QUICK = "--starts", 1, "--set", "tower.profile=uniform", "--set", "analysis.elements=9"


def test_every_output(tmp_path):
    report, table = tmp_path / "report.html", tmp_path / "table.csv"
    outcome = run_cli("compare", "paper", *QUICK, "--json", "--report", report, "--csv", table)
    result = outcome.json
    assert outcome.code == 0 and 0 < result["equal_cost"]["probability"] < 1
    assert result["deterministic_check"]["formulation"] == "probabilistic"
    assert table.read_text("utf-8-sig").startswith("Quantity,Deterministic,Probabilistic,Ratio")
    page = open_in_browser(report)
    assert f"{result['deterministic']['cost'] / 9806.65:,.0f} tf" in page
    assert "Target of equal cost" in page


def test_designs_that_buckle_are_said_plainly(tmp_path):
    slender = "--set", "design.inertia_bounds=[0.25, 0.3]", "--plot", tmp_path / "plot.svg"
    outcome = run_cli("compare", "paper", *QUICK, *slender)
    text = " ".join(outcome.stdout.split())
    assert outcome.code == 1 and "No feasible deterministic design was found" in text
    assert "none: there is no deterministic optimum to match" in text


def test_both_formulations_are_needed():
    assert (
        "probabilistic: missing" in run_cli("compare", "paper", "--set", "probabilistic=none").error
    )
