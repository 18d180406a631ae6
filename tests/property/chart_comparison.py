"""Compares what specc says of a chart, and what the chart's program prints, with its meaning.

A function named `*_fault` gives None if all is as it should be.
"""
import json
import re
import subprocess

import harness
from chart_meaning import active_states, conflicts, overlapping, printed_leaves, printed_outputs
from chart_syntax import Timer, call_text, written_arcs
from comparison import FAILED

REJECTED = 1


def command_text(command):
    if isinstance(command, int):
        return f":wait {command}"
    return " ".join(call_text(*event) if event else "the start" for event in command)


def script(run):
    """A failed step prints no state, so `:state` follows it."""
    return "".join(command_text(command) + ("\n:state\n" if outcome.failure else "\n")
                   for command, outcome in run[1:])


def event_text(event):
    if event and isinstance(event[0], Timer):
        return f"after {event[0].delay} ms"
    return event and call_text(*event)


def wanted_lines(chart, outcome):
    def line(event, outputs, snapshot):
        return {"event": event, "outputs": outputs, "state": printed_leaves(chart, snapshot),
                "vars": snapshot.env}

    lines = [line(event_text(step.event), printed_outputs(step), step.after)
             for step in outcome.steps]
    return lines + ([{"status": FAILED}, line(None, [], outcome.after)] if outcome.failure else [])


def printed_line(text):
    """Without the qualifiers of names, which are unique here, and the wording of a failure."""
    line = json.loads(re.sub(r'(?<=")(\w+\.)+', "", text))
    return {"status": line["status"]} if "error" in line else line


def trace_fault(run, wanted_by_command, printed):
    printed = iter(printed)
    for number, ((command, outcome), lines) in enumerate(zip(run, wanted_by_command)):
        for wanted in lines:
            got = next(printed, "the output ends")
            if got != wanted:
                reason = f" (to end in: {outcome.failure})" if outcome.failure else ""
                return (f"command {number}, {command_text(command)}{reason}\n"
                        f"wanted: {wanted}\ngot:    {got}")
    return next((f"one line too many: {line}" for line in printed), None)


def program_fault(chart, run, path, options):
    try:
        done = harness.specc_run("-w", *options, path, "--", "--json", stdin=script(run))
    except subprocess.TimeoutExpired:
        return "the program does not end"
    status = FAILED if any(outcome.failure for _, outcome in run) else 0
    ending = f"exit status {done.returncode}, wanted {status}\n{done.stderr[-2000:]}"
    if done.returncode not in (0, FAILED) or "Sanitizer" in done.stderr:
        return ending
    return (trace_fault(run, [wanted_lines(chart, outcome) for _, outcome in run],
                        map(printed_line, done.stdout.splitlines()))
            or (ending if done.returncode != status else None))


def flattened_fault(chart, run, path):
    done = harness.specc("flatten", "-w", path)
    if done.returncode:
        return done.stderr[:2000] or f"exit status {done.returncode}"
    flat = path.with_name("flat.spec")
    flat.write_text(done.stdout)
    return program_fault(chart, run, flat, [])


def arcs_by_line(chart, path):
    numbers = [str(number) for number, line in enumerate(path.read_text().splitlines(), 1)
               if line.split()[0] in ("from", "on", "after")]
    return dict(zip(numbers, written_arcs(chart.root)))


def acceptance_fault(chart, run, path):
    """The chart is accepted with every overlap decided, and the run belies no warning."""
    done = harness.specc("check", path)
    if done.returncode or "checked when it runs" in done.stderr:
        return f"exit status {done.returncode}\n{done.stderr[-2000:]}"
    steps = [step for _, outcome in run for step in outcome.steps]
    reached = {state.name for step in steps for state in active_states(step.after.leaves)}
    for name in re.findall(r"(\w+)' cannot be reached", done.stderr):
        if name in reached:
            return f"{name} is said to be out of reach, but the run reaches it"
    arcs = arcs_by_line(chart, path)
    for line in re.findall(r":(\d+):\d+: warning: .* cannot fire", done.stderr):
        if any(arcs[line] in step.arcs for step in steps):
            return f"the arc in line {line} is said never to fire, but it does in the run"
    return None


def witness_fault(chart, path, diagnostics):
    """The two arcs of each error conflict, and can be enabled with the values that it names."""
    arcs = arcs_by_line(chart, path)
    for line, number, message, other_line in re.findall(
            r":(\d+):\d+: error: constraint ([23])(.*)(?s:.*?):(\d+):\d+: note:", diagnostics):
        a, b = arcs[line], arcs[other_line]
        given = [(name, json.loads(value))
                 for name, value in re.findall(r"(\w+) = (-?\w+)", message)]
        if int(number) not in conflicts(a, b) or not overlapping(chart, a, b, given):
            return f"untrue of lines {line} and {other_line}: constraint {number}{message}"
    return None


def rejection_fault(chart, broken, path):
    done = harness.specc("check", "-w", path)
    named = {int(number) for number in re.findall(r"error: constraint (\d)", done.stderr)}
    if done.returncode == REJECTED and named and named <= broken:
        return witness_fault(chart, path, done.stderr)
    return (f"wanted an error for constraints {sorted(broken)}, got exit status {done.returncode}\n"
            + done.stderr[:2000])
