import re
from pathlib import Path

import pytest


def test_the_manuals_example_finds_what_it_says():
    page = (Path(__file__).parents[2] / "docs" / "drivers.md").read_text(encoding="utf-8")
    names = {}
    exec(re.findall(r"```python\n(.*?)```", page, re.DOTALL)[0], names)
    # x + 4 y with x y >= 9 is least at x = 4 y = 6.
    assert names["outcome"].objective == pytest.approx(12, rel=2e-5)
    assert [optimum.starts for optimum in names["outcome"].optima] == [4]
