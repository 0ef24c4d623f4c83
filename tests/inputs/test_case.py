import json

import pytest

from tests.support.bridges import EUROCODE, bridge, paper
from towerpier import Case, InputError, analyze, init, load_case
from towerpier.inputs.bundled import bundled


def test_a_silent_case_takes_the_rigorous_methods():
    keys = "deterministic.combination", "probabilistic.combination", "buckling.method"
    case = paper(dict.fromkeys([*keys, "overturning", "analysis"]))
    assert [case.value(key) for key in keys] == ["cqc", "exact", "eigen"]
    assert case.overturning.method == "dynamic" and case.analysis.modes is None


@pytest.mark.parametrize("name", bundled("cases"))
def test_a_bundled_case_is_clean_and_survives_init_and_resolving(name, tmp_path):
    case = load_case(name)
    assert case.warnings == ()
    assert load_case(init(name, tmp_path / "own.toml")) == case
    assert Case.from_mapping(case.resolved()) == case


def test_only_the_formulation_in_use_needs_its_section():
    assert analyze(bridge({"deterministic": None})).formulation == "probabilistic"
    case = bridge({"probabilistic": None, "earthquake.duration": None})
    assert analyze(case).formulation == "deterministic"
    with pytest.raises(InputError, match="probabilistic: missing"):
        analyze(case, "probabilistic")


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ({"tower.heigth": 1}, "did you mean tower.height"),
        ({"tower.height": "186 s"}, "tower.height: expected a length"),
        ({"pier.height": -1}, "pier.height: must be greater than 0"),
        ({"tower.damping": 5}, "tower.damping: must be less than 1"),
        ({"ground.poisson_ratio": 0.6}, "ground.poisson_ratio"),
        ({"tower.profile": "lineer"}, "did you mean"),
        ({"design.inertia_bounds": [9, 1]}, "inertia_bounds is reversed"),
        ({"design.inertia": [1, 2, 3]}, "design.inertia: the lower-taper profile takes 2"),
        ({"design.pier_width": None}, "design.pier_width: missing"),
        ({"analysis.elements": 10**6}, "analysis.elements"),
        ({"analysis": {"elements": 3, "modes": 9}}, "analysis.modes"),
        ({"ground.shear_wave_velocity": 400}, "not both"),
        ({"ground.shape_factor": None}, "needs ground.shape_factor"),
        ({"ground.rocking_spring": 1e12}, 'set ground.model = "springs"'),
        ({"ground.model": "springs"}, "needs ground.rocking_spring"),
        ({"deterministic": None, "probabilistic": None}, "needs a [deterministic] or"),
        ({"earthquake.peak_acceleration": None}, "earthquake.peak_acceleration: missing"),
        ({"deterministic.spectrum": EUROCODE | {"period_c": 3}}, "must rise"),
        (
            {"probabilistic.psd": {"kind": "compatible"}, "probabilistic.from_rest": True},
            "from_rest",
        ),
        ({"format": 2}, "upgrade towerpier"),
    ],
)
def test_bad_input_gets_one_line_that_names_it(values, words):
    with pytest.raises(InputError) as refusal:
        analyze(bridge(values))
    assert words in str(refusal.value) and "\n" not in str(refusal.value)


@pytest.mark.parametrize(
    ("key", "value"),
    [
        ("tower.elastic_modulus", 210),
        ("earthquake.peak_acceleration", 180),
        ("ground.elastic_modulus", 30e4),
        ("deterministic.stress", 370),
        ("tower.unit_weight", 7850),
        ("earthquake.peak_acceleration", 0.18),
        ("tower.cable_stiffness", 98),
        ("tower.damping", 0.5),
    ],
)
def test_a_slip_is_warned_about_by_name(key, value):
    (warning,) = bridge({key: value}).warnings
    assert warning.startswith(key) and warning in analyze(bridge({key: value})).warnings


def test_a_path_is_relative_to_the_case_file_or_for_a_bundled_case_to_the_user(
    tmp_path, monkeypatch
):
    (folder := tmp_path / "橋 の 設計").mkdir()
    monkeypatch.chdir(tmp_path)
    table = {
        "deterministic.spectrum": {"kind": "table", "file": "s.csv", "damping_correction": "none"}
    }
    assert bridge(table).deterministic.spectrum.file == tmp_path / "s.csv"
    own = load_case(init("bridge", folder / "case.toml"), table)
    assert own.deterministic.spectrum.file == folder / "s.csv"


def test_no_cable_spring_is_no_slip():
    assert bridge({"tower.cable_stiffness": 0}).warnings == ()


@pytest.mark.parametrize("several", [{"rows": []}, {"deterministic": {}, "probabilistic": {}}])
def test_a_result_of_several_designs_does_not_pass_for_its_starting_design(tmp_path, several):
    (path := tmp_path / "result.json").write_text(
        json.dumps({"case": bridge().resolved(), **several})
    )
    with pytest.raises(InputError, match="several designs"):
        load_case(path)


def test_an_unknown_name_gets_a_suggestion():
    with pytest.raises(InputError, match="did you mean bridge"):
        load_case("brige")
