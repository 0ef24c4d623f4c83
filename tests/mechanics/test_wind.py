from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
from scipy.integrate import quad, solve_bvp
from scipy.special import ndtr

from tests.support.wind import brute_force
from towerpier import gust_deck
from towerpier.mechanics.arrays import GRAVITY
from towerpier.mechanics.structure.beam import Beam, Mesh, cantilever_modes
from towerpier.mechanics.wind.deck import SPECTRA, kaimal_spectrum
from towerpier.mechanics.wind.gust import GustResponse
from towerpier.mechanics.wind.integrals import amplification, coherent_sum, resonance_rule
from towerpier.mechanics.wind.response_factor import Passage
from towerpier.mechanics.wind.storm import Storm

HEIGHT, RIGIDITY, MASS, DRAG_WIDTH = 100.0, 2.8e11, 3750.0, 13.2
STORM = Storm(20.0, 0.2, 0.025, 2.0, 1.1768, exponential_decay=8.0)
PANOFSKY_SINGER = replace(STORM, exponential_decay=None, panofsky_singer_decay=0.85)


def uniform_tower(storm=STORM, elevation=0.0, damping=0.01, line_weight=0.0, modes=3):
    mesh = Mesh(np.linspace(0, 1, 41))
    ones = np.ones_like(mesh.points)
    axial = line_weight * HEIGHT * (1 - mesh.points)
    beam = Beam(mesh, HEIGHT, RIGIDITY * ones, MASS * ones, axial)
    found = cantilever_modes(beam, modes)
    return GustResponse(beam, *found, storm, DRAG_WIDTH * ones, elevation, damping)


@pytest.mark.parametrize("decay", [1e-12, 0.1, 10.0, 1e3, 1e7])
def test_coherent_sum_of_a_half_sine_however_sharp_the_ridge(decay):
    loads = np.sin(np.pi * (np.arange(200) + 0.5) / 200) / 200
    square = decay**2 + np.pi**2
    closed_form = decay / square + 2 * np.pi**2 * (1 + np.exp(-decay)) / square**2
    found = coherent_sum((load, np.array(decay / 200)) for load in loads)
    assert found == pytest.approx(closed_form, rel=1e-4)


@pytest.mark.parametrize("damping", [1e-4, 0.002, 0.05, 1.0, 10.0])
@pytest.mark.parametrize("natural", [0.05, 0.5, 20.0])
@pytest.mark.parametrize("power", [0, 2])
def test_resonance_rule_against_adaptive_quadrature(damping, natural, power):
    def density(f):
        load = (1 + (f / 0.02) ** 2) ** (-5 / 6) / (1 + 20 * f)
        return f**power * load * amplification(f / natural, damping)

    near = np.geomspace(1e-4, 1, 5)
    breaks = [-25, *-near[::-1], *near, 15]
    expected = sum(
        quad(lambda u: natural * np.exp(u) * density(natural * np.exp(u)), a, b, epsabs=0)[0]
        for a, b in pairwise(breaks)
    )
    frequencies, weights = resonance_rule(np.array(natural), np.array(damping), 0.02)
    assert weights @ density(frequencies) == pytest.approx(expected, rel=2e-4)


@pytest.mark.parametrize(
    "tower",
    [
        uniform_tower(),
        uniform_tower(PANOFSKY_SINGER, elevation=30.0),
        uniform_tower(replace(STORM, air_density=1e-3), damping=0.002),  # no aerodynamic damping
    ],
)
@pytest.mark.parametrize("cross_terms", [True, False])
def test_deviations_at_every_node_against_plain_sums(tower, cross_terms):
    tower = replace(tower, cross_terms=cross_terms)
    for found, expected in zip(tower.deviations, brute_force(tower, cross_terms), strict=True):
        assert found == pytest.approx(expected, abs=1e-3 * expected[0])


def test_the_stated_effect_of_dropping_the_terms_between_modes():
    tower = uniform_tower(modes=8)
    ratio = (
        replace(tower, cross_terms=False).deviations[0] / brute_force(tower, cross_terms=True)[0]
    )
    assert ratio[[0, 20]] == pytest.approx([0.95, 1.10], abs=0.005)


