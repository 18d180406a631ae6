"""specc explore beside Spin and Rumur, on twins of the same models.

Beside the peers each tool runs once. For one thread beside two, the fastest of several runs counts.
"""
import os
import re
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

from measure import ROUNDS, table

MODELS = Path(__file__).resolve().parent / "explore"
SPECC = str(Path(os.environ["SPECC"]).resolve())
# The size, and a bound on the depth of Spin's search.
SIZES = {"philosophers": (12, 4_000_000), "filter": (6, 4_000_000), "twophase": (9, 10_000),
         "pipeline": (4, 6_000_000), "server": (8, 3_000_000)}


@dataclass
class Search:
    seconds: float
    bytes_a_state: float
    states: int


def search(script: str, folder: Path, count_pattern: str) -> Search:
    """The script ends by replacing itself with the search, whose peak memory is then its own."""
    with tempfile.TemporaryDirectory() as cache, tempfile.TemporaryFile("w+") as output:
        start = time.perf_counter()
        process = subprocess.Popen(["sh", "-ec", script], cwd=folder, stdout=output, stderr=output,
                                   env=dict(os.environ, XDG_CACHE_HOME=cache))
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        output.seek(0)
        text = output.read()
    count = re.search(count_pattern, text)
    if status != 0 or not count or "too small" in text:
        raise SystemExit(f"{script} failed: {text[-2000:]}")
    return Search(seconds, usage.ru_maxrss * 1024 / int(count[1]), int(count[1]))


def ours(name: str, threads: int, folder: Path) -> tuple:
    """With the compilation, and again without."""
    command = f"'{SPECC}' explore '{MODELS / name}.spec' --threads {threads} -- n={SIZES[name][0]}"
    with tempfile.TemporaryDirectory() as cache:
        script = f"XDG_CACHE_HOME='{cache}' exec {command}"
        return search(script, folder, r"states: (\d+)"), search(script, folder, r"states: (\d+)")


def spin(name: str, folder: Path) -> Search:
    size, depth = SIZES[name]
    shutil.copy(MODELS / f"{name}.pml", folder)
    shutil.copy(MODELS / "each.inc", folder)
    return search(f"spin -DN={size} -a {name}.pml; "
                  "cc -O2 -w -DSAFETY -DNOREDUCE -DNOFAIR pan.c -o pan; "
                  f"exec ./pan -n -E -m{depth} -w24", folder, r"(\d+) states, stored")


def rumur(name: str, folder: Path) -> Search:
    text = re.sub(r"const N: \d+", f"const N: {SIZES[name][0]}", (MODELS / f"{name}.m").read_text())
    (folder / "twin.m").write_text(text)
    return search("rumur --threads 1 --deadlock-detection off -o twin.c twin.m; "
                  "cc -O3 -march=native -mcx16 twin.c -o twin -lpthread; exec ./twin",
                  folder, r"(\d+) states, \d+ rules fired")


def main(folder: Path) -> None:
    if not (shutil.which("spin") and shutil.which("rumur")):
        print("Exploring is not measured: it needs spin and rumur.\n")
        return
    rows, ratios = [], []
    for name in sys.argv[2:] or SIZES:
        rounds = [(*ours(name, 1, folder), *ours(name, 2, folder)) for _ in range(ROUNDS)]
        one, one_built, two, _ = rounds[0]
        best = [min(run.seconds for run in runs) for runs in zip(*rounds)]
        peers = spin(name, folder), rumur(name, folder)
        if any(other.states != one.states for other in (two, *peers)):
            raise SystemExit(f"{name}: the counts differ")
        ratios.append([peer.seconds / one.seconds for peer in peers])
        rows.append([f"{name} {SIZES[name][0]}", f"{one.states:,}", f"{one.seconds:.1f} s",
                     *(f"{ratio:.1f}" for ratio in ratios[-1]),
                     f"{best[0] / best[2]:.2f}, {best[1] / best[3]:.2f}",
                     f"{one_built.bytes_a_state:.0f}, {peers[1].bytes_a_state:.0f}"])
    means = [f"{statistics.geometric_mean(column):.1f}" for column in zip(*ratios)]
    table(["Model", "States", "specc, one thread", "Spin / specc", "Rumur / specc",
           "One thread / two: with compiling, without", "Bytes a state: specc, Rumur"],
          [*rows, ["geometric mean", "", "", *means, "", ""]])


if __name__ == "__main__":
    main(Path(sys.argv[1]))
