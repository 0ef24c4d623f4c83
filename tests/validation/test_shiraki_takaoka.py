"""Shiraki & Takaoka's design load.

No figure of the paper could be compared. The check values V1 to V8 and the tables were computed by
a separate program from the paper's equations, each by two routes.
"""

import math

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import quad, quad_vec
from scipy.stats import poisson

from tests.support import frames
from tests.support.frames import EXAMPLE, LOW_PASS, FloorModel, frame_file
from towerpier import seismic_load, transient
from towerpier.mechanics.structure.shear_frame import single_mass
from towerpier.mechanics.vibration.seismic_load import LoadEffect, Shaking, load_moments
from towerpier.mechanics.vibration.shaped_noise import low_pass_noise

NOISE = low_pass_noise(1.0, 10 * math.pi, 0.5)
TARGET = {"reliability": 0.99, "life": 50, "ductility": 3}
PERIODS = np.array([0.05, 0.1, 0.2, 0.5, 1, 2])


def example(**changes):
    return seismic_load(**EXAMPLE | {"moments": "narrow-band"} | changes)


def elastic_level(periods, moments):
    """In the example's earthquakes, for a reliability of 0.9."""
    effect = LoadEffect.of(single_mass(periods, 0.05), [Shaking(1.0, 10.0, NOISE)], moments)
    return effect.level(-math.log(0.9))


def test_v1_the_ground_motion():
    def density(omega):
        return NOISE.density(np.array(omega))

    assert quad(density, 0, np.inf, weight="cos", wvar=0.05)[0] == approx(0.3526724, rel=1e-5)
    assert density(4 * math.pi) / 2 == approx(0.01170531, rel=1e-5)
    assert quad(density, 0, np.inf)[0] == approx(1)
    assert math.sqrt(quad(lambda w: w * w * density(w), 0, np.inf)[0]) == approx(10 * math.pi)


def test_v2_the_variances_of_one_mass(tmp_path):
    narrow = example().deviation[0, 0] * (1 - 0.05**2) / (4 * math.pi) ** 2
    assert narrow**2 == approx(1.853119e-4, rel=1e-5)
    path = frame_file(tmp_path, structure={"period": 0.5, "damping": 0.05}, ground=LOW_PASS)
    exact = transient(path, times=[1]).responses["floor-1"].stationary
    variances = [exact[f"{name}variance"] for name in ("", "velocity_", "acceleration_")]
    assert variances == approx([1.840033e-4, 0.02883484, 5.472855], rel=1e-5)


@pytest.mark.parametrize(
    ("reliability", "amplification", "load"),
    [(0.9, 0.8119967, 2.464292), (0.99, 0.9634606, 2.923962), (0.999, 1.089627, 3.306859)],
)
def test_v3_one_mass(reliability, amplification, load):
    result = example(reliability=reliability)
    assert result.amplification == approx([amplification], rel=1e-5)
    assert result.load == approx([load], rel=1e-5)
    assert result.characteristic_peak == approx(3.034854, rel=1e-5)


def test_v4_exact_moments_and_equal_energy():
    assert seismic_load(**EXAMPLE).amplification == approx([0.9598309], rel=1e-5)
    assert example(ductility_rule="equal-energy").amplification == approx([1.292618], rel=1e-5)


def test_v5_a_target_that_needs_no_strength():
    result = example(reliability=0.3)
    assert result.least_reliability == approx(0.3678794, rel=1e-5)
    assert (result.status, result.to_dict()["load"]) == ("trivial", None)


def test_v6_three_classes(tmp_path):
    rows = [(0.2, 8, 0.6), (0.02, 10, 0.8), (0.002, 20, 1.0)]
    path = frame_file(
        tmp_path,
        structure={"period": 0.5, "damping": 0.05},
        target=TARGET | {"reliability": 0.95, "moments": "narrow-band"},
        classes=[
            {"annual_rate": rate, "duration": duration, "ground": LOW_PASS | {"rms": rms}}
            for rate, duration, rms in rows
        ],
    )
    result = seismic_load(path)
    assert result.load == approx([2.299837], rel=1e-5)
    assert result.risk_share[0] == approx([0.004097126, 0.2578669, 0.7380359], rel=1e-5)
    assert result.to_dict()["amplification"] is None

    # Equations 6 and 18 as they are written, summed over the number of earthquakes.
    reliability, count = 1.0, np.arange(100)
    for (rate, duration, _), deviation in zip(rows, result.deviation[0], strict=True):
        crossings = 4 * duration * math.exp(-((3 * result.load[0] / deviation) ** 2) / 2)
        reliability *= np.exp(-crossings * count) @ poisson.pmf(count, 50 * rate)
    assert reliability == approx(0.95, rel=1e-12)


