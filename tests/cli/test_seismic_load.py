import shlex
import subprocess
import sys

import numpy as np
import pytest
from pytest import approx

from tests.support.browser import open_in_browser
from tests.support.cli import run_cli
from tests.support.frames import EXAMPLE, KANAI_TAJIMI, WHITE
from towerpier import seismic_load
from towerpier.reporting import figures
from towerpier.reporting.presenters import describe
from towerpier.reporting.render.toml import to_toml

COMMAND = shlex.split(
    "seismic-load --period 0.5 --damping 0.05 --ductility 3 --reliability 0.99 --life 50 "
    "--rate 0.02 --duration 10 --ground-frequency 31.416 --ground-damping 0.5 --ground-rms 1"
)


def test_the_simple_case_needs_only_flags():
    outcome = run_cli(*COMMAND, "--moments", "narrow-band", "--json")
    assert (outcome.code, outcome.stderr) == (0, "")
    assert outcome.json["amplification"] == approx([0.96346], abs=5e-6)
    assert outcome.json["load"] == approx([2.92396], abs=5e-6)


def test_flags_take_units():
    flags = ["--ground-frequency", "5 Hz", "--ground-rms", "100 gal", "--reliability", "99%"]
    assert run_cli(*COMMAND, *flags, "--json").json["load"] == approx(seismic_load(**EXAMPLE).load)
    assert "291.3 gal" in run_cli(*COMMAND, *flags).stdout  # 0.9598309 × 303.4854


@pytest.mark.parametrize(
    ("reliability", "status", "code", "words"),
    [
        ("1", "unreachable", 1, "No load"),
        ("0.3", "trivial", 0, "0.3678794"),
        ("0", "trivial", 0, "no strength"),
    ],
)
def test_a_target_without_a_load_is_explained(reliability, status, code, words):
    outcome = run_cli(*COMMAND, "--reliability", reliability, "--json")
    result = outcome.json
    assert (outcome.code, result["status"]) == (code, status)
    assert result["load"] is result["amplification"] is None
    assert words in result["explanation"]
    assert words in " ".join(run_cli(*COMMAND, "--reliability", reliability).stdout.split())


def test_a_mass_that_needs_a_load_gets_it_when_another_needs_none():
    """In very short shaking, a mass that vibrates slowly is less likely to cross zero at all."""
    short = {"classes": [{"annual_rate": 0.02, "duration": 0.1}]}
    least = seismic_load("three-storey", short).least_reliability
    result = seismic_load("three-storey", short, reliability=least - 1e-6)
    assert result.status == "solved"
    assert np.isnan(result.load).sum() == 1
    assert "no strength at all at mass" in result.explanation
    assert result.explanation in describe(result).notes


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        (
            {"period": 0.1, "moments": "narrow-band", "ductility": 1},
            "narrow-band moments are unsafe",
        ),
        ({"period": 0.3}, "equal-displacement rule is unsafe"),
        ({"period": 0.1, "ductility_rule": "equal-energy"}, "equal-energy rule is unsafe"),
        ({"period": 4, "reliability": 0.4}, "under 2 standard deviations"),
        ({"ground_rms": 100}, "almost surely a slip"),
    ],
)
def test_warnings(changes, words):
    (warning,) = seismic_load(**EXAMPLE | changes).warnings
    assert words in warning


def test_a_stiff_elastic_structure_follows_the_ground():
    result = seismic_load(**EXAMPLE | {"period": 1e-3, "ductility": 1})
    assert result.deviation[0, 0] == approx(1 / (1 - 0.05**2), rel=1e-3)


@pytest.mark.parametrize("changes", [{"ground": WHITE}, {"ground": KANAI_TAJIMI}])
def test_other_grounds_have_a_load_but_no_amplification(changes):
    one_class = {"classes": [{"annual_rate": 0.02, "duration": 10}]}
    result = seismic_load("three-storey", changes | one_class)
    assert (result.load > 0).all()
    assert result.force == approx(result.load * [3e5, 3e5, 2e5])
    assert result.to_dict()["amplification"] is None


def test_the_plot_has_a_curve_for_each_probability():
    result = seismic_load(**EXAMPLE | {"reliability": 0.95, "period": 5})
    *curves, design = figures(result)["Amplification against period"].axes[0].lines
    assert [curve.get_label() for curve in curves] == ["0.001", "0.01", "0.05", "0.1"]
    assert curves[2].get_xydata()[-1] == approx(design.get_xydata()[0])


def test_files_are_written_and_repeat_the_run(tmp_path):
    paths = {"--report": "a.html", "--csv": "a.csv", "--output": "a.json"}
    flags = [word for flag, name in paths.items() for word in (flag, tmp_path / name)]
    title = "<img src=x> & [b]"
    first = run_cli(
        "seismic-load", "three-storey", "--set", f"title={title}", *flags, "--json"
    ).json
    dom = open_in_browser(tmp_path / "a.html")
    assert "Load against period" in dom
    assert "&lt;img src=x&gt;" in dom
    assert len((tmp_path / "a.csv").read_text(encoding="utf-8").splitlines()) == 4
    (tmp_path / "case.toml").write_text(to_toml(first["frame"]), encoding="utf-8")
    for source in ("a.json", "case.toml"):
        assert run_cli("seismic-load", tmp_path / source, "--json").json == first
    assert (
        "--output"
        in run_cli("seismic-load", tmp_path / source, "--output", tmp_path / source).error
    )


@pytest.mark.parametrize(
    ("flag", "value", "cause"),
    [
        ("--period", "0", "must be greater than 0"),
        ("--period", "3 m", "expected a time"),
        ("--damping", "5", "must be less than 1"),
        ("--ductility", "0.5", "must be at least 1"),
        ("--reliability", "99", "must be at most 1"),
        ("--life", "-1", "must be greater than 0"),
        ("--rate", "nan", "expected an annual rate"),
        ("--duration", "1e400", "must be a finite"),
        ("--ground-rms", "0", "must be greater than 0"),
        ("--moments", "narrow", "expected one of"),
    ],
)
def test_a_bad_flag_is_named(flag, value, cause):
    assert f"{flag}: {cause}" in run_cli(*COMMAND, flag, value).error


@pytest.mark.parametrize("flag", ["--period", "--damping", "--life", "--rate", "--ground-rms"])
def test_a_missing_flag_is_named(flag):
    at = COMMAND.index(flag)
    assert f"{flag}: is missing" in run_cli(*COMMAND[:at], *COMMAND[at + 2 :]).error


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("", "give a frame file"),
        ("uniform", "target: this section is missing"),
        ("three-storey --rate 1", "--rate: the file has several classes"),
        ("three-storey --ground-rms 1", "--ground-rms: a class has a ground of its own"),
        ("three-storey --period 1", "either a period, or"),
        ("three-storey --set ground=none", "classes.1.ground: is missing"),
        ("three-storey --set classes=[]", "classes: is missing"),
        ("three-storey --set structure.mass=[1,2]", "mass has 2 values and stiffness 3"),
        ("three-storey --set structure.damping=[0.1,0.1]", "one for each mode (3)"),
        ("three-storey --set structure.stiffness=[1,1,1]", "check the units"),
    ],
)
def test_bad_files(arguments, cause):
    assert cause in run_cli("seismic-load", *arguments.split()).error


def test_frames_do_not_load_openmdao():
    script = (
        "import sys; from towerpier.cli.app import run; "
        "codes = [run(['seismic-load', 'three-storey']), run(['transient', 'step'])]; "
        "sys.exit(any(codes) or 'openmdao' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", script], capture_output=True).returncode == 0
