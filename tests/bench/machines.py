"""Typed ASMs beside the same jobs in hand-written C."""
import os
import statistics
import subprocess
import sys
from pathlib import Path

from measure import best_of, table

HERE = Path(__file__).resolve().parent
SPECC = os.environ["SPECC"]
CC = os.environ.get("CC", "cc").split()

# The size for the comparison with C, and a smaller one that -O0 finishes in a few seconds.
JOBS = {"life": (1000, 20), "sieve": (100_000_000, 3_000_000),
        "registers": (300_000, 20_000), "symbols": (20_000_000, 3_000_000)}


def build(source: Path, binary: Path) -> list:
    subprocess.run([*CC, "-O2", source, "-o", binary], check=True)
    return [binary]


def build_machine(spec: Path, folder: Path, level: str) -> list:
    source = folder / f"{spec.stem}{level}.c"
    subprocess.run([SPECC, spec, level, "-o", source], check=True)
    return build(source, source.with_suffix(""))


def compare(name: str, commands: list, size: int, rounds: int = 0) -> list:
    runs = best_of(commands, f"run({size})\n", rounds)
    if len({run.output for run in runs}) != 1:
        raise SystemExit(f"{name}: the results differ: {[run.output for run in runs]}")
    return runs


def main(folder: Path, names: list) -> None:
    rows, ratios = [], []
    for name in names or JOBS:
        size, small_size = JOBS[name]
        spec = HERE / f"{name}.spec"
        optimised = build_machine(spec, folder, "-O2")
        ours, by_hand = compare(name, [optimised, build(HERE / f"{name}.c", folder / name)], size)
        fast, slow = compare(name, [optimised, build_machine(spec, folder, "-O0")], small_size, 2)
        ratios.append(ours.seconds / by_hand.seconds)
        rows.append([name, f"{ours.seconds:.2f} s", f"{by_hand.seconds:.2f} s", f"{ratios[-1]:.2f}",
                     f"{ours.kilobytes / by_hand.kilobytes:.2f}",
                     f"{slow.seconds / fast.seconds:.0f}"])
    rows.append(["geometric mean", "", "", f"{statistics.geometric_mean(ratios):.2f}", "", ""])
    table(["Machine", "specc", "C", "Time / C's", "Memory / C's", "Gain over -O0"], rows)


if __name__ == "__main__":
    main(Path(sys.argv[1]), sys.argv[2:])
