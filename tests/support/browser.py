"""Open a report in headless Chromium."""

import os
import shutil
import subprocess
import tempfile
from pathlib import Path

import pytest

_NAMES = ("chromium", "chromium-browser", "google-chrome", "chrome")
_FLAGS = (
    "--headless",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--hide-scrollbars",
    "--no-pdf-header-footer",
)


def open_in_browser(path, *, screenshot=None, pdf=None, size=(1000, 3000)):
    """The DOM that Chromium builds from an HTML file. It can also save a PNG and a printed PDF."""
    browser = next(filter(None, map(shutil.which, _NAMES)), None)
    if browser is None:
        give_up = pytest.fail if os.environ.get("CI") == "true" else pytest.skip
        give_up("Chromium is not on PATH")
    flags = [*_FLAGS, "--dump-dom", f"--window-size={size[0]},{size[1]}"]
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        flags.append("--no-sandbox")  # Chromium does not start as root otherwise
    if screenshot:
        flags.append(f"--screenshot={screenshot}")
    if pdf:
        flags.append(f"--print-to-pdf={pdf}")
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as profile:
        command = [browser, *flags, f"--user-data-dir={profile}", Path(path).resolve().as_uri()]
        done = subprocess.run(command, capture_output=True, encoding="utf-8", timeout=120)
    assert done.returncode == 0 and "</html>" in done.stdout, done.stderr
    return done.stdout
