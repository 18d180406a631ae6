"""Random graphs of DisCo layers behave as their flat texts do.

A random run of the layers is replayed in the flat text. The enabled actions must agree after each
step, and so must the states. SPECC_SEEDS says how many graphs to try.
"""
import os
import random
import re
import tempfile
from collections import Counter
from pathlib import Path

import harness
from layer_maker import LayerMaker

ENOUGH_FOR_COVERAGE = 8
SEEDS = range(int(os.environ.get("SPECC_SEEDS", 1 if harness.SANITIZE else ENOUGH_FOR_COVERAGE)))
FEATURES = ["hide", "inherit", "refined", "specialized", "rename", "combined", "module"]


def observations(path, steps):
    """What is enabled and what the state is, before each step and after the last."""
    commands = "".join(f":enabled\n:state\n:run 0\n{step}\n" for step in [*steps, ""])
    done = harness.specc_run(path, stdin=commands)
    seen = []
    for part in done.stdout.split("steps: 0\n"):
        lines = part.splitlines()
        cut_short = {line.split("(")[0] for line in lines if line.endswith("(...)")}
        seen.append(sorted(sorted(re.split(r"[:,] |[()]", line)) for line in lines
                           if line.split("(")[0] not in cut_short))
    return done.returncode, seen


def check_seed(seed, folder, coverage):
    layered, flat = folder / "layered.spec", folder / "flat.spec"
    text = LayerMaker(random.Random(seed), layered).specification()
    layered.write_text(text)
    flattened = harness.specc("flatten", layered)
    flat.write_text(flattened.stdout)
    run = harness.specc_run(layered, "--", "--steps", 25, "--trace", "--quiet")
    steps = [line for line in run.stdout.splitlines() if not line.startswith("--")]
    coverage.update(word for word in FEATURES if word in text)
    coverage["merged"] += flattened.stdout.count(" import ") < text.count(" import ")
    coverage["steps"] += len(steps)
    if flattened.returncode or run.returncode not in (0, 3):
        return f"{text}\n{flattened.stderr}{run.stderr}"
    if observations(layered, steps) != observations(flat, steps):
        return f"{text}\nbehaves unlike\n{flattened.stdout}"
    return None


def main():
    tap, coverage = harness.Tap(), Counter()
    with tempfile.TemporaryDirectory(prefix="specc-property-") as folder:
        for seed in SEEDS:
            tap.report(f"seed {seed}", check_seed(seed, Path(folder), coverage))
    if len(SEEDS) >= ENOUGH_FOR_COVERAGE:
        tap.equal("every feature occurs",
                  [word for word in [*FEATURES, "merged", "steps"] if not coverage[word]], [])
    tap.finish()


if __name__ == "__main__":
    main()
