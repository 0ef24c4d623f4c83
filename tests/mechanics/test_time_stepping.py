import numpy as np
import pytest
from scipy.integrate import solve_ivp
from scipy.linalg import block_diag

from towerpier.mechanics.time_stepping import Stepper, exact_step, peaks_from_rest, states


def test_a_free_mass_under_a_ramp_moves_by_t_cubed_over_six():
    times = np.arange(6) * 0.7
    step = exact_step(np.array([[0.0, 1.0], [0.0, 0.0]]), np.array([0.0, 1.0]), 0.7)
    expected = np.stack([times**3 / 6, times**2 / 2], axis=-1)
    np.testing.assert_allclose(list(states(step, times)), expected, rtol=1e-12)


def test_non_classical_damping_agrees_with_runge_kutta():
    stiffness, damping = np.array([[90.0, -30.0], [-30.0, 30.0]]), np.diag([3.0, 0.0])
    system = np.block([[np.zeros((2, 2)), np.eye(2)], [-stiffness, -damping]])
    load, start = np.array([0.0, 0.0, -1.0, -1.0]), np.array([0.01, 0.0, 0.0, 0.1])
    times, motions = np.arange(8) * 0.1, np.random.default_rng(1).normal(size=(2, 8))
    stepped = np.array(list(states(exact_step(system, load, 0.1), motions, start)))

    def rate(time, state):
        return system @ state + load * np.interp(time, times, motions[1])

    solved = solve_ivp(rate, (0, times[-1]), start, t_eval=times, rtol=1e-10, atol=1e-12)
    np.testing.assert_allclose(stepped[:, 1], solved.y.T, atol=1e-8)


def oscillator(omega, damping=0.0):
    """u'' + 2 ζ ω u' + ω² u = a, with the response u."""
    system = np.array([[0.0, 1.0], [-(omega**2), -2 * damping * omega]])
    return system, np.array([0.0, 1.0]), np.array([[1.0, 0.0]])


def test_blocks_equal_single_steps_on_the_interpolated_motion():
    system, load, outputs = oscillator(9.0, 0.05)
    random = np.random.default_rng(2)
    motions, start = random.normal(size=(9, 3)), random.normal(size=(2, 3))
    stepper = Stepper(system, load, outputs, 0.1, steps=4, substeps=5)
    found = np.concatenate([block[0] for block, _ in stepper.blocks(motions, start)])
    fine = np.array([np.interp(np.arange(41) / 5, np.arange(9), each) for each in motions.T])
    expected = np.array(list(states(exact_step(system, load, 0.02), fine, start.T)))
    np.testing.assert_allclose(found, expected[1:, :, 0], atol=1e-12)


def test_a_peak_between_samples_is_found():
    # A sudden constant load peaks at (1 + exp(−π ζ / √(1 − ζ²))) / ω², here half-way to a sample.
    omega, damping = 2 * np.pi / 0.1, 0.1
    (peak,) = peaks_from_rest(*oscillator(omega, damping), np.ones(30), 0.1)
    overshoot = np.exp(-np.pi * damping / np.sqrt(1 - damping**2))
    assert peak == pytest.approx((1 + overshoot) / omega**2, rel=1e-4)


def test_a_peak_after_the_end_is_found():
    # A triangular pulse of unit height and half-width h leaves the amplitude h sinc²(ω h / 2) / ω.
    (peak,) = peaks_from_rest(*oscillator(0.5), np.array([0.0, 1.0]), 0.02)
    assert peak == pytest.approx(0.02 * np.sinc(0.005 / np.pi) ** 2 / 0.5, rel=1e-6)


def test_a_beat_that_swells_many_cycles_after_the_end_is_found():
    # After an impulse I, u₁ − u₂ = I (sin ω₁t / ω₁ − sin ω₂t / ω₂), which peaks near t = 31 s.
    system = block_diag(oscillator(10.0)[0], oscillator(10.1)[0])
    load, outputs = np.array([0.0, 1.0, 0.0, 1.0]), np.array([[1.0, 0.0, -1.0, 0.0]])
    (peak,) = peaks_from_rest(system, load, outputs, np.array([0.0, 1.0]), 0.001)
    assert peak == pytest.approx(0.001 * (1 / 10 + 1 / 10.1), rel=2e-4)
