"""Fujita & Ishida's response from rest.

The paper's frames and figures are not known. The check values V9 to V18 and the tables were
computed by a separate program, for stand-in frames, each by two routes.
"""

import math

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import quad

from tests.support import frames
from tests.support.frames import KANAI_TAJIMI, LOW_PASS, UNIFORM, WHITE, FloorModel, frame_file
from towerpier import transient
from towerpier.inputs.frame import load_frame

VARIANCES = "variance", "velocity_variance", "acceleration_variance"
AT_LEVEL = "crossing_rate", "peak_rate", "peak_density", "peak_share_above"


def roof(name="uniform", **request):
    return transient(name, **request).responses["floor-5"]


def rms(values):
    return np.sqrt([values[name] for name in VARIANCES]).ravel()


@pytest.mark.parametrize(
    ("name", "periods"),
    [
        ("uniform", [0.698071, 0.239149, 0.151705, 0.118093, 0.103540]),
        ("taper", [0.508675, 0.212883, 0.138268, 0.107026, 0.0896118]),
        ("step", [0.506957, 0.243759, 0.133273, 0.114715, 0.0892215]),
    ],
)
def test_the_stand_in_frames(name, periods):
    frame = load_frame(name)
    assert 2 * np.pi / frame.structure.modes().frequency == approx(periods, rel=1e-5)
    assert "stand-in, not the paper's" in frame.title


def test_v9_one_mass_in_white_noise(tmp_path):
    path = frame_file(tmp_path, structure={"period": 1, "damping": 0.05}, ground=WHITE)
    response = transient(path, times=[1.2]).responses["floor-1"]
    assert rms(response.from_rest)[:2] == approx([0.02549435, 0.1645589], rel=1e-5)
    assert response.from_rest["velocity_correlation"] == approx([0.0804211], rel=1e-5)
    assert response.stationary["bandwidth"] == approx(0.2456121, rel=1e-5)


def test_v10_the_moments_of_the_roof():
    values = roof(times=[0.5]).from_rest
    assert rms(values) == approx([0.01810377, 0.1740369, 2.001155], rel=1e-5)
    assert values["velocity_correlation"] == approx([0.1943481], rel=1e-5)


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("uniform", [0.03238335, 0.2951108, 3.031538]),
        ("taper", [0.02414004, 0.3002311, 4.094803]),
        ("step", [0.02588128, 0.3246916, 4.432177]),
    ],
)
def test_v11_the_stationary_roofs(name, expected):
    assert rms(roof(name, times=[1]).stationary) == approx(expected, rel=1e-5)


def test_v12_the_drifts_of_the_step_frame():
    responses = transient("step", responses=["drift"], times=[1]).responses.values()
    drifts = [1e3 * math.sqrt(response.stationary["variance"]) for response in responses]
    assert drifts == approx([5.681980, 5.029976, 3.929505, 7.612567, 4.272743], rel=1e-5)


def test_v13_the_covariance_between_two_times():
    request = {"responses": ["floor-5", "floor-1"], "times": [1]}
    forward = transient("uniform", between=[1.0, 0.7], **request).covariance
    backward = transient("uniform", between=[0.7, 1.0], **request).covariance
    assert [forward[0, 1], backward[1, 0]] == approx([-1.062379e-4] * 2, rel=1e-5)


@pytest.mark.parametrize(
    ("time", "level", "expected"),
    [
        pytest.param(0.1, 0.003, [3.977479, 1.660954, 97.7398, 0.05565083], id="V14"),
        pytest.param(0.5, 0.02, [1.058396, 1.829938, 26.62783, 0.4109242], id="V15"),
    ],
)
def test_v14_v15_crossings_and_peaks_from_rest(time, level, expected):
    values = roof(times=[time], level=level).from_rest
    assert [values[name][0] for name in AT_LEVEL] == approx(expected, rel=1e-5)


def test_v16_stationary_crossings_and_peaks():
    values = roof(times=[1], level=0.04).stationary
    expected = [0.6763577, 1.634926, 15.79909, 0.4137775]
    assert [values[name] for name in AT_LEVEL] == approx(expected, rel=1e-5)


def test_v17_v18_the_largest_value():
    response = roof(times=[10], level=0.08)
    values = response.stationary
    below = [1 - values[f"exceedance{rule}"] for rule in ("_poisson", "", "_vanmarcke")]
    assert values["bandwidth"] == approx(0.2062423, rel=1e-5)
    assert below == approx([0.2536544, 0.2455788, 0.5573886], rel=1e-5)
    assert 1 - response.from_rest["exceedance"] == approx([0.3368944], rel=1e-5)


