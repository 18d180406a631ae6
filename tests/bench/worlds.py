"""A step of DisCo's scheduler in a small world and a large one, beside a simulation in C."""
import sys
from pathlib import Path

from machines import HERE, build, build_machine
from measure import best_of, table

MODELS = ["table", "ring", "queues"]
SIZES = (100, 10_000)
STEPS = 10_000_000


def compare(name: str, folder: Path) -> list:
    programs = [build_machine(HERE / "worlds" / f"{name}.spec", folder, "-O2"),
                build(HERE / "worlds" / f"{name}.c", folder / name)]
    runs = best_of([[*program, f"objects={size}", "--steps", STEPS, "--quiet"]
                    for program in programs for size in SIZES])
    if any(run.output != f"steps: {STEPS}\n" for run in runs):
        raise SystemExit(f"{name}: a run has ended early: {[run.output for run in runs]}")
    small, large, small_by_hand, large_by_hand = (run.seconds / STEPS * 1e9 for run in runs)
    return [name, f"{small:.0f} ns", f"{large:.0f} ns", f"{large / small:.2f}",
            f"{small / small_by_hand:.2f}", f"{large / large_by_hand:.2f}"]


if __name__ == "__main__":
    table(["World", *(f"Step among {size:,}" for size in SIZES), "Large / small",
           *(f"Time / C's, {size:,}" for size in SIZES)],
          [compare(name, Path(sys.argv[1])) for name in MODELS])
