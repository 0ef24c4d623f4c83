"""The script is run in tests/validation/test_opensees.py."""

import ast

import pytest

import towerpier
from tests.support.cli import run_cli
from tests.support.refusal import refusal


def constants(path):
    found = {}
    for node in ast.parse(path.read_bytes()).body:
        if isinstance(node, ast.Assign) and isinstance(node.targets[0], ast.Name):
            found[node.targets[0].id] = ast.literal_eval(node.value)
    return found


def test_the_design_stands_in_named_constants(tmp_path):
    path = tmp_path / "tower.py"
    done = run_cli("export", "bridge", "--opensees", path, "--set", "pier.height=60", "--json")
    found = constants(path)
    assert done.code == 0
    assert (found["PIER_HEIGHT"], found["PIER_WIDTH"], found["CABLE_LOAD"]) == (60, 30, 284e6)
    assert found["TOWER_STATIONS"] == [(0, 40), (pytest.approx(1 / 3), 10), (1, 10)]
    frequencies = [frequency for frequency, _ in found["TOWERPIER_MODES"]]
    assert frequencies == pytest.approx(done.json["modes"]["circular_frequency"])


@pytest.mark.parametrize(
    "title", ['"""\nimport os', "'; x = 1 #\\", "{{ 1 + 1 }} 橋 coding: utf-7"]
)
def test_a_title_stays_text(title, tmp_path):
    analysis = towerpier.analyze(towerpier.load_case("bridge", {"title": title}))
    towerpier.export_opensees(analysis, tmp_path / "tower.py")
    assert constants(tmp_path / "tower.py")["TITLE"] == title


def test_a_design_that_buckles_is_not_written(tmp_path):
    path = tmp_path / "tower.py"
    done = run_cli("export", "bridge", "--opensees", path, "--set", "design.inertia=[0.3, 0.3]")
    assert done.code == 1 and "buckles" in done.stdout
    case = towerpier.load_case("bridge", {"design.inertia": [0.3, 0.3]})
    assert "buckles" in refusal(towerpier.export_opensees, case, path)
    assert not path.exists()


def test_bad_paths(tmp_path):
    assert "--opensees: cannot write" in run_cli("export", "bridge", "--opensees", tmp_path).error
    twice = "--opensees", tmp_path / "a", "--output", tmp_path / "a"
    assert "another flag" in run_cli("export", "bridge", *twice).error
