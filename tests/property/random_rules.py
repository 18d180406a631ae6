"""Random machines must behave as the definitions say, both optimised and with -O0.

  SPECC_SEEDS       how many machines to try
  SPECC_FIRST_SEED  the seed of the first
  SPECC_KEEP        a folder in which to leave SEED.spec and SEED.commands for each that fails
"""
import os
import shutil
import tempfile
from collections import Counter
from pathlib import Path
from random import Random

import harness
from comparison import program_fault, script
from machine_maker import COMMANDS, random_machine, random_run
from rule_meaning import CLASH
from syntax import FORMS, SPECIAL, machine_text

DEFAULT_SEEDS = 4 if harness.SANITIZE else 24
FIRST_SEED = int(os.environ.get("SPECC_FIRST_SEED", 1))
SEEDS = range(FIRST_SEED, FIRST_SEED + int(os.environ.get("SPECC_SEEDS", DEFAULT_SEEDS)))
# gcc takes seconds over each machine, and sanitizers add nothing to this check.
STRICT_SEEDS = [] if harness.SANITIZE else SEEDS[:2]
COMPILERS = [["gcc", "-O2"], ["tcc"]]

# Of all the commands that are drawn.
LEAST_SHARES = {"settled": 0.85, "changes the state": 0.25, CLASH: 0.03, "fails otherwise": 0.08,
                "succeeds with equal updates": 0.02, "fails after many updates": 0.005}
# A handful of machines cannot be expected to have everything.
SEEDS_FOR_EVERYTHING = 20
REASONS = ["overflow", "division by zero", "out of range", "invariant", "outside the domain",
           "undefined location", "undefined range"]
PATTERNS = ["successor", "first_rest"]


def tally(coverage, run):
    state = {}
    for _, outcome in run:
        coverage["settled"] += 1
        if outcome.failure:
            coverage[outcome.failure] += 1
            coverage["fails otherwise"] += outcome.failure != CLASH
            coverage["fails after many updates"] += outcome.seen["update"] >= 40
        else:
            coverage.update(outcome.seen.keys())
            coverage["changes the state"] += outcome.state != state
            coverage["succeeds with equal updates"] += outcome.seen["equal updates"] > 0
        state = outcome.state


def check_coverage(tap, coverage):
    for name, least in LEAST_SHARES.items():
        share = coverage[name] / (COMMANDS * len(SEEDS))
        tap.report(f"coverage: {name}, {share:.1%}",
                   None if share >= least else f"wanted at least {least:.1%}")
    wanted = [name for name in [*FORMS, *SPECIAL, *REASONS] if name not in PATTERNS]
    title = "coverage: every form succeeds and every reason to fail occurs"
    if len(SEEDS) < SEEDS_FOR_EVERYTHING:
        tap.skip(title, "too few seeds")
    else:
        tap.equal(title, [name for name in wanted if not coverage[name]], [])


def check_warnings(tap, seed, path):
    source = path.with_suffix(".c")
    made = harness.specc("-w", path, "-o", source)
    for compiler in COMPILERS:
        title = f"seed {seed}: no warning from {compiler[0]}"
        if not shutil.which(compiler[0]):
            tap.skip(title, "not installed")
            continue
        done = made if made.returncode else harness.call(
            [*compiler, *harness.STRICT, "-c", source, "-o", path.with_suffix(".o")])
        tap.report(title, done.stderr[:2000] if done.returncode or done.stderr else None)


def keep(path, run):
    if "SPECC_KEEP" in os.environ:
        Path(shutil.copy(path, os.environ["SPECC_KEEP"])).with_suffix(".commands").write_text(
            script(run))


def check_seed(tap, seed, folder, coverage):
    random = Random(seed)
    machine = random_machine(random)
    run = list(random_run(random, machine))
    tally(coverage, run)
    path = folder / f"{seed}.spec"
    path.write_text(machine_text(machine))
    failures = tap.failures
    for title, options in (("optimised", []), ("-O0", ["-O0"])):
        tap.report(f"seed {seed}: {title}", program_fault(machine, run, path, options))
    if seed in STRICT_SEEDS:
        check_warnings(tap, seed, path)
    if tap.failures > failures:
        keep(path, run)


def main():
    tap, coverage = harness.Tap(), Counter()
    for seed in SEEDS:
        with tempfile.TemporaryDirectory(prefix="specc-property-") as folder:
            check_seed(tap, seed, Path(folder), coverage)
    check_coverage(tap, coverage)
    tap.finish()


if __name__ == "__main__":
    main()
