"""A tower's gust response by brute force, written from the equations and not from the program."""

import numpy as np
from scipy.interpolate import CubicSpline


def brute_force(response, cross_terms=False, points=300):
    """Deviations of the moment and its rate at each node, by plain sums over height and frequency.

    Only the modes and their damping come from `response`, whose drag width must be uniform.
    """
    beam, storm = response.beam, response.storm
    fractions, step = (np.arange(points) + 0.5) / points, beam.height / points
    z = response.base_elevation + beam.height * fractions
    alpha, speed = storm.profile_exponent, storm.speed
    drag = storm.air_density * np.mean(response.drag_width) * speed * (z / 10) ** alpha
    beta = 1.169e-3 * alpha * speed / storm.surface_drag**0.5 * (z / 10) ** (4 * alpha - 1)
    forces = step * drag[:, None] * (beam.mesh.interpolation(fractions) @ response.shapes)

    def force_spectra(f):
        spectrum = (
            0.476 * 6 * storm.surface_drag * speed**2 / beta / (1 + (f / beta) ** 2) ** (5 / 6)
        )
        if storm.exponential_decay:
            coherence = np.exp(-storm.exponential_decay * f * abs(z - z[:, None]) / speed)
        else:
            coherence = np.exp(-storm.panofsky_singer_decay * abs(np.cbrt(z) - np.cbrt(z)[:, None]))
        loads = forces * np.sqrt(spectrum)[:, None]
        return loads.T @ coherence @ loads

    # The forces' spectra are smooth, so they are interpolated to the fine grid of frequencies.
    coarse, f = np.geomspace(1e-6, 300, 60), np.geomspace(1e-6, 300, 20_000)
    scale = (1 + (coarse / 0.02) ** 2), (1 + (f / 0.02) ** 2)
    table = np.array([force_spectra(each) for each in coarse]) * scale[0][:, None, None]
    spectra = CubicSpline(np.log(coarse), table)(np.log(f)) / scale[1][:, None, None]
    natural, omega = np.sqrt(response.eigenvalues), 2 * np.pi * f[:, None]
    gain = 1 / (natural**2 - omega**2 + 2j * response.damping * natural * omega)
    modal = (gain[:, :, None] * gain[:, None, :].conj()).real * spectra
    if not cross_terms:
        modal = modal * np.eye(len(natural))
    moments = beam.modal_moments(response.shapes, response.eigenvalues)
    covariances = (np.trapezoid(modal * omega[..., None] ** n, f, axis=0) for n in (0, 2))
    return [np.sqrt(((moments @ each) * moments).sum(-1)) for each in covariances]
