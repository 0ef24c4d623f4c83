"""Frames for tests, and a model of them in floor coordinates that shares no code with ours."""

import json
import math

import numpy as np
from scipy.linalg import eigh, expm, solve_continuous_lyapunov

# The example of Shiraki & Takaoka, with a structure of 0.5 s and a unit ground rms.
LOW_PASS = {"kind": "low-pass", "frequency": 10 * math.pi, "damping": 0.5, "rms": 1.0}
KANAI_TAJIMI = {"kind": "kanai-tajimi", "frequency": 5 * math.pi, "damping": 0.6, "rms": 1.0}
WHITE = {"kind": "white-noise", "two_sided_level": 0.01}
EXAMPLE = {
    "period": 0.5,
    "damping": 0.05,
    "ductility": 3,
    "reliability": 0.99,
    "life": 50,
    "rate": 0.02,
    "duration": 10,
    "ground_frequency": 10 * math.pi,
    "ground_damping": 0.5,
    "ground_rms": 1,
}
UNIFORM = np.full(5, 1e5), np.full(5, 1e8)


def frame_file(folder, **sections):
    path = folder / "frame.json"
    path.write_text(json.dumps(sections), encoding="utf-8")
    return path


def oscillator(period):
    """The mass and stiffness of a frame of one storey."""
    return np.ones(1), np.array([(2 * math.pi / period) ** 2])


def matrices(mass, stiffness, damping=0.05):
    """M, C and K."""
    above = stiffness[1:]
    k = np.diag(stiffness + np.append(above, 0)) - np.diag(above, 1) - np.diag(above, -1)
    squares, shapes = eigh(k, np.diag(mass))
    weighted = mass[:, None] * shapes
    return np.diag(mass), weighted * (2 * np.array(damping) * np.sqrt(squares)) @ weighted.T, k


def density(ground, omega):
    """One-sided, from the published forms."""
    w, z, variance = ground["frequency"], ground["damping"], ground["rms"] ** 2
    resonance = (w**2 - omega**2) ** 2 + (2 * z * w * omega) ** 2
    if ground["kind"] == "low-pass":
        return 4 * variance / math.pi * z * w**3 / resonance
    level = 4 * z * variance / (math.pi * w * (1 + 4 * z * z))
    return level * (w**4 + (2 * z * w * omega) ** 2) / resonance


class FloorModel:
    """The state is (y, ẏ, f, ḟ), where f is the displacement of the ground filter."""

    def __init__(self, mass, stiffness, ground, damping=0.05):
        n, (m, c, k) = len(mass), matrices(mass, stiffness, damping)
        w, z = ground["frequency"], ground["damping"]
        band = 2 * z * (ground["kind"] == "kanai-tajimi")
        self.matrix = a = np.zeros((2 * n + 2, 2 * n + 2))
        a[:n, n:-2] = np.eye(n)
        a[n:-2, :-2] = -np.linalg.solve(m, np.hstack([k, c]))
        a[n:-2, -2:] = -1, -band / w
        a[-2:, -2:] = [0, 1], [-w * w, -2 * z * w]
        variance = ground["rms"] ** 2 / (1 + band**2)
        self.noise = np.diag([0] * (2 * n + 1) + [4 * z * w**3 * variance])
        self.at_rest = np.diag([0] * (2 * n) + [variance, w * w * variance])
        self.stationary = solve_continuous_lyapunov(a, -self.noise)

    def step(self, time):
        """The transition and the added covariance of a short time (Van Loan 1978)."""
        a, n = self.matrix, len(self.matrix)
        both = expm(np.block([[-a, self.noise], [0 * a, a.T]]) * time)
        return both[n:, n:].T, both[n:, n:].T @ both[:n, n:]

    def moments(self, floor, time):
        """Of (x, ẋ, ẍ), by sums of positive terms, which keep their digits at early times."""
        (transition, added), covariance = self.step(time / 64), self.at_rest
        for _ in range(64):
            covariance = transition @ covariance @ transition.T + added
        rows = np.array([np.linalg.matrix_power(self.matrix, k)[floor - 1] for k in range(3)])
        return rows @ covariance @ rows.T

    def simulate(self, start, records, step, duration):
        """Yield the states of seeded records, whose covariance is exact at every step."""
        random, (transition, added) = np.random.default_rng(1), self.step(step)

        def root(covariance):
            values, vectors = np.linalg.eigh(covariance)
            return (vectors * np.sqrt(abs(values)))[:, values > 1e-14 * values.max()]

        first, kick = root(start), root(added)
        state = first @ random.standard_normal((first.shape[1], records))
        for _ in range(round(duration / step)):
            yield state
            state = transition @ state + kick @ random.standard_normal((kick.shape[1], records))

    def largest(self, floor, start, records):
        """The largest |x| of each record of 10 s."""
        peak = 0.0
        for state in self.simulate(start, records, 0.01, 10):
            peak = np.maximum(peak, abs(state[floor - 1]))
        return peak


def sampling_error(probability, *counts):
    """Of the difference between estimates from samples of these sizes."""
    return np.sqrt(probability * (1 - probability) * sum(1 / count for count in counts))
