"""Drives a chart through its C interface, and compares what it does with its meaning."""
import re

import harness
from chart_comparison import trace_fault
from chart_meaning import START, active_states
from chart_syntax import Timer, declared_variables, written_arcs

STATUSES = {None: "ok", "out of range": "range_error", "division by zero": "arithmetic_error",
            "assertion": "assertion_failed", "full queue": "queue_full"}

# The interface of a chart without timers has nothing to do with time.
TIMELESS = """\
#define Random_advance(m, ms) Random_ok
#define Random_next_deadline(m) -1
"""

DRIVER = """\
#include <stdio.h>
#include <string.h>

#include "chart.h"

static Random machine;

{stand_ins}{handlers}
static void report(Random_status status) {{
{reports}
    printf(" deadline=%ld\\n", (long)Random_next_deadline(&machine));
}}

int main(void) {{
    memset(&machine, 0xA5, sizeof machine);
{calls}
    return 0;
}}
"""


def c_name(header, prefix, name):
    """The header may qualify the name of a part's state or variable."""
    return re.search(rf"\b{prefix}(S\d+_)*{name}\b", header)[0]


def handler_text(prototype, event):
    arguments = re.findall(r", \w+ (\w+)", prototype)
    return (f"{prototype} {{\n    (void)m;\n"
            f'    printf("{event}{" %ld" * len(arguments)}\\n"'
            + "".join(f", (long){argument}" for argument in arguments) + ");\n}\n")


def report_lines(chart, header):
    for status in STATUSES.values():
        if f"Random_{status}," in header:
            yield f'if (status == Random_{status}) printf("{status}");'
    for state in chart.root.subtree:
        constant = c_name(header, "Random_state_", state.name)
        yield f'if (Random_is_active(&machine, {constant})) printf(" {state.name}");'
    for name, _, _ in declared_variables(chart):
        yield f'printf(" {name}=%ld", (long)machine.{c_name(header, "v_", name)});'


def call_line(command, posts):
    if command is START:
        return "Random_init(&machine); report(Random_ok);"
    if isinstance(command, int):
        return f"report(Random_advance(&machine, {command}));"
    [(event, arguments)] = command
    rest = (f"_{event.name}(&machine, {', '.join(str(int(each)) for each in arguments)})"
            if arguments else f"(&machine, Random_in_{event.name})")
    if posts:
        return f"Random_post{rest}; report(Random_poll(&machine));"
    return f"report(Random_send{rest});"


def driver_text(chart, run, header):
    def block(lines):
        return "\n".join("    " + line for line in lines)

    prototypes = re.findall(r"^(void Random_out_(\w+)\(.*\));", header, re.MULTILINE)
    has_timers = any(isinstance(arc.trigger, Timer) for arc in written_arcs(chart.root))
    return DRIVER.format(
        stand_ins="" if has_timers else TIMELESS,
        handlers="\n".join(handler_text(*prototype) for prototype in prototypes),
        reports=block(report_lines(chart, header)),
        calls=block(call_line(command, posts=i % 4 == 0) for i, (command, _) in enumerate(run)))


def wanted_lines(chart, outcome):
    after = outcome.after
    outputs = [" ".join([event.name, *(str(int(each)) for each in arguments)])
               for step in outcome.steps for event, arguments in step.outputs
               if "output" in event.sorts]
    active = active_states(after.leaves)
    return [*outputs, " ".join([
        STATUSES[outcome.failure], *(state.name for state in chart.root.subtree if state in active),
        *(f"{name}={int(value)}" for name, value in after.env.items()),
        f"deadline={min(after.timers.values(), default=-1)}"])]


def interface_fault(chart, run, path, option, compiler):
    """None if all is as it should be. Each command of the run is a wait or a single event."""
    source, driver, program = (path.with_name(name) for name in ("chart.c", "driver.c", "driver"))
    done = harness.specc("-w", option, path, "-o", source)
    if not done.returncode:
        driver.write_text(driver_text(chart, run, source.with_suffix(".h").read_text()))
        done = harness.call([*compiler, *harness.STRICT, source, driver, "-o", program, "-lm"])
    if not done.returncode:
        done = harness.call([program])
    if done.returncode:
        return f"{done.args[0]}: exit status {done.returncode}\n{done.stderr[:2000]}"
    return trace_fault(run, [wanted_lines(chart, outcome) for _, outcome in run],
                       done.stdout.splitlines())
