"""Random machines with finite state must do as firmware what they do as programs.

The program is the reference, since tests/property holds it against the definitions. The
machines of even seeds have records, algebraic types and sets too.

  SPECC_SEEDS       how many machines to try
  SPECC_FIRST_SEED  the seed of the first
"""
import json
import os
import shutil
import tempfile
from collections import Counter
from pathlib import Path
from random import Random

import harness
import packed_terms

FIRST_SEED = int(os.environ.get("SPECC_FIRST_SEED", 1))
SEEDS = range(FIRST_SEED, FIRST_SEED + int(os.environ.get("SPECC_SEEDS", 6)))
PROCEDURES, COMMANDS = 6, 60

STATE = """dynamic const x: -9..9 := 0; y: 0..9; z: Int;
dynamic function f: 1..4 -> 0..9 := 1; g: 1..4 -> -9..9; h: Boolean, {1, 2, 4} -> Real := 0;"""
POINTS = ["x", "y", "z", *[f"{name}({i})" for name in "fg" for i in range(1, 5)],
          *[f"h({truth}, {i})" for truth in ("false", "true") for i in (1, 2, 4)]]

DRIVER = """#include "m.h"
#include <stdio.h>
static M m;
static void step(M_status status) {
    double value = 0;
    printf("%%s", status == M_ok ? "ok" : status == M_inconsistent_updates ? "clash" : "failed");
    for (int i = 0; i < %d; i++)
        M_peek(&m, i, &value) == M_ok ? printf(" %%g", value) : printf(" undef");
    puts("");
}
int main(void) {
    M_init(&m);
%s
    return 0;
}
"""


def key(random, names):
    name = random.choice(names)
    return random.choice([name, name, f"{name} mod 4 + 1", f"f({name}) mod 4 + 1",
                          str(random.randint(1, 4))])


def point(random, names):
    return random.choice(["x", "y", "z", *2 * [f"f({key(random, names)})",
                                               f"g({key(random, names)})"]])


def term(random, names):
    a, b = (random.choice([point(random, names), random.choice(names), str(random.randint(0, 4))])
            for _ in range(2))
    return random.choice([a, a, f"({a} + {b}) mod 10", f"({a} * {b}) mod 7", f"{a} - {b}"])


def guard(random, names):
    return random.choice([f"{term(random, names)} < {term(random, names)}",
                          f"D({point(random, names)})",
                          f"(exists q: 1..4. f(q) = {term(random, names)})"])


def rule(random, names, callees, depth, packs):
    def inner(more=()):
        return rule(random, [*names, *more], callees, depth - 1, packs)

    def any_key():
        return key(random, names)

    def test():
        return packed_terms.term(random, "Bool", any_key) if packs else guard(random, names)

    name = f"i{depth}"
    forms = [lambda: f"{point(random, names)} := {term(random, names)}",
             lambda: f"{point(random, names)} := {term(random, names)}",
             lambda: f"h({guard(random, names)}, 2) := ({term(random, names)}) / 2",
             lambda: f"{random.choice('yz')} := undef"]
    passed = f", {packed_terms.ARGUMENTS}" if packs else ""
    if packs:
        forms = [forms[0], *5 * [lambda: packed_terms.update(random, any_key)]]
    if callees:
        forms.append(lambda: f"p{random.randrange(callees)}({any_key()}{passed})")
    if depth > 0:
        forms = [random.choice(forms),
                 lambda: f"set {inner()}, {inner()} end",
                 lambda: f"seq {inner()}, {inner()} end",
                 lambda: f"set forall {name}: 1..4. {inner([name])} end",
                 lambda: f"set forall {name}: {{1, 2, 4}}. {inner([name])} end",
                 lambda: f"set forall {name}: 1..4. f({name}) := f({key(random, [name])}) end",
                 lambda: f"set if {test()} then {inner()} else {inner()} end",
                 lambda: f"set while x < 3 do let t = x in seq {inner()}, x := t + 1 end end"]
    if depth > 0 and packs:
        keys = random.choice(["few", "s"])
        forms[5] = lambda: f"set forall {name} in {keys}. {inner([name])} end"
    return random.choice(forms)()


