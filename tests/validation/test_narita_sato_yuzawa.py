"""Narita, Sato & Yuzawa: the estimate of a deck's gust response, and Holmes's method.

"Printed" values are the paper's. The rest come from an independent implementation, for an invented
deck: the paper prints no inputs.
"""

from dataclasses import replace

import numpy as np
import pytest

from towerpier import gust_deck

SPECTRUM = "busch-panofsky"
DECKS = {
    "long": {},
    "short": {"deck.width": 37, "deck.span": 336, "deck.frequency": 0.35, "deck.mass": 20000},
}


def total(deck, **changes):
    return replace(deck, **changes).deviations(SPECTRUM).total


def model(name):
    return gust_deck("deck", DECKS[name]).inputs.build()


def exponent(deck, name, step=1e-4):
    up, down = (total(deck, **{name: getattr(deck, name) * np.exp(s)}) for s in (step, -step))
    return np.log(up / down) / (2 * step)


def test_estimate():
    expected = 0.0760217 * np.array([0.03, 0.045, 0.06]) / 0.045
    assert gust_deck("deck").estimate == pytest.approx(expected, rel=1e-4)


def test_holmes_method_with_each_spectrum():
    result = gust_deck("deck")
    assert result.damping == pytest.approx(0.039556, rel=1e-4)
    parts = 0.058368, 0.040990, 0.041553, 0.059482  # the last is the exact integral
    assert result.spectral[SPECTRUM] == pytest.approx(parts, rel=2e-4)
    assert result.spectral["panofsky-mccormick"].total == pytest.approx(0.065276, rel=2e-4)
    assert result.spectral["singer-busch-frizzola"].total == pytest.approx(0.060245, rel=2e-4)


@pytest.mark.parametrize(
    ("name", "damping", "deviation", "implied"),
    [("long", 0.039556, 0.058368, 0.0346), ("short", 0.026187, 0.021137, 0.0329)],
)
def test_the_implied_coefficient_is_in_the_printed_range(name, damping, deviation, implied):
    result = gust_deck("deck", DECKS[name])
    found = result.damping, result.spectral[SPECTRUM].total
    assert found == pytest.approx((damping, deviation), rel=2e-4)
    assert result.implied_coefficient(SPECTRUM) == pytest.approx(implied, abs=1e-4)
    assert not result.warnings


def test_admittance_dominates():
    assert total(model("long"), admittance="unity") == pytest.approx(0.099074, rel=2e-4)
    for name, rise, implied in ("long", 0.70, 0.059), ("short", 1.15, 0.071):
        deck = model(name)
        full = total(deck, admittance="unity")
        assert full / total(deck) - 1 == pytest.approx(rise, abs=0.01)
        assert full / deck.estimate(1.0) == pytest.approx(implied, abs=5e-4)


@pytest.mark.parametrize(
    ("name", "computed"),
    [
        ("long", (-2.21, -0.77, -0.38, 0.52, 2.21, 0.77, 1)),
        ("short", (-2.23, -0.84, -0.31, 0.57, 2.23, 0.84, 1)),
    ],
)
def test_sensitivities(name, computed):
    deck = model(name)
    names = "frequency", "mass", "span", "width", "speed", "lift_slope", "vertical_intensity"
    found = {each: exponent(deck, each) for each in names}
    assert list(found.values()) == pytest.approx(computed, abs=0.02)
    assert 2.1 < found["speed"] < 2.3  # printed
    # Dimensional analysis forces these, and so rules out the printed −2.0 for the frequency.
    assert found["frequency"] == pytest.approx(-found["speed"], abs=1e-6)
    assert found["lift_slope"] == pytest.approx(-found["mass"], abs=1e-6)


def test_secondary_inputs():
    """Printed: about 10% each for the first three, and 10 to 20% for the aerodynamic damping."""
    deck = model("long")
    base = total(deck)
    assert total(deck, mode_shape="clamped") / base == pytest.approx(1.10, abs=0.005)
    assert total(deck, damping=0.03) / base == pytest.approx(0.89, abs=0.005)
    assert deck.deviations("panofsky-mccormick").total / base == pytest.approx(1.12, abs=0.005)
    half, full = (total(deck, aerodynamic_damping_factor=share) for share in (0.5, 1.0))
    assert full / half == pytest.approx(0.85, abs=0.005)
