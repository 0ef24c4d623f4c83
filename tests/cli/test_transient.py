import csv
import shlex

import pytest
from pytest import approx

from tests.support.browser import open_in_browser
from tests.support.cli import run_cli
from towerpier import transient
from towerpier.reporting.presenters import describe
from towerpier.reporting.render.toml import to_toml

WHITE = "--set", "ground={kind='white-noise', two_sided_level=0.01}"


def roof(*flags):
    return run_cli("transient", "uniform", *flags, "--json").json["responses"]["floor-5"]


def test_a_divergent_statistic_is_null_with_its_reason():
    response = roof(*WHITE)
    assert list(response["omitted"]) == ["acceleration", "peaks"]
    assert "diverges" in response["omitted"]["peaks"]
    for table in ("from_rest", "stationary"):
        missing = {name for name, value in response[table].items() if value is None}
        assert missing == {
            name for name in response[table] if "acceleration" in name or "peak" in name
        }
    assert "diverges" in run_cli("transient", "uniform", *WHITE).stdout


@pytest.mark.parametrize(
    ("flags", "start"),
    [
        (
            "--statistics velocity,peaks",
            "--statistics peaks: the variance of the second derivative",
        ),
        ("--statistics acceleration", "--statistics acceleration: the variance of the second"),
        ("--responses acceleration-2 --level 1", "--level: the variance of the rate"),
    ],
)
def test_a_divergent_statistic_is_refused_when_asked_for(flags, start):
    error = run_cli("transient", "uniform", *WHITE, *flags.split()).error
    assert error.startswith(f"error: {start}")
    assert "diverges" in error


def test_only_the_chosen_statistics_are_given():
    response = roof("--statistics", "Crossings, displacement")
    assert list(response["from_rest"]) == ["variance", "crossing_rate"]


def test_at_the_start_only_the_grounds_acceleration_shows():
    response = roof("--times", "1,0")
    start = {name: values[0] for name, values in response["from_rest"].items()}
    assert (start["variance"], start["velocity_variance"], start["exceedance"]) == (0, 0, 0)
    assert start["acceleration_variance"] == approx(1)
    assert start["velocity_correlation"] is None
    assert "at rest" in response["omitted"]["velocity"]


def test_after_a_long_time_the_response_is_stationary():
    response = roof("--times", "1 hour", "--level", "160 mm")
    for name, (value,) in response["from_rest"].items():
        # The first second or two add nothing to the probability.
        tolerance = 1e-3 if name == "exceedance" else 1e-9
        assert value == approx(response["stationary"][name], rel=tolerance)


def test_the_distribution_of_the_maximum_holds_the_default_level():
    response = roof("--times", "100")
    maximum = response["maximum"]
    assert maximum["levels"][25] == approx(response["level"])
    assert maximum["from_rest"][25] == approx(response["from_rest"]["exceedance"][0])
    assert maximum["from_rest"] == sorted(maximum["from_rest"], reverse=True)


def test_a_level_too_low_to_integrate_gets_no_number():
    response = roof("--times", "1", "--level", "1e-7")
    assert response["from_rest"]["exceedance"] is None
    assert "too low" in response["omitted"]["maximum"]


def test_the_report_and_the_csv(tmp_path):
    flags = ["--report", tmp_path / "a.html", "--csv", tmp_path / "a.csv", "--between", "1,0.7"]
    outcome = run_cli("transient", "uniform", "--responses", "floor-5,acceleration-1", *flags)
    assert "an rms of 0.03238 m" in outcome.stdout
    dom = open_in_browser(tmp_path / "a.html")
    for title in (
        "Build-up",
        "Correlations",
        "Heights of the peaks",
        "Largest value",
        "Covariance",
    ):
        assert title in dom
    rows = list(csv.DictReader((tmp_path / "a.csv").read_text(encoding="utf-8-sig").splitlines()))
    assert len(rows) == 14
    assert float(rows[2]["variance"]) == approx(0.01810377**2, rel=1e-5)  # the roof at 0.5 s


def test_the_reported_command_and_the_saved_result_repeat_the_run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    result = transient("step", responses=["drift"], times=["300 ms"], level="4 mm", between=[1, 0])
    page = describe(result)
    (tmp_path / "case.toml").write_text(to_toml(page.inputs), encoding="utf-8")
    _, command, file, *flags = shlex.split(page.rerun)
    assert run_cli(command, file, *flags, "--output", "a.json", "--json").json == result.to_dict()
    assert run_cli(command, "a.json", *flags, "--json").json == result.to_dict()


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("unifrom", "did you mean uniform?"),
        ("uniform --responses floor-6", "--responses: expected floor, drift"),
        ("uniform --responses pier-top", "--responses: expected floor, drift"),
        ("uniform --times 0", "--times: must be from 0"),
        ("uniform --times 1,-1", "--times: must be from 0"),
        ("uniform --times 1e9", "--times: must be from 0"),
        ("uniform --times 1,,2", "--times: expected a time"),
        pytest.param("uniform --times " + "1," * 1000 + "1", "1 to 1000 times", id="many"),
        ("uniform --between 1", "--between: expected two times"),
        ("uniform --level 0", "--level: must be positive"),
        ("uniform --level 1e300", "--level: must be positive"),
        ("uniform --level 1s", "--level: expected a length"),
        ("uniform --statistics peak", "--statistics: expected displacement"),
        ("uniform --set ground=none", "ground: this section is missing"),
    ],
)
def test_bad_input(arguments, cause):
    assert cause in run_cli("transient", *arguments.split()).error
