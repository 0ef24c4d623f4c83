import numpy as np
import pytest
from pytest import approx
from scipy.integrate import quad

from towerpier.mechanics.structure.shear_frame import frame_modes, single_mass
from towerpier.mechanics.vibration.peaks import Peaks, passage_rate
from towerpier.mechanics.vibration.shaped_noise import kanai_tajimi_noise, low_pass_noise
from towerpier.mechanics.vibration.transient import BuildUp, displacement_rows, relative_degree


def uniform(floors, damping=0.05):
    return frame_modes(np.full(floors, 1e5), np.full(floors, 1e8), np.array(damping))


@pytest.fixture
def roof():
    modes = uniform(5)
    rows = displacement_rows(modes.frequency, modes.shapes[-1:])
    return BuildUp.of(modes.system, kanai_tajimi_noise(1.0, 15.0, 0.6), rows)


def test_the_frequencies_of_a_uniform_chain_have_a_closed_form():
    modes, odd = uniform(200), 2 * np.arange(200) + 1
    assert modes.frequency == approx(2 * 1e3**0.5 * np.sin(odd * np.pi / 802), rel=1e-12)
    assert modes.shapes.sum(-1) == approx(1, rel=1e-10)


@pytest.mark.parametrize("floors", [3, 200])
def test_only_the_first_drift_feels_the_ground_directly(floors):
    modes = uniform(floors)
    degree = relative_degree(modes.system, displacement_rows(modes.frequency, modes.drifts))
    assert degree.tolist() == [2] + [3] * (floors - 1)


def test_dropping_a_mode_makes_every_drift_feel_it():
    kept = type(uniform(5))(*(values[..., :4] for values in uniform(5)))
    degree = relative_degree(kept.system, displacement_rows(kept.frequency, kept.drifts))
    assert degree.tolist() == [2] * 5


def test_dashpots_between_floors_smooth_the_upper_accelerations():
    """With damping in proportion to stiffness, only the first floor has a dashpot to the ground."""
    modes = uniform(4, 0.002 * uniform(4).frequency)
    rows = modes.shapes @ modes.system.matrix[4:]
    assert relative_degree(modes.system, rows).tolist() == [1, 2, 3, 3]


def test_the_density_of_peaks_integrates_to_their_share(roof):
    peaks = Peaks.of(roof.at(np.array([0.3]))[0, 0])
    assert quad(peaks.density, -0.2, 0.2)[0] == approx(1)
    assert quad(peaks.density, 0.01, 0.2)[0] == approx(peaks.share_above(0.01))


def test_stepping_agrees_with_jumping(roof):
    assert roof.over(0.5, 2, 75) == approx(roof.at(np.linspace(0.5, 2, 76)), rel=1e-8, abs=1e-12)


@pytest.mark.parametrize(("level", "time"), [(0.002, 0.1), (0.05, 0.4), (0.1, 3), (0.16, 60)])
def test_the_largest_value_against_adaptive_quadrature(roof, level, time):
    """The last case runs on after the build-up is over."""
    hazard = quad(
        lambda t: passage_rate(level, roof.at(np.array([t]))[0, 0]),
        0.01,
        time,
        limit=500,
        epsabs=0,
        epsrel=1e-7,
    )[0]
    found = roof.exceedance(np.array([[level]]), np.array([time / 3, time]))[-1, 0, 0]
    assert found == approx(-np.expm1(-hazard), rel=1e-4, abs=0)


def test_a_mode_may_coincide_with_the_filter():
    modes, noise = single_mass(np.array(0.2), 0.5), low_pass_noise(1.0, 10 * np.pi, 0.5)
    build_up = BuildUp.of(modes.system, noise, displacement_rows(modes.frequency, modes.shapes))

    def integrand(omega):  # the structure is the same filter again, over ω₀²
        return omega * noise.density(np.array(omega)) ** 2 / noise.level / (10 * np.pi) ** 4

    assert build_up.first_moment == approx([quad(integrand, 0, np.inf, epsabs=0)[0]], rel=1e-4)
