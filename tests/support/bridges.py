"""Cases that several tests share."""

import numpy as np

import towerpier

TF = 9806.65  # N in a tonne-force

EUROCODE = {"kind": "eurocode-8", "type": 1, "ground_type": "B", "reference_acceleration": "0.1 g"}
WHITE_NOISE = {"kind": "white-noise", "two_sided_level": 0.003}
SERVICE_LIFE = {
    "years": 100,
    "classes": [
        {"annual_rate": 0.02, "peak_acceleration": 1.2, "duration": 10},
        {"annual_rate": 0.002, "peak_acceleration": 2.0, "duration": 20},
    ],
}


def paper(values=None):
    return towerpier.load_case("paper", values)


def bridge(values=None):
    return towerpier.load_case("bridge", values)


def designed(inertia, width, modulus_in_tf=30e4):
    """Values that put a design on a ground."""
    return {
        "design.inertia": inertia,
        "design.pier_width": width,
        "ground.elastic_modulus": modulus_in_tf * TF,
    }


def random_bridge(seed):
    """Towers of 60 to 350 m, piers of 10 to 90 m, three decades of ground, any cable spring.

    It states no design, no bounds and no counts, so the program must choose them all.
    """
    random = np.random.default_rng(seed)
    height, pier_height = random.uniform(60, 350), random.uniform(10, 90)
    size = height / 186
    return bridge(
        {
            "tower.height": height,
            "tower.cable_load": 284e6 * size**1.5 * random.uniform(0.5, 1.5),
            "tower.cable_stiffness": [0.0, 2e6, 1e8][seed % 3],
            "tower.profile": str(random.choice(["uniform", "linear", "lower-taper"])),
            "pier.height": pier_height,
            "pier.length": 50 * size**0.5,
            "ground.model": str(random.choice(["subgrade", "half-space"])),
            "ground.elastic_modulus": 10 ** random.uniform(8, 11),
            "deterministic.pier_displacement": 0.12,
            "probabilistic.pier_displacement": 0.25,
            "design": None,
        }
    )
