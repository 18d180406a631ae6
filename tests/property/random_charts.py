"""Random charts must be judged and must behave as the definitions say, however they are compiled.

  SPECC_SEEDS       how many charts to try
  SPECC_FIRST_SEED  the seed of the first
  SPECC_KEEP        a folder in which to leave SEED/, with the files of each that fails
"""
import os
import shutil
import tempfile
from collections import Counter
from pathlib import Path
from random import Random

import harness
from chart_comparison import (acceptance_fault, flattened_fault, program_fault, rejection_fault,
                              script)
from chart_driver import interface_fault
from chart_maker import random_chart, random_run
from chart_syntax import arc_text, chart_text

DEFAULT_SEEDS = 2 if harness.SANITIZE else 32
FIRST_SEED = int(os.environ.get("SPECC_FIRST_SEED", 1))
SEEDS = range(FIRST_SEED, FIRST_SEED + int(os.environ.get("SPECC_SEEDS", DEFAULT_SEEDS)))
FAULTY_ARCS = 4
# One chart in so many goes through each C interface, since the C compiler is slow.
INTERFACES = {"--firmware": 4, "--lib": 16}
COMPILER = ["sh", harness.TESTS / "sanitized-cc.sh"] if harness.SANITIZE else ["gcc", "-O1"]

# A handful of charts cannot be expected to have everything.
SEEDS_FOR_EVERYTHING = 32
EVERYTHING = ["arcs fire together", "concurrent destinations", "no destination",
              "a parent's own arc", "a region stays", "a region starts at its default", "history",
              "deep history", "equal outputs", "an event waits", "a timer fires",
              "timers are due together", "assertion", "out of range", "division by zero",
              "full queue", "composition", "constraint 1", "constraint 2", "constraint 3"]


def check_coverage(tap, coverage):
    title = "coverage: every kind of step, failure and rejection occurs"
    if len(SEEDS) < SEEDS_FOR_EVERYTHING:
        tap.skip(title, "too few seeds")
    else:
        tap.equal(title, [name for name in EVERYTHING if not coverage[name]], [])


def rejections_fault(maker, folder, coverage):
    for home, arc, broken in maker.faulty_arcs(FAULTY_ARCS):
        coverage.update(f"constraint {number}" for number in broken)
        place = maker.random.randint(0, len(home.items))
        home.items.insert(place, arc)
        path = folder / "faulty.spec"
        path.write_text(chart_text(maker.chart))
        fault = rejection_fault(maker.chart, broken, path)
        del home.items[place]
        if fault:
            return f"with this in {home.name}: {arc_text(arc, home)}\n{fault}"
    return None


def check_interfaces(tap, seed, random, chart, path):
    options = [option for option, period in INTERFACES.items() if seed % period == 0]
    run = list(random_run(random, chart, longest_line=1)) if options else None
    for option in options:
        title = f"seed {seed}: {option}"
        if shutil.which(COMPILER[0]):
            tap.report(title, interface_fault(chart, run, path, option, COMPILER))
        else:
            tap.skip(title, f"{COMPILER[0]} is not installed")


def check_seed(tap, seed, folder, coverage):
    random = Random(seed)
    maker = random_chart(random)
    chart = maker.chart
    run = list(random_run(random, chart, longest_line=3))
    for _, outcome in run:
        coverage.update(outcome.seen)
    coverage["composition"] += any(state.is_part for state in chart.root.children)
    path = folder / "chart.spec"
    path.write_text(chart_text(chart))
    path.with_suffix(".commands").write_text(script(run))
    tap.report(f"seed {seed}: accepted", acceptance_fault(chart, run, path))
    tap.report(f"seed {seed}: rejected with a faulty arc",
               rejections_fault(maker, folder, coverage))
    for title, options in (("optimised", []), ("-O0", ["-O0"])):
        tap.report(f"seed {seed}: {title}", program_fault(chart, run, path, options))
    tap.report(f"seed {seed}: flattened", flattened_fault(chart, run, path))
    check_interfaces(tap, seed, random, chart, path)


def main():
    tap, coverage = harness.Tap(), Counter()
    for seed in SEEDS:
        with tempfile.TemporaryDirectory(prefix="specc-property-") as folder:
            failures = tap.failures
            check_seed(tap, seed, Path(folder), coverage)
            if tap.failures > failures and "SPECC_KEEP" in os.environ:
                shutil.copytree(folder, Path(os.environ["SPECC_KEEP"], str(seed)),
                                dirs_exist_ok=True)
    check_coverage(tap, coverage)
    tap.finish()


if __name__ == "__main__":
    main()
