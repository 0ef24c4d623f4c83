"""Expected values come from frequency quadrature of the transfer function, or closed forms."""

import numpy as np
import pytest
from scipy.integrate import solve_ivp

from tests.support.bridges import EUROCODE, bridge
from towerpier.inputs.case.case import ground_motion, response_spectrum
from towerpier.mechanics.spectra.combination import modal_correlation
from towerpier.mechanics.vibration.covariance import FromRest, response_moments
from towerpier.mechanics.vibration.failure import ServiceLife, exposure_of
from towerpier.mechanics.vibration.ground_motion import (
    CloughPenzien,
    KanaiTajimi,
    WhiteNoise,
    estimated_power,
)
from towerpier.mechanics.vibration.linear_system import classical_damping, modal_system
from towerpier.mechanics.vibration.power_spectrum import TabulatedPower

FREQUENCY = np.array([4.0, 4.6, 30.0])
DAMPING = np.array([[0.3, 0.1, -0.05], [0.1, 0.8, 0.2], [-0.05, 0.2, 1.5]])
PARTICIPATION = np.array([1.0, -2.0, 0.5])
INFLUENCE = np.array([[1.0, 0.7, 0.2], [0.3, -1.0, 40.0]])
SYSTEM = modal_system(FREQUENCY, DAMPING, PARTICIPATION)
KANAI_TAJIMI = KanaiTajimi(1.8, 16.0, 15.6, 0.64).power_spectrum()
SPECTRA = {
    "white": WhiteNoise(0.003).power_spectrum(),
    "kanai-tajimi": KANAI_TAJIMI,
    "clough-penzien": CloughPenzien(1.8, 16.0, 15.6, 0.64, 1.5, 0.6).power_spectrum(),
    "critically damped": CloughPenzien(1.8, 16.0, 15.6, 1.0, 1.5, 1.0).power_spectrum(),
    "equal filters": CloughPenzien(1.8, 16.0, 5.0, 0.6, 5.0, 0.6).power_spectrum(),
    "table": TabulatedPower(np.array([0.0, 3, 4.3, 20, 200]), np.array([0.0, 2, 5, 1, 0])),
}


def moments_by_quadrature(spectrum):
    omega = np.geomspace(1e-4, 1e7, 60001)
    w = omega[:, None, None]
    dynamic = np.diag(FREQUENCY**2) - w**2 * np.eye(3) + 1j * w * DAMPING
    transfer = np.linalg.solve(dynamic, -PARTICIPATION[:, None])[..., 0] @ INFLUENCE.T
    power = np.abs(transfer.T) ** 2 * spectrum.density(omega) * omega
    return [np.trapezoid(power * omega**order, np.log(omega)) for order in range(3)]


def exposure(duration=16.0, **options):
    return exposure_of(
        FREQUENCY, DAMPING, PARTICIPATION, INFLUENCE, KANAI_TAJIMI, duration, **options
    )


@pytest.mark.parametrize("name", SPECTRA)
def test_spectral_moments_with_coupled_damping(name):
    zeroth, first = (
        response_moments(SPECTRA[name].state_moment(SYSTEM, order), FREQUENCY, INFLUENCE)
        for order in (0, 1)
    )
    computed = zeroth.variance, first.variance, zeroth.rate_variance
    np.testing.assert_allclose(computed, moments_by_quadrature(SPECTRA[name]), rtol=2e-5)


def test_densities_are_the_published_formulas():
    omega = np.array([0.5, 3.0, 15.0, 60.0])
    r, f = (omega / 15.6) ** 2, (omega / 1.5) ** 2
    kanai_tajimi = (1 + 4 * 0.64**2 * r) / ((1 - r) ** 2 + 4 * 0.64**2 * r)
    high_pass = f**2 / ((1 - f) ** 2 + 4 * 0.6**2 * f)
    for name, shape in ("kanai-tajimi", kanai_tajimi), ("clough-penzien", kanai_tajimi * high_pass):
        np.testing.assert_allclose(SPECTRA[name].density(omega), SPECTRA[name].level * shape)


def test_cqc_coefficients_are_the_correlations_under_white_noise():
    ratios = np.array([0.02, 0.1, 0.05])
    system = modal_system(FREQUENCY, classical_damping(FREQUENCY, ratios), np.ones(3))
    covariance = SPECTRA["white"].state_moment(system)[:3, :3]
    deviation = np.sqrt(np.diag(covariance))
    expected = covariance / np.outer(deviation, deviation)
    np.testing.assert_allclose(modal_correlation(FREQUENCY, ratios), expected, rtol=1e-9)


