"""Every change of state in a run of a random DisCo system has its arrow in the picture.

  SPECC_SEEDS  how many systems to try
"""
import os
import re
import tempfile
from pathlib import Path
from random import Random

import harness

SEEDS = range(1, 1 + int(os.environ.get("SPECC_SEEDS", 1 if harness.SANITIZE else 3)))
ACTIONS, STEPS = 30, 1500
CLASS = """class thing is
    n: integer;
    state *a, b, c;
    state *d, e;
    extend b by state *f, g; state *h, i; extend g by state *j, k; end g; end b;
  end;"""
PATHS = ["a", "b", "c", "d", "e", "b.f", "b.g", "b.h", "b.i", "b.g.j", "b.g.k"]
PARENT = {path[-1]: path[-3:-2] for path in PATHS}
REGIONS = ["abc", "de", "fg", "hi", "jk"]


def condition(random, depth):
    kind = random.randrange(6) if depth else 0
    if kind < 2:
        return f"t.{random.choice(PATHS)}"
    if kind == 2:
        return random.choice([f"t.n = {random.randrange(3)}", "is_calm(t)"])
    if kind == 3:
        return f"not ({condition(random, depth - 1)})"
    return f"({condition(random, depth - 1)} {'&|'[kind - 4]} {condition(random, depth - 1)})"


def body(random, depth):
    return " ".join(
        f"if {condition(random, 1)} then {body(random, depth - 1)} "
        f"else {body(random, depth - 1)} end if;" if depth and random.random() < 0.4 else
        f"-> t.{random.choice(PATHS)};" for _ in range(random.choice([1, 1, 2])))


def system(random):
    actions = "".join(f"  action x{i} by t: thing is when {condition(random, 2)} do "
                      f"{body(random, 2)} end;\n" for i in range(ACTIONS))
    return (f"system S is\n  {CLASS}\n"
            "  function is_calm (u: thing) return boolean is u.d & not u.b.g; end;\n"
            "  action count by t: thing is when true do t.n := (t.n + 1) mod 3; end;\n"
            f"{actions}end;\ncreation one of S is new thing; end;\n")


def with_ancestors(state):
    return {state} | with_ancestors(PARENT[state]) if state else set()


def arrows_of(picture):
    """(action, source, target)"""
    names = {number: name for name, number in re.findall(r'state "(\w)" as b(\d+)', picture)}
    return {(action, names[source], names[target])
            for source, target, label in re.findall(r"b(\d+) --> b(\d+) : (.*)", picture)
            for action in re.findall(r"x\d+", label)}


def missing_arrows(arrows, actions, states):
    """A region that stays active and changes needs an arrow from the old state into the new one, or
    one that leaves a state around the region and enters it again."""
    for action, before, after in zip(actions, states, states[1:]):
        for region in map(set, REGIONS):
            old, new = before & region, after & region
            if not old or not new or old == new:
                continue
            around = with_ancestors(PARENT[min(region)])
            wanted = [(*old, *new)] + [(state, state) for state in around]
            if not any(name == action and source in before
                       and a in with_ancestors(source) and b in with_ancestors(target)
                       for name, source, target in arrows for a, b in wanted):
                yield f"{action}: no arrow from {old} to {new}"


def fault_of(path):
    picture = harness.specc("draw", "-w", path, "-T", "plantuml")
    run = harness.specc_run("-w", path, "--", "--trace", stdin=":state\n:run 1\n" * STEPS)
    actions = re.findall(r"(?m)^(\w+)\(t =", run.stdout)
    states = [set(re.findall(r"\b[a-k]\b", line))
              for line in re.findall(r"(?m)^(?:-- )?thing#1:(.*)", run.stdout)]
    if len(actions) != STEPS or len(states) != STEPS or len(set(map(frozenset, states))) < 10:
        return f"the run is too poor\n{picture.stderr}{run.stderr}{run.stdout[:300]}"
    missing = set(missing_arrows(arrows_of(picture.stdout), actions, states))
    return "\n".join([*sorted(missing), path.read_text()]) if missing else None


def main():
    tap = harness.Tap()
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "system.spec"
        for seed in SEEDS:
            path.write_text(system(Random(seed)))
            tap.report(f"system {seed}", fault_of(path))
    tap.finish()


if __name__ == "__main__":
    main()
