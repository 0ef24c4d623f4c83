"""Run the command line in this process."""

import contextlib
import io
import json
from dataclasses import dataclass

from towerpier.cli.app import run


@dataclass(frozen=True)
class Outcome:
    code: int
    stdout: str
    stderr: str

    @property
    def json(self):
        """Standard output, which must be strict JSON and nothing else."""

        def refuse(constant):
            raise AssertionError(f"{constant} is not JSON")

        assert self.stdout, f"exit {self.code} with no output: {self.stderr}"
        return json.loads(self.stdout, parse_constant=refuse)

    @property
    def error(self):
        """The one line of a run that was refused as bad input."""
        assert (self.code, self.stdout) == (2, ""), self
        (line,) = self.stderr.splitlines()
        return line


def run_cli(*arguments, app=None):
    """`run_cli("analyze", path, "--json")`. An unexpected exception reaches the test."""
    stdout, stderr = io.StringIO(), io.StringIO()
    with contextlib.redirect_stdout(stdout), contextlib.redirect_stderr(stderr):
        code = run([str(argument) for argument in arguments], app)
    return Outcome(code, stdout.getvalue(), stderr.getvalue())
