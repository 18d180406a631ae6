"""Random VDM-SL models must behave as a direct evaluation does, both optimised and with -O0.

  SPECC_SEEDS       how many models to try
  SPECC_FIRST_SEED  the seed of the first
  SPECC_KEEP        a folder in which to leave SEED.vdmsl and SEED.commands for each that fails
"""
import json
import os
import shutil
import tempfile
from collections import Counter, namedtuple
from pathlib import Path
from random import Random

import harness
from vdm_statements import Exit, OperationMaker
from vdm_values import DEFINITIONS, Failure, Unsettled, from_json, literal, random_value, type_text

DEFAULT_SEEDS = 4 if harness.SANITIZE else 40
FIRST_SEED = int(os.environ.get("SPECC_FIRST_SEED", 1))
SEEDS = range(FIRST_SEED, FIRST_SEED + int(os.environ.get("SPECC_SEEDS", DEFAULT_SEEDS)))
COMMANDS = 60
FAILED = 3
# Of all the commands that are drawn.
LEAST_SHARES = {"succeeds": 0.5, "changes the state": 0.1, "fails": 0.05, "exits": 0.01}

# `result` is None if the command fails.
Step = namedtuple("Step", "command routine result state")


def random_model(random):
    maker = OperationMaker(random)
    for add in [maker.add_function, maker.add_fold] * 3 + [maker.add_operation] * 5:
        add()
    return maker


def model_text(model, start):
    fields = "".join(f"  {name} : {type_text(type_)}\n" for name, type_ in model.state.items())
    return (f"{DEFINITIONS}state S of\n{fields}"
            f"init s == s = mk_S({', '.join(state_texts(model, start).values())})\nend\n"
            f"functions\n{''.join(each.text for each in model.functions)}"
            f"operations\n{''.join(each.text for each in model.operations)}")


def state_texts(model, state):
    return {name: literal(type_, state[name]) for name, type_ in model.state.items()}


def random_steps(random, model, state, coverage):
    for _ in range(COMMANDS):
        routine = random.choice(model.functions + model.operations * 2)
        arguments = [random_value(random, type_) for type_ in routine.parameters]
        after, result = dict(state), None
        try:
            value = routine.call(*([after] if routine in model.operations else []), *arguments)
            result = literal(routine.result, value)
            coverage.update(["succeeds"] + ["changes the state"] * (after != state))
            state = after
        except (Failure, Exit) as reason:
            coverage["exits" if isinstance(reason, Exit) else "fails"] += 1
        except Unsettled:
            continue
        command = f"{routine.name}({', '.join(map(literal, routine.parameters, arguments))})"
        yield Step(command, routine, result, state_texts(model, state))


def step_fault(model, step, answer, state):
    if step.result is None:
        if answer.get("status") != FAILED:
            return f"wanted a failure, got {answer}"
    elif "result" not in answer:
        return f"wanted {step.result}, got {answer}"
    else:
        got = literal(step.routine.result, from_json(step.routine.result, answer["result"]))
        if got != step.result:
            return f"wanted {step.result}, got {got}"
    for name, type_ in model.state.items():
        got = literal(type_, from_json(type_, state["vars"][name]))
        if got != step.state[name]:
            return f"wanted {name} = {step.state[name]}, got {got}"
    return None


def script(steps):
    return "".join(f"{step.command}\n:state\n" for step in steps)


def program_fault(model, steps, path, options):
    done = harness.specc_run("-w", *options, path, "--", "--json", stdin=script(steps))
    lines = done.stdout.splitlines()[1:]
    if done.returncode not in (0, FAILED) or len(lines) != 2 * len(steps):
        return f"exit status {done.returncode} after {len(lines)} lines\n{done.stderr[-2000:]}"
    for number, (step, answer, state) in enumerate(zip(steps, lines[::2], lines[1::2]), 1):
        if fault := step_fault(model, step, json.loads(answer), json.loads(state)):
            return f"command {number}, {step.command}: {fault}\n{step.routine.text}"
    return None


def check_seed(tap, seed, folder, coverage):
    random = Random(seed)
    model = random_model(random)
    start = {name: random_value(random, type_) for name, type_ in model.state.items()}
    steps = list(random_steps(random, model, start, coverage))
    path = folder / f"{seed}.vdmsl"
    path.write_text(model_text(model, start))
    failures = tap.failures
    for title, options in (("optimised", []), ("-O0", ["-O0"])):
        tap.report(f"seed {seed}: {title}", program_fault(model, steps, path, options))
    if tap.failures > failures and "SPECC_KEEP" in os.environ:
        kept = Path(shutil.copy(path, os.environ["SPECC_KEEP"]))
        kept.with_suffix(".commands").write_text(script(steps))


def main():
    tap, coverage = harness.Tap(), Counter()
    for seed in SEEDS:
        with tempfile.TemporaryDirectory(prefix="specc-property-") as folder:
            check_seed(tap, seed, Path(folder), coverage)
    for name, least in LEAST_SHARES.items():
        share = coverage[name] / (COMMANDS * len(SEEDS))
        tap.report(f"coverage: {name}, {share:.1%}",
                   None if share >= least else f"wanted at least {least:.1%}")
    tap.finish()


if __name__ == "__main__":
    main()
