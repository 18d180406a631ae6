"""Timing whole processes."""
import os
import subprocess
import tempfile
import time
from dataclasses import dataclass

ROUNDS = int(os.environ.get("BENCH_ROUNDS", "5"))


@dataclass
class Run:
    seconds: float
    kilobytes: int
    output: str


def run_once(command: list, stdin: str = "") -> Run:
    """The memory is the peak resident size, read while the process waits for more input."""
    with tempfile.TemporaryFile() as errors:
        start = time.perf_counter()
        process = subprocess.Popen(list(map(str, command)), stdin=subprocess.PIPE,
                                   stdout=subprocess.PIPE, stderr=errors, text=True)
        output, kilobytes = "", 0
        if stdin:
            process.stdin.write(stdin)
            process.stdin.flush()
            output = "".join(process.stdout.readline() for _ in stdin.splitlines())
            kilobytes = peak_kilobytes(process.pid) if output else 0
        process.stdin.close()
        output += process.stdout.read()
        if process.wait() != 0:
            errors.seek(0)
            raise SystemExit(f"{command} failed: {errors.read().decode()}")
        return Run(time.perf_counter() - start, kilobytes, output)


def peak_kilobytes(pid: int) -> int:
    # The kernel's figure at exit would include the Python process that this one was forked from.
    with open(f"/proc/{pid}/status") as status:
        return next(int(line.split()[1]) for line in status if line.startswith("VmHWM"))


def best_of(commands: list, stdin: str = "", rounds: int = 0) -> list:
    """The fastest run of each command. They take turns, so that a busy spell slows all alike."""
    runs = [[run_once(command, stdin) for command in commands] for _ in range(rounds or ROUNDS)]
    return [min(column, key=lambda run: run.seconds) for column in zip(*runs)]


def table(header: list, rows: list) -> None:
    for row in [header, ["---"] * len(header), *rows]:
        print("| " + " | ".join(map(str, row)) + " |")
    print()
