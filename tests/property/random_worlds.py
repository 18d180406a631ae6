"""In random DisCo worlds, the planned scheduler must see what one sees that tries everything.

The planned program makes random steps and obeys commands. Its steps are then replayed at -O0, which
tests each guard as it is written for all objects. There, each parameter `k` of a guard is written
`(k / 1)`, which cannot be solved, so all integers are tried too.

  SPECC_SEEDS       how many worlds to try
  SPECC_FIRST_SEED  the seed of the first
  SPECC_KEEP        a folder in which to leave SEED.spec and SEED.commands for each that fails
"""
import json
import os
import re
import tempfile
from collections import Counter, namedtuple
from pathlib import Path
from random import Random

import harness
from world_maker import BANNED_PAIR, BANNED_SUM, WorldMaker
from world_terms import INT_RANGE

DEFAULT_SEEDS = 1 if harness.SANITIZE else 12
FIRST_SEED = int(os.environ.get("SPECC_FIRST_SEED", 1))
SEEDS = range(FIRST_SEED, FIRST_SEED + int(os.environ.get("SPECC_SEEDS", DEFAULT_SEEDS)))
COMMANDS = 120
# Of all the commands.
LEAST_SHARES = {"changes what is enabled": 0.15, "is refused": 0.02, "is obeyed": 0.02}

# What a command has printed, and what :enabled and :state have after it.
Moment = namedtuple("Moment", "step error enabled state")


class Fault(Exception):
    pass


def random_command(random, world):
    if random.random() < 0.8:
        return random.choice([":run 1"] * 19 + [":undo"])
    action = random.choice(world.actions)
    choices = [f"{name} = {type_}#{random.randint(1, world.counts[type_])}"
               for name, type_ in action.roles.items()]
    choices += [f"{name} = {random.randrange(4)}" for name in action.parameters]
    return f"{action.name}({', '.join(random.sample(choices, random.randint(0, len(choices))))})"


def script(commands):
    return "".join(f"{command}\n:enabled\n:state\n" for command in ["", *commands])


def moments_of(path, options, commands):
    """The first is the start."""
    done = harness.specc_run("-w", *options, path, "--", "--json", "--int-range", INT_RANGE,
                             stdin=script(commands))
    lines, moments, step, error = map(json.loads, done.stdout.splitlines()), [], None, None
    for line in lines:
        if line.get("command") == ":enabled":
            moments.append(Moment(step, error, line["lines"], next(lines)["vars"]))
            step = error = None
        else:
            step, error = line.get("step", step), line.get("error", error)
    if done.returncode not in (0, 2, 3) or len(moments) != len(commands) + 1:
        raise Fault(f"{options}: status {done.returncode} after {len(moments)} commands\n"
                    f"{done.stderr[-2000:]}")
    return moments


def bindings_of(text):
    return dict(re.findall(r"(\w+) = ([^,)]+)", text))


def fits(instance, command):
    is_named = command == ":run 1" or instance.partition("(")[0] == command.partition("(")[0]
    return is_named and bindings_of(command).items() <= bindings_of(instance).items()


def check_outcome(command, before, after, coverage):
    """A step is made, or fails in its body, exactly if one that fits the command is enabled."""
    fitting = [each for each in before.enabled if fits(each, command)]
    is_refused = "is not enabled: " in (after.error or "")
    if any(each.endswith("(...)") for each in before.enabled):
        return
    if after.step is not None and after.step not in fitting:
        raise Fault(f"it made the step {after.step}")
    if bool(fitting) != (after.step is not None or (after.error is not None and not is_refused)):
        raise Fault(f"the error is {after.error}, where these fit: {fitting}")
    blamed = bindings_of(after.error.partition(", where ")[2]) if is_refused else {}
    if any(blamed.get(name, value) != value for name, value in bindings_of(command).items()):
        raise Fault(f"the refusal is about another instance: {after.error}")
    if after.step is None and after.state != before.state:
        raise Fault("the state has changed without a step")
    coverage["changes what is enabled"] += before.enabled != after.enabled
    coverage["is refused" if is_refused else "is obeyed"] += not command.startswith(":")


def check_assertions(state):
    if any(each.get("m") == each.get("n") == BANNED_PAIR for each in state.values()):
        raise Fault(f"a local assertion has been missed in {state}")
    if sum(each["n"] for each in state.values() if "purrs" in each) == BANNED_SUM:
        raise Fault(f"the global assertion has been missed in {state}")


def check_alike(planned, forced):
    """An action with too many instances to list has a line of its own, and is not compared."""
    ours, theirs = Counter(planned.enabled), Counter(forced.enabled)
    for each in (ours - theirs) + (theirs - ours):
        if f"{each.partition('(')[0]}(...)" not in ours + theirs:
            raise Fault(f"{each} is listed {ours[each]} times, and by force {theirs[each]}")
    if (planned.step, planned.state) != (forced.step, forced.state):
        raise Fault(f"planned: {planned}\nby force: {forced}")


def check_world(texts, commands, folder, coverage):
    paths = [folder / "planned.spec", folder / "forced.spec"]
    for path, text in zip(paths, texts):
        path.write_text(text)
    planned = moments_of(paths[0], [], commands)
    replay = [command if command == ":undo" else moment.step or ""
              for command, moment in zip(commands, planned[1:])]
    forced = moments_of(paths[1], ["-O0"], replay)
    for number, command in enumerate(["the creation", *commands]):
        try:
            check_alike(planned[number], forced[number])
            check_assertions(planned[number].state)
            if number > 0 and command != ":undo":
                check_outcome(command, planned[number - 1], planned[number], coverage)
        except Fault as fault:
            raise Fault(f"after command {number}, {command}: {fault}") from None


def check_seed(seed, folder, coverage):
    random = Random(seed)
    world = WorldMaker(random)
    names = [name for action in world.actions for name in action.parameters]
    texts = [world.text.format(**{name: form.format(name) for name in names})
             for form in ("{}", "({} / 1)")]
    commands = [random_command(random, world) for _ in range(COMMANDS)]
    try:
        check_world(texts, commands, folder, coverage)
    except Fault as fault:
        if "SPECC_KEEP" in os.environ:
            Path(os.environ["SPECC_KEEP"], f"{seed}.spec").write_text(texts[0])
            Path(os.environ["SPECC_KEEP"], f"{seed}.commands").write_text(script(commands))
        return str(fault)
    return None


def main():
    tap, coverage = harness.Tap(), Counter()
    for seed in SEEDS:
        with tempfile.TemporaryDirectory(prefix="specc-property-") as folder:
            tap.report(f"seed {seed}", check_seed(seed, Path(folder), coverage))
    for name, least in LEAST_SHARES.items():
        share = coverage[name] / (COMMANDS * len(SEEDS))
        tap.report(f"coverage: {name}, {share:.1%}",
                   None if share >= least else f"wanted at least {least:.1%}")
    tap.finish()


if __name__ == "__main__":
    main()
