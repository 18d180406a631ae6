"""Random machines must behave as the definitions say, both optimised and with -O0.

  SPECC_SEEDS       how many machines to try without classes, and how many with
  SPECC_FIRST_SEED  the seed of the first
  SPECC_KEEP        a folder in which to leave the text and the commands of each that fails
"""
import os
import shutil
import tempfile
from collections import Counter, namedtuple
from pathlib import Path
from random import Random

import harness
from class_maker import random_machine_with_classes
from class_meaning import ALIAS_CLASH, EVENTS
from comparison import program_fault, script
from machine_maker import COMMANDS, random_machine, random_run
from rule_meaning import CLASH
from syntax import CLASS_FORMS, FORMS, SPECIAL, machine_text

FIRST_SEED = int(os.environ.get("SPECC_FIRST_SEED", 1))
COMPILERS = [["gcc", "-O2"], ["tcc"]]

# Of all the commands that are drawn.
LEAST_SHARES = {"settled": 0.85, "changes the state": 0.25, CLASH: 0.03, "fails otherwise": 0.08,
                "succeeds with equal updates": 0.02, "fails after many updates": 0.005}
LEAST_SHARES_WITH_CLASSES = {"settled": 0.7, "changes the state": 0.2, CLASH: 0.02,
                             "makes objects": 0.1, "fails after making objects": 0.02}
REASONS = ["overflow", "division by zero", "out of range", "invariant", "outside the domain",
           "undefined location", "undefined range"]
PATTERNS = ["successor", "first_rest"]

# With fewer seeds than `usual`, a family cannot be expected to have all that is `wanted`. gcc takes
# seconds over each machine, so it sees only the first `strict` ones.
Family = namedtuple("Family", "name make usual strict shares wanted")
FAMILIES = [
    Family("rules", random_machine, 24, 2, LEAST_SHARES,
           [name for name in [*FORMS, *SPECIAL, *REASONS] if name not in PATTERNS]),
    Family("classes", random_machine_with_classes, 10, 1, LEAST_SHARES_WITH_CLASSES,
           [*CLASS_FORMS, *EVENTS]),
]


def seeds_of(family):
    count = int(os.environ.get("SPECC_SEEDS", 2 if harness.SANITIZE else family.usual))
    return range(FIRST_SEED, FIRST_SEED + count)


def tally(coverage, run):
    state = {}
    for _, outcome in run:
        coverage["settled"] += 1
        makes_objects = outcome.seen["new_var"] + outcome.seen["new_const"] > 0
        if outcome.failure:
            coverage["fails after making objects"] += makes_objects
            coverage[ALIAS_CLASH] += outcome.seen[ALIAS_CLASH]
            coverage[outcome.failure] += 1
            coverage["fails otherwise"] += outcome.failure != CLASH
            coverage["fails after many updates"] += outcome.seen["update"] >= 40
        else:
            coverage.update(outcome.seen.keys())
            coverage["makes objects"] += makes_objects
            coverage["changes the state"] += outcome.state != state
            coverage["succeeds with equal updates"] += outcome.seen["equal updates"] > 0
        state = outcome.state


def check_coverage(tap, family, coverage):
    count = len(seeds_of(family))
    for name, least in family.shares.items():
        share = coverage[name] / (COMMANDS * count)
        tap.report(f"coverage of {family.name}: {name}, {share:.1%}",
                   None if share >= least else f"wanted at least {least:.1%}")
    title = f"coverage of {family.name}: every form succeeds and every reason to fail occurs"
    # Only the usual seeds are known to be enough; of others it takes more.
    if count < family.usual * (1 if FIRST_SEED == 1 else 3):
        tap.skip(title, "too few seeds")
    else:
        tap.equal(title, [name for name in family.wanted if not coverage[name]], [])


def check_warnings(tap, path):
    source = path.with_suffix(".c")
    made = harness.specc("-w", path, "-o", source)
    for compiler in COMPILERS:
        title = f"{path.stem}: no warning from {compiler[0]}"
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


def check_seed(tap, family, seed, folder, coverage):
    random = Random(seed)
    machine = family.make(random)
    run = list(random_run(random, machine))
    tally(coverage, run)
    path = folder / f"{family.name}-{seed}.spec"
    path.write_text(machine_text(machine))
    failures = tap.failures
    for title, options in (("optimised", []), ("-O0", ["-O0"])):
        tap.report(f"{path.stem}: {title}", program_fault(machine, run, path, options))
    # Sanitizers add nothing to this check.
    if seed < FIRST_SEED + family.strict and not harness.SANITIZE:
        check_warnings(tap, path)
    if tap.failures > failures:
        keep(path, run)


def main():
    tap = harness.Tap()
    for family in FAMILIES:
        coverage = Counter()
        for seed in seeds_of(family):
            with tempfile.TemporaryDirectory(prefix="specc-property-") as folder:
                check_seed(tap, family, seed, Path(folder), coverage)
        check_coverage(tap, family, coverage)
    tap.finish()


if __name__ == "__main__":
    main()
