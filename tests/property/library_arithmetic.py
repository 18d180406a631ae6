"""A library computes without the runtime, in narrow types. On the edges of each type, every
operation must give what the program gives, and fail where it fails."""
import itertools
import json
import tempfile
from pathlib import Path

import harness

LEAST, MOST = -2**63, 2**63 - 1
TYPES = {
    "0..255": [0, 1, 7, 255],
    "-128..127": [-128, -1, 0, 3, 127],
    "0..65535": [0, 2, 65535],
    "0..4294967295": [0, 3, 2**32 - 1],
    "-2147483648..2147483647": [-2**31, -1, 0, 46341, 2**31 - 1],
    "Int": [LEAST, -3037000500, -1, 0, 2, 3037000500, MOST],
    "Real": [-1e308, -2.5, 0.0, 1e-300, 3.0, 2.0**53, 2.0**63],
}
EITHER = ["a + b", "a - b", "a * b", "a / b", "min(a, b)", "max(a, b)", "abs(a)", "-a",
          "if a < b then 1 else 0", "if a = b then 1 else 0",
          "if b /= 0 & a / b > 1 then a * a else b - a"]
TERMS = {
    "Int": [*EITHER, "a div b", "a mod b", "a mod 7", "a mod -7", "a * 3 - 1", "5 div a",
            "a / b * 2"],
    "Real": [*EITHER, "floor(a)"],
}


def cases():
    """Each has the types of a and b, a term, and the type of its result."""
    integers = [name for name in TYPES if name != "Real"]
    pairs = [(name, name) for name in integers] + list(zip(integers, integers[1:] + integers[:1]))
    for (first, second), term in itertools.product(pairs, TERMS["Int"]):
        yield first, second, term, "Int"
    for term in TERMS["Real"]:
        yield "Real", "Real", term, "Real"
    yield "Int", "-128..127", "a + b", "{-1, 3, 129}"


def chart():
    lines = ["pcm Sums is"]
    for n, (first, second, term, result) in enumerate(cases()):
        lines += [f"input e{n}(a: {first}, b: {second}); output r{n}(x: {result});",
                  f"on e{n}(a, b) emit r{n}({term});"]
    return "\n".join([*lines, "end;", ""])


def calls():
    for n, (first, second, *_) in enumerate(cases()):
        for a, b in itertools.product(TYPES[first], TYPES[second]):
            yield n, a, b


def c_number(number):
    return "INT64_MIN" if number == LEAST else repr(number)


def driver(header):
    lines = ['#include "sums.h"', "#include <stdio.h>"]
    for line in header.splitlines():
        if line.startswith("void Sums_out_"):
            form, cast = ("%.17e", "") if "double" in line else ("%lld", "(long long)")
            lines.append(f'{line[:-1]} {{ (void)m; printf("{form}\\n", {cast}v_x); }}')
    lines += ['static void check(Sums_status status) { if (status) puts("fails"); }',
              "int main(void) {", "static Sums m;", "Sums_init(&m);"]
    lines += [f"check(Sums_send_e{n}(&m, {c_number(a)}, {c_number(b)}));" for n, a, b in calls()]
    return "\n".join([*lines, "}", ""])


def number(text):
    return text if text == "fails" else int(text) if text.lstrip("-").isdigit() else float(text)


def program_results(spec):
    commands = "".join(f"e{n}({a!r}, {b!r})\n" for n, a, b in calls())
    lines = harness.specc_run("-w", spec, "--", "--json", stdin=commands).stdout.splitlines()
    steps = [json.loads(line) for line in lines[1:]]
    return [number(step["outputs"][0].split("(")[1][:-1]) if "outputs" in step else "fails"
            for step in steps]


def library_fault(spec, level, wanted):
    source, program = spec.with_suffix(".c"), spec.with_suffix("")
    done = harness.specc("-w", level, "--firmware", spec, "-o", source)
    if done.returncode == 0:
        main = spec.with_name("main.c")
        main.write_text(driver(spec.with_suffix(".h").read_text()))
        done = harness.call(["cc", *harness.STRICT, "-fsanitize=undefined,float-cast-overflow",
                             "-fno-sanitize-recover=all", source, main, "-o", program])
    if done.returncode == 0:
        done = harness.call([program])
    if done.returncode:
        return done.stderr[:2000]
    got, described = [number(line) for line in done.stdout.splitlines()], list(cases())
    if not len(got) == len(wanted) == len(list(calls())):
        return f"{len(got)} results from the library, and {len(wanted)} from the program"
    faults = [f"{described[n]} at {a}, {b}: {ours}, but the program gives {theirs}"
              for (n, a, b), ours, theirs in zip(calls(), got, wanted) if ours != theirs]
    return "\n".join(faults[:10]) or None


def main():
    tap = harness.Tap()
    with tempfile.TemporaryDirectory() as scratch:
        spec = Path(scratch) / "sums.spec"
        spec.write_text(chart())
        wanted = program_results(spec)
        for level in ["-O2", "-O0"]:
            tap.report(f"{len(wanted)} operations at {level}", library_fault(spec, level, wanted))
    tap.finish()


if __name__ == "__main__":
    main()
