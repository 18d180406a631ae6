"""An explorer that is built as users get it finds the same with any number of threads, races on
nothing, and stops when it is interrupted."""
import os
import shutil
import signal
import subprocess
import tempfile
import time
from pathlib import Path

import harness

MODEL = harness.TESTS / "bench" / "explore" / "server.spec"
COUNTS = ["states: 40473", "transitions: 150228", "depth: 20", "deadlocks: 0"]
# The sanitized run has clang, and the other has the time for the optimiser.
COMPILER = " ".join(["clang", "-g", "-fsanitize=thread", *harness.STRICT] if harness.SANITIZE
                    else ["cc", *harness.STRICT])


def explore(*options):
    done = harness.specc_explore(MODEL, *options, compiler=COMPILER)
    return done.returncode, done.stdout.splitlines(), done.stderr


def has_handler(specc):
    children = Path(f"/proc/{specc}/task/{specc}/children").read_text().split()
    status = Path(f"/proc/{children[0]}/status").read_text() if children else ""
    caught = [int(line.split()[1], 16) for line in status.splitlines() if "SigCgt" in line]
    return "Name:\tprogram" in status and caught[0] & 1 << signal.SIGINT - 1


def interrupted():
    process = subprocess.Popen([harness.SPECC, "explore", MODEL, "--", "n=12"], text=True,
                               env=dict(harness.environment(), CC=COMPILER),
                               stdout=subprocess.PIPE, stderr=subprocess.PIPE)
    deadline = time.monotonic() + harness.TIMEOUT
    while not has_handler(process.pid) and time.monotonic() < deadline:
        time.sleep(0.05)
    time.sleep(0.2)
    process.send_signal(signal.SIGINT)
    output, errors = process.communicate(timeout=harness.TIMEOUT)
    return process.returncode, output.startswith("states: "), "interrupted, so this is no" in errors


tap = harness.Tap()
for threads in (1, 2, 5):
    tap.equal(f"{threads} threads", explore("--threads", threads, "--", "n=6"), (0, COUNTS, ""))
with tempfile.TemporaryDirectory() as folder:
    picky = Path(folder) / "cc"
    picky.write_text(f'#!/bin/sh\necho "$*" | grep -c explorer.o >>{folder}/calls && exit 1\n'
                     f'exec {shutil.which("cc")} "$@" -O0\n')
    picky.chmod(0o755)
    for title, path in ("the carried runtime", ""), ("a linker that refuses it", f"{folder}:"):
        done = harness.specc("explore", MODEL, "--threads=2", "--", "n=6", env=dict(
            os.environ, CC="cc", PATH=path + os.environ["PATH"],
            XDG_CACHE_HOME=tempfile.mkdtemp(dir=folder)))
        tap.equal(title, (done.stdout.splitlines(), done.stderr), (COUNTS, ""))
    tap.equal("it is tried first", (Path(folder) / "calls").read_text(), "1\n0\n")
for limit, wanted in ((40473, 0), (40472, 4), (5000, 4)):
    status, lines, _ = explore("--threads=3", "--max-states", limit, "--", "n=6")
    tap.equal(f"a limit of {limit} is exact", (status, lines[0]), (wanted, f"states: {limit}"))
status, _, errors = explore("--threads=2", "--max-memory=1M", "--", "n=7")
tap.equal("a limit on memory", (status, "run out of memory" in errors), (4, True))
if Path(f"/proc/self/task/{os.getpid()}/children").exists():
    tap.equal("an interrupt", interrupted(), (4, True, True))
else:
    tap.skip("an interrupt", "the system does not list a process's children")
tap.finish()