@pytest.mark.parametrize(
    ("damping", "narrow", "exact"),
    [
        pytest.param([0.05, 0.10], [0.7393715, 1.336953], [0.7353091, 1.323337], id="V7"),
        pytest.param([0.05, 0.05], [0.8204013, 1.384916], [0.8118966, 1.377167], id="V8"),
    ],
)
def test_v7_v8_two_masses(tmp_path, damping, narrow, exact):
    upper = 2 * (4 * math.pi) ** 2  # gives a first period of 0.5 s
    path = frame_file(
        tmp_path,
        structure={"mass": [2, 1], "stiffness": [2 * upper, upper], "damping": damping},
        ground=LOW_PASS,
        target=TARGET,
        classes=[{"annual_rate": 0.02, "duration": 10}],
    )
    result = seismic_load(path, moments="narrow-band")
    assert result.periods == approx([0.5, 0.25])
    assert result.amplification == approx(narrow, rel=1e-5)
    assert seismic_load(path).amplification == approx(exact, rel=1e-5)
    if damping[1] == 0.10:
        assert result.apparent_frequency[:, 0] == approx([16.22088, 13.76482], rel=1e-5)


def test_exact_moments_of_three_masses_against_quadrature():
    """With one damping ratio, the load effect is M⁻¹ K y / (1 − γ²)."""
    result = seismic_load("three-storey")
    structure = result.frame.structure
    m, c, k = frames.matrices(np.array(structure.mass), np.array(structure.stiffness))

    def integrand(omega):
        motion = np.linalg.solve(k - omega**2 * m + 1j * omega * c, m.diagonal())
        effect = k @ motion / m.diagonal() / (1 - 0.05**2)
        return np.outer([1, omega**2], abs(effect) ** 2) * frames.density(LOW_PASS, omega) * 0.8**2

    variance, rate_variance = quad_vec(integrand, 0, np.inf, epsrel=1e-10)[0]
    assert result.deviation[:, 1] == approx(np.sqrt(variance), rel=1e-8)
    assert result.apparent_frequency[:, 1] == approx(np.sqrt(rate_variance / variance), rel=1e-8)


@pytest.mark.parametrize(
    ("damping", "ratios"),
    [
        (0.02, [0.270, 0.733, 0.924, 1.000, 1.012, 1.003, 1.000]),
        (0.05, [0.129, 0.529, 0.838, 1.000, 1.030, 1.007, 1.001]),
    ],
)
def test_the_narrow_band_variance_is_too_small_for_stiff_structures(damping, ratios):
    modes = single_mass(np.array([0.05, 0.1, 0.15, 0.2, 0.3, 0.5, 1]), damping)
    narrow, exact = (load_moments(modes, NOISE, way)[0, :, 0] for way in ("narrow-band", "exact"))
    assert narrow / exact == approx(ratios, abs=5e-4)


@pytest.mark.parametrize(
    ("moments", "amplification"),
    [
        ("narrow-band", [0.182, 0.529, 1.284, 0.812, 0.512, 0.332]),
        ("exact", [0.477, 0.714, 1.280, 0.809, 0.511, 0.332]),
    ],
)
def test_amplification_against_period(moments, amplification):
    assert elastic_level(PERIODS, moments) / 3 / 3.034854 == approx(amplification, abs=5e-4)


def test_the_ductility_rules_against_a_yielding_oscillator():
    """Each rule should give a failure probability of 0.105. The reference had 10,000 records."""
    reference = np.array([[1.00, 0.55, 0.26, 0.14, 0.065], [1.00, 0.068, 0.015, 0.008, 0.003]])
    periods, step, records = PERIODS[1:], 0.004, 4000
    strength = elastic_level(periods, "narrow-band") * (1 - 0.05**2) / np.array([[3], [5**0.5]])
    omega, strength = 2 * np.pi / periods[:, None], strength[..., None]
    position, velocity, spring, peak = np.zeros((4, 2, len(periods), records))
    ground, drag = FloorModel(*frames.oscillator(1), LOW_PASS), 0.05 * omega * step
    for state in ground.simulate(ground.at_rest, records, step, 10):  # central differences
        velocity = (velocity * (1 - drag) - step * (spring + state[-2])) / (1 + drag)
        position += step * velocity
        spring = np.clip(spring + omega**2 * step * velocity, -strength, strength)
        np.maximum(peak, abs(position), out=peak)
    failed = (peak > 3 * strength / omega**2).mean(-1)
    error = frames.sampling_error(np.minimum(reference, 0.995), records, 10_000)
    assert (abs(failed - reference) < 3.5 * error).all()