def test_the_spectrum_holds_the_variance():
    tower, frequencies = uniform_tower(), np.geomspace(1e-6, 100, 3000)
    variance = np.trapezoid(tower.moment_spectrum(frequencies), frequencies)
    assert variance == pytest.approx(tower.deviations[0] ** 2, rel=2e-4)


def test_mean_moment_with_self_weight_against_the_differential_equation():
    weight, elevation = 30 * MASS * GRAVITY, 15.0  # half of the buckling weight
    tower = uniform_tower(elevation=elevation, line_weight=weight, modes=6)

    def slopes(z, state):
        rotation, moment, shear = state
        drag = 1.1768 * DRAG_WIDTH / 2 * (20 * ((z + elevation) / 10) ** 0.2) ** 2
        return [moment / RIGIDITY, -shear - weight * (HEIGHT - z) * rotation, -drag]

    z = np.linspace(0, HEIGHT, 41)
    solved = solve_bvp(slopes, lambda a, b: [a[0], b[1], b[2]], z, np.zeros((3, 41)), tol=1e-6)
    expected = solved.sol(z[:-1])[1]
    assert expected[0] > 1.5 * uniform_tower(elevation=elevation).mean_moment[0]
    assert tower.mean_moment == pytest.approx(expected, abs=2e-5 * expected[0])


@pytest.mark.parametrize("resistance_cov", [0.0, 0.02, 0.1, 0.15])
@pytest.mark.parametrize("target", [1e-10, 1e-4, 0.05])
def test_the_allowed_ratio_meets_the_papers_probability(resistance_cov, target):
    q, cycles = np.meshgrid(np.geomspace(0.01, 30, 12), np.geomspace(10, 1e6, 5))
    n = Passage(q, cycles, resistance_cov).allowed_ratio(target)
    m = 1 / (q * n)
    s = 1 + (m * resistance_cov) ** 2
    probability = -np.expm1(-cycles / np.sqrt(s) * np.exp(-(m**2) * (1 - n) ** 2 / (2 * s)))
    assert probability == pytest.approx(np.full_like(q, target), rel=1e-9)
    assert np.all(n < 1)


@pytest.mark.parametrize("resistance_cov", [0.0, 0.1])
def test_the_safe_ratio_is_monotone_and_inverts_the_safe_probability(resistance_cov):
    passage = Passage(np.geomspace(1e-7, 3, 200), 200.0, resistance_cov)
    ratio = passage.safe_ratio(1e-4)
    assert np.all(np.diff(ratio) <= 0)
    assert passage.safe_probability(ratio) == pytest.approx(1e-4, rel=1e-6)
    rising = Passage(0.2, 200.0, resistance_cov).safe_probability(np.linspace(0.2, 5, 200))
    assert np.all(np.diff(rising) >= 0) and rising[-1] == pytest.approx(1)


def test_without_gusts_the_safe_ratio_is_that_of_a_static_load():
    ratio = Passage(1e-9, 200.0, 0.1).safe_ratio(1e-4)
    assert ndtr((ratio - 1) / 0.1) == pytest.approx(1e-4)


def test_areas_of_the_deck_spectra():
    areas = [quad(spectrum, 0, np.inf)[0] for spectrum in (*SPECTRA.values(), kaimal_spectrum)]
    assert areas == pytest.approx([1, 0.9821, 1, 1], abs=1e-4)


def test_steady_lift_under_slow_coherent_gusts():
    """A stiff deck follows the gusts: σ = ρ B U² CF Iu · (4/π) / (m ω²)."""
    changes = {
        "deck.lift_slope": 0,
        "deck.lift_coefficient": 0.3,
        "deck.admittance": "unity",
        "deck.frequency": 1000,
        "deck.elevation": 1e5,
        "wind.longitudinal_intensity": 0.1,
        "wind.exponential_decay": 1e-3,
    }
    expected = 1.225 * 25 * 30**2 * 0.3 * 0.1 * 4 / np.pi / (15000 * (2000 * np.pi) ** 2)
    found = gust_deck("deck", changes).spectral["busch-panofsky"].integrated
    assert found == pytest.approx(expected, rel=1e-3)
