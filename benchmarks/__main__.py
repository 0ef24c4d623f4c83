"""Runs both sides in turn on one thread, checks that they agree, and prints medians and ratios."""

import os

# Before NumPy loads.
os.environ["OPENBLAS_NUM_THREADS"] = os.environ["OMP_NUM_THREADS"] = "1"

import platform
import statistics
import subprocess
import sys
import time
from importlib.metadata import version

import numpy as np

import towerpier
from benchmarks import opensees_peer as peer

TF = 9806.65
AGREEMENT = 1e-3
PAPER = towerpier.load_case("paper")
FREE = PAPER.with_values({"tower.profile": "free", "tower.stations": 19})


def in_turn(*works, repeats=15):
    """The median seconds and the last result of each, alternating so that drift hits all alike."""
    times, results = [[] for _ in works], [work() for work in works]  # once to warm the imports
    for _ in range(repeats):
        for index, work in enumerate(works):
            began = time.perf_counter()
            results[index] = work()
            times[index].append(time.perf_counter() - began)
    return [statistics.median(each) for each in times], results


def row(work, *cells):
    print("|", work, "|", " | ".join(cells), "|", flush=True)


def seconds(value):
    for unit, size in ("s", 1), ("ms", 1e-3), ("µs", 1e-6):
        if value >= size:
            return f"{value / size:.3g} {unit}"
    return f"{value:.3g} s"


def verdict(target, met):
    return f"{target}: {'met' if met else 'MISSED'}"


def agree(work, ours, theirs):
    if not np.allclose(ours, theirs, rtol=AGREEMENT, atol=0):
        sys.exit(f"{work}: the two sides disagree: {ours} against {theirs}")


def race(work, case, stations, start, target, repeats, **options):
    (ours, theirs), (best, (cost, analyses)) = in_turn(
        lambda: towerpier.optimize(case, starts=1),
        lambda: peer.optimize(stations, start, 40.0, **options),
        repeats=repeats,
    )
    agree(work, best.cost / TF, cost)
    row(
        work,
        f"{seconds(ours)}, {best.optimizer.analyses} analyses",
        f"{seconds(theirs)}, {analyses:,} analyses",
        f"{theirs / ours:.1f}",
        verdict(target, theirs / ours >= target) if target else "none",
    )


def against_the_peer():
    print("| Work | towerpier | Peer | Times faster | Target |\n|---|---|---|---|---|")
    race("optimum, 3 variables", PAPER, [0, 1 / 3], [20, 10], 2, 15)
    start = np.linspace(20, 10, 19)
    race("optimum, 19 stations", FREE, peer.NODES, start, 15, 5)
    race("the same, peer's variables scaled", FREE, peer.NODES, start, None, 5, scaled=True)

    inertia = np.interp(peer.NODES, [0, 1 / 3], [39.43, 7.8])
    (ours, theirs), _ = in_turn(
        lambda: towerpier.design_map(PAPER, points=200, sumt=False, jobs=1),
        lambda: [peer.analyze(inertia, width) for width in np.linspace(15, 50, 200)],
        repeats=5,
    )
    ours, theirs = ours / 200**2, theirs / 200
    ratio = theirs / ours
    row(
        "200 × 200 map, a design",
        seconds(ours),
        seconds(theirs),
        f"{ratio:.1f}",
        verdict(30, ratio >= 30),
    )


def command(*arguments, status=0):
    def run():
        done = subprocess.run([sys.executable, "-m", "towerpier", *arguments], capture_output=True)
        assert done.returncode == status, done.stderr

    return run


def ratio_row(work, first, second, target, met, repeats=9):
    (a, b), _ = in_turn(first, second, repeats=repeats)
    row(work, f"{seconds(a)} / {seconds(b)} = {a / b:.2f}", verdict(target, met(a / b)))


def time_row(work, run, limit, repeats=7):
    (taken,), _ = in_turn(run, repeats=repeats)
    row(work, seconds(taken), verdict(f"{limit} s", taken <= limit))


def against_itself():
    print("\n| Work | Measured | Target |\n|---|---|---|")
    exact = PAPER.with_values({"probabilistic.combination": "exact"})
    fine = PAPER.with_values({"analysis.elements": 180})
    bridge = towerpier.load_case("bridge")

    def once(case, formulation=None):
        return lambda: towerpier.optimize(case, formulation, starts=1)

    def sweep(jobs):
        moduli = {"ground.elastic_modulus": np.geomspace(1e9, 3e10, 40).tolist()}
        return lambda: towerpier.sweep(PAPER, moduli, jobs=jobs)

    pairs = once(exact, "probabilistic"), once(PAPER)
    ratio_row("`exact` over deterministic optimum", *pairs, "at most 3", lambda r: r <= 3)
    ratio_row("180 over 18 elements", once(fine), once(PAPER), "at most 30", lambda r: r <= 30)
    ratio_row("40-point sweep, one core over two", sweep(1), sweep(2), 1.7, lambda r: r >= 1.7, 3)
    time_row("default multi-start, `paper`", lambda: towerpier.optimize(PAPER), 1)
    time_row(
        "the same, `bridge`, probabilistic", lambda: towerpier.optimize(bridge, "probabilistic"), 1
    )
    time_row("`towerpier --help`", command("--help"), 1)
    time_row("a rejected case", command("optimize", "paper", "--set", "tower.hight=1", status=2), 1)
    time_row("`towerpier reproduce`", command("reproduce"), 30, 1)
    simulate = "verify", "bridge", "--simulations", "100000"
    time_row("`verify`, 100,000 motions of 16 s", command(*simulate), 60, 1)


if __name__ == "__main__":
    packages = ", ".join(f"{p} {version(p)}" for p in ("numpy", "scipy", "openmdao", "openseespy"))
    print(f"Python {platform.python_version()}, {packages}; {os.cpu_count()} cores\n")
    against_the_peer()
    against_itself()
