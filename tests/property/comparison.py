"""Runs a machine's program and compares what it prints with the outcomes that it should have."""
import json
import subprocess

import harness
from classes import attributes_of, reachable
from rule_meaning import CLASH
from syntax import command_text, is_member, routine_text
from values import as_json

FAILED = 3


def script(run):
    """A failed command prints no state, so `:state` follows it."""
    return "".join(command_text(command) + ("\n:state\n" if outcome.failure else "\n")
                   for command, outcome in run)


def wanted_state(machine, state):
    """Laid out like the result of printed_state."""
    listed = reachable(machine, state)
    wanted = {(dynamic.name, "[]"): as_json(dynamic.start)
              for dynamic in machine.dynamics.values() if not dynamic.keys}
    for each in listed:
        wanted[repr(each), ""] = "an object"
        wanted |= {(attribute.name, repr([repr(each)])): None
                   for attribute in attributes_of(machine, each.of) if len(attribute.keys) == 1}
    for (name, keys), value in state.items():
        if name in machine.dynamics and (not is_member(name) or keys[0] in listed):
            wanted[name, repr([as_json(key) for key in keys])] = as_json(value)
    return wanted


def printed_points(dynamic, value, owner):
    rows = value if len(dynamic.keys) > len(owner) else [[value]]
    return {(dynamic.name, repr(owner + row[:-1])): row[-1] for row in rows}


def printed_state(machine, variables):
    points = {}
    for name, value in variables.items():
        if name in machine.dynamics:
            points |= printed_points(machine.dynamics[name], value, [])
            continue
        points[name, ""] = "an object"
        for attribute, held in value.items():
            points |= printed_points(machine.dynamics["." + attribute], held, [name])
    return points


def state_fault(machine, state, line):
    if "vars" not in line:
        return f"wanted a state, got {line}"
    wanted, got = wanted_state(machine, state), printed_state(machine, line["vars"])
    if wanted == got:
        return None
    rows = [(location, wanted.get(location, "its start"), got.get(location, "its start"))
            for location in sorted({*wanted, *got})]
    return "\n".join([f"{name}{keys}: wanted {a}, got {b}"
                      for (name, keys), a, b in rows if a != b][:5])


def failure_fault(outcome, line):
    if line.get("status") != FAILED:
        return f"wanted a failure ({outcome.failure}), got {str(line)[:200]}"
    if outcome.failure == CLASH and "inconsistent" not in line["error"]:
        return f"wanted a clash, got {line}"
    return None


def command_fault(machine, command, outcome, lines):
    line = next(lines, {"error": "the output ends"})
    if outcome.failure:
        return failure_fault(outcome, line) or state_fault(machine, outcome.state, next(lines, {}))
    if "error" in line:
        return f"wanted success, got {line}"
    if line.get("result") != as_json(outcome.result):
        return f"wanted the result {as_json(outcome.result)}, got {line.get('result')}"
    if machine.routines[command.name].is_procedure:
        return state_fault(machine, outcome.state, line)
    return None


def output_fault(machine, run, output):
    lines = map(json.loads, output.splitlines())
    fault = state_fault(machine, {}, next(lines, {}))
    if fault:
        return f"at the start: {fault}"
    for number, (command, outcome) in enumerate(run, 1):
        fault = command_fault(machine, command, outcome, lines)
        if fault:
            return (f"command {number}, {command_text(command)}: {fault}\n"
                    + routine_text(machine.routines[command.name]))
    return None


def program_fault(machine, run, path, options):
    """None if all is as it should be."""
    try:
        done = harness.specc_run("-w", *options, path, "--", "--json", stdin=script(run))
    except subprocess.TimeoutExpired:
        return "the program does not end"
    status = FAILED if any(outcome.failure for _, outcome in run) else 0
    if done.returncode != status or "Sanitizer" in done.stderr:
        return f"exit status {done.returncode}, wanted {status}\n{done.stderr[-2000:]}"
    return output_fault(machine, run, done.stdout)
