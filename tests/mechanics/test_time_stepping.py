import numpy as np
from scipy.integrate import solve_ivp

from towerpier.mechanics.time_stepping import exact_step, states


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