def machine_text(random, points, packs):
    lines = ["tasm M = spec", STATE, "invariant calm: x /= 7;"]
    types, names = "1..4", "a"
    if packs:
        lines = [packed_terms.TYPES, *lines, packed_terms.STATE]
        types, names = f"{types}, {packed_terms.PARAMETERS}", f"a, {packed_terms.ARGUMENTS}"
    for i in range(PROCEDURES):
        lines.append(f"proc p{i}: {types}; p{i}({names}) == {rule(random, ['a'], i, 3, packs)};")
    lines.append("depend function peek: Nat -> Real;")
    lines += [f"peek({i}) == {text};" for i, text in enumerate(points)]
    return "\n".join([*lines, "end;", ""])


def command(random, packs):
    """A call, for the program and in C."""
    name, first = f"p{random.randrange(PROCEDURES)}", random.randint(1, 4)
    more = [f", {text}" for text in packed_terms.arguments(random)] if packs else ["", ""]
    return f"{name}({first}{more[0]})", f"    step(M_{name}(&m, {first}{more[1]}));"


def program_lines(path, commands, points):
    peeks = "".join(f"peek({i})\n" for i in range(len(points)))
    done = harness.specc_run("-w", path, "--", "--json",
                             stdin="".join(f"{text}\n{peeks}" for text in commands))
    assert done.returncode in (0, 3), done.stderr
    lines = map(json.loads, done.stdout.splitlines()[1:])
    for line in lines:
        values = [next(lines)["result"] for _ in points]
        error = line.get("error")
        yield " ".join(["ok" if not error else "clash" if "inconsistent" in error else "failed",
                        *["undef" if value is None else f"{value:g}" for value in values]])


def firmware_fault(folder, options, compiler, wanted):
    done = harness.specc("-w", *options, "--firmware", "m.spec", "-o", "m.c", cwd=folder)
    if not done.returncode:
        done = harness.call([compiler, *harness.STRICT, "m.c", "main.c", "-o", "m"], cwd=folder)
    if not done.returncode:
        done = harness.call([folder / "m"])
    if done.returncode:
        return done.stderr[:2000] or f"exit status {done.returncode}"
    for number, (line, got) in enumerate(zip(wanted, done.stdout.splitlines(), strict=True)):
        # Which of two faults of one step comes first is left open.
        if line.replace("clash", "failed") != got.replace("clash", "failed"):
            return f"command {number}: wanted {line}, got {got}\n{(folder / 'm.spec').read_text()}"
    return None


def check_seed(tap, seed, folder, outcomes):
    random = Random(seed)
    packs = seed % 2 == 0
    points = POINTS + packed_terms.POINTS if packs else POINTS
    (folder / "m.spec").write_text(machine_text(random, points, packs))
    commands, calls = zip(*[command(random, packs) for _ in range(COMMANDS)])
    (folder / "main.c").write_text(DRIVER % (len(points), "\n".join(calls)))
    wanted = list(program_lines(folder / "m.spec", commands, points))
    outcomes.update(line.split()[0] for line in wanted)
    compiler = os.environ.get("SPECC_CC", "tcc" if shutil.which("tcc") and seed > 1 else "cc")
    for options in ([], ["-O0"]):
        tap.report(f"machine {seed} {options}", firmware_fault(folder, options, compiler, wanted))


def main():
    tap, outcomes = harness.Tap(), Counter()
    for seed in SEEDS[:3] if harness.SANITIZE else SEEDS:
        with tempfile.TemporaryDirectory(prefix="specc-firmware-") as folder:
            check_seed(tap, seed, Path(folder), outcomes)
    tap.equal(f"steps succeed, clash and fail: {dict(outcomes)}", len(outcomes), 3)
    tap.finish()


if __name__ == "__main__":
    main()
