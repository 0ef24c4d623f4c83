import shlex

import numpy as np
import pytest

import towerpier
from tests.support.browser import open_in_browser
from tests.support.cli import run_cli
from towerpier.reporting.presenters import describe

COLUMNS = ("--unit", "gal", "--time-step", "0.02")


@pytest.fixture
def record(tmp_path):
    path = tmp_path / "<i>my motion.txt"
    np.savetxt(path, 50 * np.random.default_rng(0).normal(size=200))
    return path


def test_a_report_of_both_kinds_opens(record, tmp_path):
    report, table = tmp_path / "report.html", tmp_path / "peaks.csv"
    flags = "--simulations", 50, "--report", report, "--csv", table
    done = run_cli("verify", "bridge", "--record", record, *COLUMNS, *flags)
    assert done.code == 0 and "too few to show" in done.stdout
    dom = open_in_browser(report)
    assert dom.count("<svg") == 2 and "&lt;i&gt;my motion.txt" in dom and "<i>my" not in dom
    assert "Pier displacement [m]" in table.read_text("utf-8")


def test_the_rerun_command_repeats_a_saved_result(record, tmp_path):
    case = towerpier.load_case("bridge")
    options = {"unit": "gal", "time_step": 0.02, "scale_to": "1 g", "simulations": 20, "seed": 5}
    result = towerpier.verify(case, records=record, **options)
    run_cli("analyze", "bridge", "--output", tmp_path / "saved.json")
    _, command, _, *flags = shlex.split(describe(result).rerun)
    again = run_cli(command, tmp_path / "saved.json", *flags, "--json")
    assert (again.code, again.json) == (1, result.to_dict())


def test_a_design_that_buckles_gets_no_numbers():
    done = run_cli("verify", "bridge", "--set", "design.inertia=[0.3, 0.3]", "--json")
    assert done.code == 1 and "buckles" in done.stderr
    assert (done.json["buckled"], done.json["records"], done.json["simulation"]) == (
        True,
        None,
        None,
    )


def test_lives_that_see_no_earthquake():
    life = "{years=1, classes=[{annual_rate=1e-5, peak_acceleration=2, duration=9}]}"
    arguments = "verify", "bridge", "--set", f"probabilistic.service_life={life}"
    simulation = run_cli(*arguments, "--simulations", 10, "--json").json["simulation"]
    assert simulation["motions"] == 0
    assert simulation["standard_deviation"]["overturning"]["simulated"] is None
    assert run_cli(*arguments, "--simulations", 10).code == 0


def test_a_record_is_never_guessed_at_or_overwritten(record):
    assert "give the unit" in run_cli("verify", "bridge", "--record", record).error
    done = run_cli("verify", "bridge", "--record", record, *COLUMNS, "--csv", record)
    assert "it is an input" in done.error
