"""The pages of the manual, and the examples in them."""

import re
import textwrap
from pathlib import Path

ROOT = Path(__file__).parents[2]
PAGES = sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/*.md")])
_EXAMPLE = re.compile(r"^ *```(\w+)\n(.*?)^ *```|`(towerpier [^`]*--plot [^`]*)`", re.S | re.M)


def read(page):
    return (ROOT / page).read_text(encoding="utf-8")


def examples(page):
    """The language and text of each fenced block, and of each command under a picture."""
    return [
        (language, textwrap.dedent(block)) if language else ("sh", command)
        for language, block, command in _EXAMPLE.findall(read(page))
    ]


def python_examples(page):
    """The names that the page's Python defines, run in order."""
    names = {"__name__": __name__}
    for language, text in examples(page):
        if language == "python":
            exec(text, names)
    return names