def test_build_up_from_rest_matches_an_integration_of_the_covariance_equation():
    start = FromRest.of(SYSTEM, KANAI_TAJIMI)
    matrix, inlet = start.driven
    source = np.pi * KANAI_TAJIMI.level * np.outer(inlet, inlet)

    def rate(_, flat):
        drift = matrix @ flat.reshape(8, 8)
        return (drift + drift.T + source).ravel()

    first = np.zeros((8, 8))
    first[6:, 6:] = start.stationary[6:, 6:]
    path = solve_ivp(rate, (0, 3), first.ravel(), t_eval=[1, 2, 3], rtol=1e-9, atol=1e-12)
    np.testing.assert_allclose(start.history(3.0, 3).reshape(3, -1), path.y.T, atol=1e-7)


LIFE = ServiceLife(np.array([2.0, 0.1]), np.array([1.0, 2.5]), np.array([10.0, 25.0]))


@pytest.mark.parametrize(
    "options",
    [{}, {"rule": "vanmarcke"}, {"from_rest": True}, {"duration": LIFE, "from_rest": True}],
)
@pytest.mark.parametrize("allowed", [1e-12, 1e-3, 0.3])
def test_the_level_has_the_allowed_probability(options, allowed):
    found = exposure(**options)
    np.testing.assert_allclose(found.probability(found.level(allowed)), allowed, rtol=1e-8)


def test_a_life_is_the_poisson_sum_of_its_classes():
    level = np.array([0.15, 0.2])
    hazard = 0
    for events, peak, duration in zip(*LIFE, strict=True):
        spectrum = KanaiTajimi(peak, duration, 15.6, 0.64).power_spectrum()
        one = exposure_of(FREQUENCY, DAMPING, PARTICIPATION, INFLUENCE, spectrum, duration)
        hazard = hazard + events * one.probability(level)
    assert hazard.min() > 1e-8
    np.testing.assert_allclose(exposure(LIFE).probability(level), -np.expm1(-hazard), rtol=1e-9)


@pytest.mark.parametrize("options", [{}, {"rule": "vanmarcke"}, {"from_rest": True}])
def test_few_crossings_give_a_level_of_one_deviation_and_no_margin_is_certain_failure(options):
    found = exposure(0.05, **options)
    np.testing.assert_allclose(found.level(0.9), found.deviation[0, -1])
    assert found.probability(np.array([0.0, -1.0])).tolist() == [1, 1]


def test_an_estimated_spectrum_recovers_the_level_of_white_noise():
    step = 0.01
    records = [(row, step) for row in np.random.default_rng(0).standard_normal((40, 4000))]
    estimate = estimated_power(records)
    # Unit variance spread evenly up to the Nyquist frequency π / step.
    np.testing.assert_allclose(estimate.density(np.array([8.0, 30, 100])), step / np.pi, rtol=0.1)


AASHTO = {"pga": "0.4 g", "ss": "1 g", "s1": "0.4 g", "damping_correction": "none"}


@pytest.mark.parametrize(
    "target",
    [
        *({"kind": "japan", "motion": "level-1", "ground_type": g} for g in ("I", "III")),
        {"kind": "japan", "motion": "level-2-type-1", "ground_type": "III"},
        {"kind": "japan", "motion": "level-2-type-2", "ground_type": "II"},
        *(EUROCODE | {"type": t, "ground_type": g} for t in (1, 2) for g in "AD"),
        *({"kind": "aashto", "site_class": site, **AASHTO} for site in "BE"),
    ],
)
def test_a_compatible_spectrum_meets_its_target_to_five_percent(target):
    case = bridge({"deterministic.spectrum": target, "probabilistic.psd": {"kind": "compatible"}})
    omega, periods = np.geomspace(0.3, 158, 6000), np.geomspace(0.1, 4, 41)
    own = 2 * np.pi / periods[:, None]
    gain = own**4 / ((own**2 - omega**2) ** 2 + (0.1 * own * omega) ** 2)
    power = gain * ground_motion(case).density(omega)
    m0, m2 = np.trapezoid(power, omega), np.trapezoid(power * omega**2, omega)
    root = np.sqrt(2 * np.log(16 * np.sqrt(m2 / m0) / np.pi))
    wanted = response_spectrum(case).acceleration(periods, np.full(41, 0.05))
    np.testing.assert_allclose(np.sqrt(m0) * (root + 0.5772 / root), wanted, rtol=0.05)
