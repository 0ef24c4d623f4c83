"""The HTML and plot renderers, and the functions that a notebook calls."""

import re
import tomllib
import warnings
from html.parser import HTMLParser
from pathlib import Path

import matplotlib
import pytest

from tests.support.browser import open_in_browser
from tests.support.pages import HOSTILE, Sample, install_presenter, sample_page
from towerpier import reporting
from towerpier.reporting.render.plots import to_files
from towerpier.version import __version__


class Dom(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.elements, self.texts = [], []
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.elements.append((tag, dict(attributes)))

    def handle_data(self, text):
        self.texts.append((self.lasttag, text))

    def values(self, *names):
        return [found[name] for _, found in self.elements for name in names if name in found]


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    path = tmp_path_factory.mktemp("report") / "report.html"
    with pytest.MonkeyPatch.context() as monkeypatch:
        install_presenter(monkeypatch)
        reporting.write_report(Sample(HOSTILE), path)
    return path


def test_report_is_self_contained_with_unique_ids(report):
    dom = Dom(report.read_text("utf-8"))
    ids = dom.values("id")
    links = dom.values("src", "href", "xlink:href", "clip-path")
    assert len(ids) == len(set(ids))
    assert links
    assert {re.fullmatch(r"(?:url\()?#([^)]+)\)?", link)[1] for link in links} <= set(ids)


def test_report_in_a_browser_keeps_text_as_text(report):
    dom = Dom(open_in_browser(report))
    tags, shown = [tag for tag, _ in dom.elements], HOSTILE.replace("\x1b", " ")
    assert (tags.count("script"), tags.count("svg")) == (0, 2)
    assert {"h1", "td", "dd", "text"} <= {tag for tag, text in dom.texts if text == shown}
    assert dom.values("id")[:2] == ["verdict", "warnings"]
    inputs = next(text for tag, text in dom.texts if tag == "pre")
    assert tomllib.loads(inputs) == sample_page(HOSTILE).inputs
    assert ("footer", f"Computed by towerpier {__version__}") in dom.texts


@pytest.mark.parametrize(
    ("name", "start"), [("a.png", b"\x89PNG"), ("a.svg", "<?xml"), ("a.PDF", b"%PDF")]
)
def test_plots_are_reproducible_silent_and_leave_no_state(name, start):
    plots, settings = sample_page(HOSTILE).plots[:1], matplotlib.rcParams.copy()
    with warnings.catch_warnings():
        warnings.simplefilter("error", UserWarning)
        first = to_files(plots, Path(name))
    assert first[Path(name)].startswith(start)
    assert first == to_files(plots, Path(name))
    assert dict.items(matplotlib.rcParams) == dict.items(settings)


def test_figures_for_a_notebook_have_readable_logarithmic_ticks(monkeypatch):
    install_presenter(monkeypatch)
    figure = reporting.figures(Sample())["Spectra"]
    assert {"0.01", "1", "100"} <= {label.get_text() for label in figure.axes[0].get_xticklabels()}
    assert figure._repr_png_().startswith(b"\x89PNG")


def test_show_refuses_what_is_no_result():
    with pytest.raises(TypeError, match="not dict"):
        reporting.show({})
