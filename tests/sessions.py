"""Runs the shell sessions of a Markdown file: a test, or a page of the manual.

A ```spec, ```vdmsl, ```c or ```cpp block whose first line is a comment with a file name is written
to that file, in a scratch folder that also has `examples`. In a ```console block, a line that
starts with "$ " is a command, and goes on in lines that start with "> ". What follows is all that
it prints, errors included, and then "[N]" if its exit status is not 0. A line "..." stands for any
lines.

A block that opens with ```values ARGUMENTS is one `specc run -w ARGUMENTS`. Each of its lines is
"EXPRESSION --> VALUE": the text of an -e, and what that prints. A line without a value prints
nothing, and one that starts with a space goes on from the line before.

Each block is run with the optimised program, and again with -O0 if it has a `specc run`; under
sanitizers, only in tests/language. One that opens with ```console needs TOOL... is reported as
skipped unless all those tools are installed.
"""
import difflib
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import harness

BLOCK = re.compile(r"^#+ ([^\n]*)$|^```(\w*)(?: needs ([^\n]+)| ([^\n]+))?\n(.*?)^```$",
                   re.M | re.S)
FILE_NAME = re.compile(r"(?:--|/\*) ([\w./-]+\.\w+)(?: \*/)?\n")
# Each sanitized program costs a run of clang. These pages have the update sets that -O0 keeps.
REPEATS = not harness.SANITIZE or Path(sys.argv[-1]).parent.name == "language"
WRAPPER = """#!/bin/sh
[ "$1" = run ] && shift && exec "$SPECC" run $RUN_OPTIONS "$@"
[ "$1" = explore ] && export CC="$QUICK_CC"
exec "$SPECC" "$@"
"""


def commands_of(block):
    commands = []
    for line in block.splitlines():
        if line.startswith("$ "):
            commands.append([line[2:], []])
        elif (line + " ").startswith("> ") and not commands[-1][1]:
            commands[-1][0] += "\n" + line[2:]
        else:
            commands[-1][1].append(line)
    return commands


def session_of_values(arguments, block):
    rows = [line.partition(" --> ") for line in re.sub(r"\n +", " ", block).splitlines() if line]
    options = "".join(f" -e {shlex.quote(text.strip())}" for text, _, _ in rows)
    values = "".join(f"{value}\n" for _, arrow, value in rows if arrow)
    return f"$ specc run -w {arguments}{options}\n{values}"


def matches(wanted, got):
    pattern = "".join("(?:.*\n)*" if line == "..." else re.escape(line + "\n") for line in wanted)
    return re.fullmatch(pattern, "".join(line + "\n" for line in got))


def run_block(block, folder, options):
    env = harness.environment()
    env.update(SPECC=harness.SPECC, RUN_OPTIONS=" ".join(options),
               PATH=f"{folder / '.bin'}:{env['PATH']}")
    for command, wanted in commands_of(block):
        done = subprocess.run(command, shell=True, cwd=folder, env=env, stdin=subprocess.DEVNULL,
                              stdout=subprocess.PIPE, stderr=subprocess.STDOUT, encoding="utf-8",
                              errors="replace", timeout=harness.TIMEOUT)
        got = [line.rstrip() for line in done.stdout.splitlines()]
        got += [f"[{done.returncode}]"] if done.returncode else []
        status_agrees = not done.returncode or wanted[-1:] == got[-1:]
        if not (status_agrees and matches(wanted, got)):
            difference = difflib.unified_diff(wanted, got, "wanted", "got", lineterm="")
            return "\n".join([f"$ {command}", f"with options {options}", *difference])
    return None


def run_session(block, folder):
    fault = run_block(block, folder, harness.run_options())
    if fault is None and "specc run" in block and REPEATS:
        fault = run_block(block, folder, [*harness.run_options(), "-O0"])
    return fault


def prepare(folder):
    (folder / ".bin").mkdir()
    (folder / ".bin" / "specc").write_text(WRAPPER)
    (folder / ".bin" / "specc").chmod(0o755)
    (folder / "examples").symlink_to(harness.ROOT / "examples")


def main():
    tap, title = harness.Tap(), ""
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        prepare(folder)
        page = Path(sys.argv[1]).read_text(encoding="utf-8")
        for heading, kind, tools, arguments, block in BLOCK.findall(page):
            title = heading or title
            if missing := [tool for tool in tools.split() if not shutil.which(tool)]:
                tap.skip(title, f"not installed: {', '.join(missing)}")
            elif kind == "console":
                tap.report(title, run_session(block, folder))
            elif kind == "values":
                tap.report(title, run_session(session_of_values(arguments, block), folder))
            elif name := FILE_NAME.match(block):
                (folder / name[1]).parent.mkdir(parents=True, exist_ok=True)
                (folder / name[1]).write_text(block, encoding="utf-8")
    tap.finish()


if __name__ == "__main__":
    main()
