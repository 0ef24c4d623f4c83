import pytest

from tests.support.manual import python_examples


def test_the_manuals_example_finds_what_it_says():
    outcome = python_examples("docs/drivers.md")["outcome"]
    # x + 4 y with x y >= 9 is least at x = 4 y = 6.
    assert outcome.objective == pytest.approx(12, rel=2e-5)
    assert [optimum.starts for optimum in outcome.optima] == [4]
