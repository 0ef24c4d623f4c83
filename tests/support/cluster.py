"""A real Dask scheduler and its workers, each a process of its own, on loopback only."""

import json
import os
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

_ROOT = Path(__file__).parents[2]
_LOOPBACK = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")


@dataclass(frozen=True)
class Cluster:
    address: str
    scheduler: subprocess.Popen
    workers: list[subprocess.Popen]

    def end_worker(self, index=0):
        """End a worker without warning, as a machine that fails would."""
        _end(self.workers[index])

    def end_scheduler(self):
        _end(self.scheduler)


@contextmanager
def dask_cluster(workers=2):
    """Yield a `Cluster` once all its workers have joined. They can import `tests.support`."""
    from distributed import Client

    processes = []
    with tempfile.TemporaryDirectory() as folder, Path(folder, "log").open("w") as log:

        def start(role, *flags):
            command = [sys.executable, "-m", f"distributed.cli.dask_{role}", *flags, *_LOOPBACK]
            environment = {**os.environ, "PYTHONPATH": str(_ROOT), "TMPDIR": folder}
            processes.append(
                subprocess.Popen(command, cwd=folder, env=environment, stdout=log, stderr=log)
            )

        try:
            card = Path(folder, "scheduler.json")
            start("scheduler", "--port", "0", "--scheduler-file", card)
            for _ in range(workers):
                start("worker", "--scheduler-file", card, "--nthreads", "1", "--no-nanny")
            address = _await_address(card, processes[0], Path(log.name))
            if workers:
                with Client(address, set_as_default=False) as client:
                    client.wait_for_workers(workers, timeout=120)
            yield Cluster(address, processes[0], processes[1:])
        finally:
            for process in processes:
                _end(process)


def _await_address(card, scheduler, log):
    deadline = time.monotonic() + 120
    while scheduler.poll() is None and time.monotonic() < deadline:
        try:
            return json.loads(card.read_text())["address"]
        except (FileNotFoundError, json.JSONDecodeError):
            time.sleep(0.05)
    raise RuntimeError(f"the scheduler did not start:\n{log.read_text()}")


def _end(process):
    process.kill()
    process.wait()