def test_v18_by_simulation_shows_that_the_rule_overstates():
    """The reference is 0.617, from 40,000 records."""
    model = FloorModel(*UNIFORM, KANAI_TAJIMI)
    below = (model.largest(5, model.at_rest, 4000) <= 0.08).mean()
    assert below == approx(0.617, abs=3 * frames.sampling_error(0.617, 4000, 40_000))


@pytest.mark.parametrize(
    ("damping", "ratio", "poisson", "goto_kameda", "vanmarcke"),
    [
        (0.02, 2, "0.996", "0.997", "0.756"),
        (0.02, 3, "0.358", "0.361", "0.131"),
        (0.02, 4, "0.0133", "0.0134", "0.0052"),
        (0.05, 2, "0.995", "0.997", "0.882"),
        (0.05, 3, "0.358", "0.360", "0.187"),
        (0.05, 4, "0.0133", "0.0133", "0.0075"),
    ],
)
def test_the_rules_of_first_passage(tmp_path, damping, ratio, poisson, goto_kameda, vanmarcke):
    path = frame_file(tmp_path, structure={"period": 0.5, "damping": damping}, ground=LOW_PASS)
    deviation = math.sqrt(FloorModel(*frames.oscillator(0.5), LOW_PASS, damping).stationary[0, 0])
    values = transient(path, times=[10], level=ratio * deviation).responses["floor-1"].stationary
    for rule, digits in {"_poisson": poisson, "": goto_kameda, "_vanmarcke": vanmarcke}.items():
        assert f"{values[f'exceedance{rule}']:.{len(digits) - 2}f}" == digits


@pytest.mark.parametrize(
    ("ground", "limits"),
    [(WHITE, [3, 3, 5, 1]), (KANAI_TAJIMI, [5, 5, 7, 3]), (LOW_PASS, [7, 7, 9, 5])],
)
@pytest.mark.parametrize("name", ["uniform", "taper", "step"])
def test_which_moments_exist(name, ground, limits):
    """The spectral moment mₖ exists for k below the limit; the variances are m₀, m₂ and m₄."""
    responses = ["floor-5", "drift-1", "drift-3", "acceleration-5"]
    result = transient(name, {"ground": ground}, responses=responses, times=[1])
    for response, limit in zip(result.responses.values(), limits, strict=True):
        assert np.isfinite(rms(response.stationary)).tolist() == [k < limit for k in (0, 2, 4)]


@pytest.mark.parametrize("ground", [KANAI_TAJIMI, LOW_PASS])
def test_every_moment_that_is_given_has_its_digits_however_early(ground):
    times = np.geomspace(1e-5, 2, 28)
    values = roof(overrides={"ground": ground}, times=times).from_rest
    model = FloorModel(*UNIFORM, ground)
    moments = np.array([model.moments(5, time) for time in times])
    variances = np.diagonal(moments, axis1=1, axis2=2)
    correlation = moments / np.sqrt(variances[:, :, None] * variances[:, None, :])
    # The rate of all maxima is the rate at which ẋ falls through zero.
    falls = np.sqrt(variances[:, 2] / variances[:, 1] * (1 - correlation[:, 1, 2] ** 2))
    expected = dict(zip(VARIANCES, variances.T, strict=True)) | {
        "velocity_correlation": correlation[:, 0, 1],
        "acceleration_correlation": correlation[:, 0, 2],
        "velocity_acceleration_correlation": correlation[:, 1, 2],
        "peak_rate": falls / (2 * np.pi),
    }
    for name, reference in expected.items():
        given = np.isfinite(values[name])
        assert given[times > 0.05].all()
        assert values[name][given] == approx(reference[given], rel=1e-4, abs=0)
    assert np.isnan(values["variance"][0])


def test_the_absolute_acceleration_against_quadrature():
    m, c, k = frames.matrices(*UNIFORM)

    def moment(order):
        def integrand(omega):
            motion = np.linalg.solve(k - omega**2 * m + 1j * omega * c, m.diagonal())[-1]
            power = abs(1 + omega**2 * motion) ** 2 * frames.density(KANAI_TAJIMI, omega)
            return omega**order * power

        return sum(quad(integrand, *span, limit=200)[0] for span in [(0, 100), (100, np.inf)])

    m0, m1, m2 = map(moment, range(3))
    (response,) = transient("uniform", responses=["acceleration-5"], times=[1]).responses.values()
    found = [response.stationary[name] for name in (*VARIANCES[:2], "bandwidth")]
    assert found == approx([m0, m2, math.sqrt(1 - m1**2 / (m0 * m2))], rel=1e-6)
