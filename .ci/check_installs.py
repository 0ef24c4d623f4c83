"""Install from a wheel and from a git URL, outside the checkout, and use each as a user would."""

import json
import subprocess
import sys
import tempfile
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
PIP = "-m", "pip", "--quiet", "--disable-pip-version-check"
COMMANDS = [
    "optimize paper --starts 1",
    "optimize windy --starts 1",
    "map paper-sumt --points 20",
    "verify bridge --simulations 200",
    "transient uniform",
    "gust tower box",
]


def run(*command: object, cwd: Path) -> str:
    words = [str(word) for word in command]
    return subprocess.run(words, cwd=cwd, check=True, stdout=subprocess.PIPE, text=True).stdout


def check(source: str, folder: Path) -> None:
    venv.create(folder / "env", with_pip=True)
    python, towerpier = folder / "env/bin/python", folder / "env/bin/towerpier"
    run(python, *PIP, "install", source, cwd=folder)
    package = Path(run(python, "-c", "import towerpier as t; print(t.__file__)", cwd=folder)).parent
    assert package.is_relative_to(folder.resolve()) and (package / "py.typed").is_file()

    run(towerpier, "init", "bridge", "case.toml", cwd=folder)
    assert json.loads(run(towerpier, "optimize", "case.toml", "--json", cwd=folder))["feasible"]
    run(towerpier, "export", "case.toml", "--opensees", "model.py", cwd=folder)
    for number, command in enumerate(COMMANDS):
        run(
            towerpier, *command.split(), "--report", report := folder / f"{number}.html", cwd=folder
        )
        assert "<svg" in report.read_text(encoding="utf-8"), command
    print(f"works when installed from {source}")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        run(sys.executable, *PIP, "wheel", "--no-deps", "--wheel-dir", scratch, ROOT, cwd=ROOT)
        (wheel,) = Path(scratch).glob("*.whl")
        for name, source in {"wheel": str(wheel), "git": f"git+{ROOT.as_uri()}"}.items():
            (folder := Path(scratch, name)).mkdir()
            check(source, folder)
