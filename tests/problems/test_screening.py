"""Expected values come from `analyze`, which solves each design's whole eigenproblem."""

import numpy as np
import pytest

from towerpier import analyze, load_case
from towerpier.problems import screening
from towerpier.problems.design import Design
from towerpier.problems.model import Model
from towerpier.problems.resolution import first_resolution

RIGOROUS = {"buckling.method": "eigen", "overturning.method": "dynamic"}
SWAY = {"ground.model": "half-space"}
EXACT = {"probabilistic.combination": "exact"}
NOISE = {"probabilistic.psd": {"kind": "white-noise", "two_sided_level": 0.003}}
SCATTER = {"probabilistic.ground_scatter": 0.3, "analysis.ground_points": 9}
VARIANTS = {
    "paper": ("deterministic", {}),
    "sway": ("deterministic", SWAY | RIGOROUS | {"deterministic.combination": "cqc"}),
    "grounds": ("deterministic", RIGOROUS | {"deterministic.ground_moduli": [1e8, 3e10]}),
    "tiny mesh": ("deterministic", SWAY | {"analysis.elements": 3, "analysis.modes": 6}),
    "exact": ("probabilistic", RIGOROUS | EXACT),
    "exact, sway, rock": ("probabilistic", SWAY | EXACT | NOISE | {"ground.elastic_modulus": 1e11}),
    "wind": ("deterministic", SWAY | {"wind": load_case("windy").wind}),
    "scatter": ("probabilistic", RIGOROUS | SCATTER),
}
WIDTHS = np.geomspace(2, 100, 7)  # from a pier that topples to the upper bound


@pytest.mark.parametrize(("formulation", "changes"), VARIANTS.values(), ids=VARIANTS)
def test_every_utilization_matches_the_whole_model_between_the_bounds(formulation, changes):
    case = load_case("paper", changes)
    resolution = first_resolution(case, formulation)
    fast, model = (
        screening.Screening(case, formulation, resolution),
        Model(case, formulation, resolution),
    )
    buckled = []
    for inertia in [(0.25, 0.25), (2.5, 2.5), (0.25, 100), (6.6, 52), (100, 0.25), (100, 100)]:
        cost, utilization = fast.run(inertia, WIDTHS)
        for index, width in enumerate(WIDTHS):
            values = model.run(Design(inertia, width))
            assert cost[index] == pytest.approx(values["cost"], rel=1e-12)
            for name, expected in model.utilization(values).items():
                np.testing.assert_allclose(utilization[name][index], expected, 1e-4, err_msg=name)
        buckled.extend(np.isnan(utilization["pier_displacement"]))
    assert 0 < sum(buckled) < len(buckled)


def test_batches_of_any_size_match_analyze(monkeypatch):
    monkeypatch.setattr(screening, "_NUMBERS_AT_ONCE", 3 * 36 * 8)  # batches of 3, 3 and 1
    case = load_case("paper")
    fast = screening.Screening(case, "deterministic", first_resolution(case, "deterministic"))
    utilization = fast.run(case.design.inertia, WIDTHS)[1]
    for index in (3, 6):
        expected = analyze(case.with_values({"design.pier_width": WIDTHS[index]})).utilization
        for name in ("pier_displacement", "tower_stress", "overturning"):
            np.testing.assert_allclose(utilization[name][index], expected[name], rtol=1e-4)
