"""Typed ASMs with classes beside hand-written C with malloc, and the memory of dropped cycles."""
import statistics
import sys
from pathlib import Path

from machines import HERE, build, build_machine
from measure import best_of, table

# The number of steps and the operations in each. Garbage is reclaimed between steps.
JOBS = {"linked": (400, 50_000), "tree": (100, 50_000), "shapes": (100, 500_000)}
CYCLE_STEPS = (1_000_000, 10_000_000)


def compare_times(folder: Path) -> None:
    rows, ratios = [], []
    for name, (steps, size) in JOBS.items():
        commands = [build_machine(HERE / "objects" / f"{name}.spec", folder, "-O2"),
                    build(HERE / "objects" / f"{name}.c", folder / name)]
        ours, by_hand = best_of(commands, f"run({size})\n" * steps)
        if ours.output != by_hand.output:
            raise SystemExit(f"{name}: the results differ")
        ratios.append(ours.seconds / by_hand.seconds)
        rows.append([name, f"{ours.seconds:.2f} s", f"{by_hand.seconds:.2f} s", f"{ratios[-1]:.2f}",
                     f"{ours.kilobytes / by_hand.kilobytes:.2f}"])
    rows.append(["geometric mean", "", "", f"{statistics.geometric_mean(ratios):.2f}", ""])
    table(["Objects", "specc", "C", "Time / C's", "Memory / C's"], rows)


def compare_memory(folder: Path) -> None:
    command = build_machine(HERE / "objects" / "cycles.spec", folder, "-O2")
    runs = [best_of([command], f":run {steps}\n", 1)[0] for steps in CYCLE_STEPS]
    table(["Steps that drop a cycle", "Peak memory"],
          [[f"{steps:,}", f"{run.kilobytes} kB"] for steps, run in zip(CYCLE_STEPS, runs)])


if __name__ == "__main__":
    compare_times(Path(sys.argv[1]))
    compare_memory(Path(sys.argv[1]))
