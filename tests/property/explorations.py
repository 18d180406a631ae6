"""What the property tests of specc explore share."""
import os
import re
from collections import namedtuple

import harness

MOST_STATES = 3000

# What is None is not compared. `missed` counts the arcs and the states that are never come to.
Findings = namedtuple("Findings", "states transitions depth deadlocks trace missed",
                      defaults=[None] * 6)


def seeds(count):
    first = int(os.environ.get("SPECC_FIRST_SEED", 1))
    count = max(count // 3, 1) if harness.SANITIZE else count
    return range(first, first + int(os.environ.get("SPECC_SEEDS", count)))


def exploring_fault(path, wanted, *options):
    """specc itself replays the trace or the tests, and warns if they do not end as they should."""
    tests = ["--save-tests", path.with_suffix("")] if wanted.missed and not harness.SANITIZE else []
    done = harness.specc_explore("-w", path, *tests, *options)
    numbers = {name: int(number) for name, number in re.findall(r"(?m)^(\w+): (\d+)", done.stdout)}
    numbers["missed"] = done.stdout.count("taken: the arc"), done.stdout.count("reached: the")
    differs = any(value is not None and numbers.get(name) != value
                  for name, value in wanted._asdict().items())
    if differs or "warning" in done.stderr or done.returncode != (0 if wanted.trace is None else 3):
        return f"{path.read_text()}\nstatus {done.returncode}\n{done.stdout}{done.stderr}"
    return None
