"""What worked with a release still works: its names, flags and keys, and its files."""

import json
from pathlib import Path

import numpy as np
import pytest

import towerpier
from tests.promises.surface import LISTS, promised
from tests.support.cli import run_cli
from towerpier.version import FORMAT

FOLDERS = [Path(__file__).with_name(f"format-{number}") for number in range(1, FORMAT + 1)]
each_format = pytest.mark.parametrize("folder", FOLDERS, ids=lambda folder: folder.name)


@pytest.mark.parametrize("path", LISTS, ids=lambda path: path.stem)
def test_the_public_surface_is_as_listed(path):
    found = set(LISTS[path]())
    assert not promised(path) - found, "a promise is broken"
    assert not found - promised(path), "if this is deliberate, run python -m tests.promises.surface"


def leaves(value, key=""):
    """Each value by its dotted key. A list of tables is known by its first."""
    if isinstance(value, list) and value and isinstance(value[0], dict):
        value = value[0]
    if not isinstance(value, dict):
        return {key: value}
    return {k: v for name, item in value.items() for k, v in leaves(item, f"{key}.{name}").items()}


def saved(folder):
    return json.loads((folder / "result.json").read_text(encoding="utf-8"))


@each_format
def test_a_case_opens_whole(folder):
    # The result was made from this case with another spectrum, since it would hold a file's path.
    case, before = towerpier.load_case(folder / "case.toml"), saved(folder)["case"]
    assert towerpier.analyze(case).feasible and not case.warnings
    same = case.with_values({"deterministic.spectrum": before["deterministic"]["spectrum"]})
    assert leaves(same.resolved()).items() >= leaves(before).items()


@each_format
def test_a_saved_result_opens_whole_and_gives_its_numbers(folder):
    before, now = saved(folder), run_cli("analyze", folder / "result.json", "--json").json
    for key in "formulation", "design", "display_units":
        assert now[key] == before[key]
    before["case"]["design"] |= before["design"]
    assert leaves(now["case"]).items() >= leaves(before["case"]).items()
    for name, utilization in before["utilization"].items():
        np.testing.assert_allclose(now["utilization"][name], utilization, rtol=1e-5)


@each_format
def test_a_result_still_has_every_key(folder):
    now = run_cli("optimize", folder / "result.json", "--starts", 1, "--json").json
    assert leaves(now).keys() >= leaves(saved(folder)).keys()
