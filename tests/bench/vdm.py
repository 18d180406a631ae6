"""VDM-SL models beside VDMJ, collections that grow, and the checking of a large model.

VDMJ in the environment is a class path: VDMJ's jar, or a folder of its classes. After the folder
for files, the arguments name the parts to run: models, first, growth, checking.
"""
import os
import re
import statistics
import subprocess
import sys
from pathlib import Path
from string import Template

from measure import ROUNDS, Run, best_of, run_once, table

MODELS = Path(__file__).resolve().parent / "vdm"
SPECC = os.environ["SPECC"]
CC = os.environ.get("CC", "cc").split()
VDMJ = (["java", "-Xss64m", "-cp", os.environ["VDMJ"], "VDMJ", "-vdmsl", "-w"]
        if os.environ.get("VDMJ") else None)

JOBS = {"recursion": ("run(30)", "mk_(832040, 12, 610)"), "mergesort": ("run(30)", "64529"),
        "sets": ("run(8, 36)", "mk_(92, 680)"), "bank": ("Run(8000)", "mk_(50000, 964, 433940)"),
        "interp": ("run(20)", "9381")}
# A job takes specc milliseconds, so one process does it several times.
REPEATS = 20
IDIOMS = ["seq_local", "seq_state", "seq_recursion", "seq_patterns",
          "set_local", "set_state", "set_recursion", "set_patterns",
          "map_local", "map_state", "map_recursion"]
SIZES = [100_000, 1_000_000]
LINES = 30_000


def build(source: Path, binary: Path) -> list:
    if source.suffix == ".vdmsl":
        subprocess.run([SPECC, source, "-o", binary.with_suffix(".c")], check=True)
        source = binary.with_suffix(".c")
    subprocess.run([*CC, "-O2", source, "-o", binary], check=True)
    return [binary]


def verify(what: str, got: object, wanted: object) -> None:
    if got != wanted:
        raise SystemExit(f"{what}: wanted {wanted}, got {got}")


def program_seconds(program: list, name: str, reset: str = "") -> float:
    """The time of one job, without that of a process that does nothing."""
    command, value = JOBS[name]
    commands = Path(f"{program[0]}.commands")
    commands.write_text(f"{command}\n{reset}" * REPEATS)
    busy, idle = best_of([["sh", "-c", 'exec "$0" <"$1"', *program, source]
                          for source in (commands, os.devnull)])
    verify(name, busy.output, f"{value}\n" * REPEATS)
    return (busy.seconds - idle.seconds) / REPEATS


def vdmj_seconds(name: str) -> float:
    """By VDMJ's own clock, which starts when the model is loaded and initialised."""
    command, value = JOBS[name]
    output = run_once([*VDMJ, "-i", MODELS / f"{name}.vdmsl"], f"print {command}\n").output
    verify(f"{name} in VDMJ", re.findall(r"^> = (.*)", output, re.M), [value])
    return float(re.search(r"Executed in ([\d.]+) secs", output)[1])


def model_row(title: str, ours: float, theirs: float) -> list:
    return [title, f"{1000 * ours:.1f} ms",
            *([f"{theirs:.2f} s", f"{theirs / ours:.0f}"] if VDMJ else ["", ""])]


def models(folder: Path) -> None:
    ours = {name: program_seconds(build(MODELS / f"{name}.vdmsl", folder / name), name, ":reset\n")
            for name in JOBS}
    theirs = {name: min(vdmj_seconds(name) for _ in range(ROUNDS)) if VDMJ else 0 for name in JOBS}
    by_hand = program_seconds(build(MODELS / "recursion.c", folder / "by-hand"), "recursion")
    rows = [model_row(name, ours[name], theirs[name]) for name in JOBS]
    if VDMJ:
        mean = statistics.geometric_mean(theirs[name] / ours[name] for name in JOBS)
        rows.append(["geometric mean", "", "", f"{mean:.0f}"])
    rows.append(model_row("recursion, in hand-written C", by_hand, theirs["recursion"]))
    table(["Model", "Compiled", "VDMJ", "Times as fast"], rows)


def beside(title: str, runs: list) -> list:
    ours, *theirs = (run.seconds for run in runs)
    return [title, f"{ours:.3f} s",
            *([f"{theirs[0]:.2f} s", f"{theirs[0] / ours:.1f}"] if theirs else ["", ""])]


def first(_folder: Path) -> None:
    rows = []
    for name, call in {"recursion": "run(10)", "sets": "run(4, 4)", "bank": "Run(1)"}.items():
        arguments = ["-e", call, MODELS / f"{name}.vdmsl"]
        runs = best_of([[SPECC, "run", *arguments], *([[*VDMJ, "-q", *arguments]] if VDMJ else [])])
        for run in runs:
            verify(name, run.output.splitlines()[0], runs[0].output.strip())
        rows.append(beside(f"{name}, {call}", runs))
    table(["First result", "specc run", "VDMJ", "Times as soon"], rows)


def grow(program: list, idiom: str, size: int) -> Run:
    run, = best_of([program], f"{idiom}({size})\n")
    verify(idiom, run.output, f"{size * (size + 1) // 2}\n")
    return run


def growth(folder: Path) -> None:
    program, rows = build(MODELS / "growth.vdmsl", folder / "growth"), []
    for idiom in IDIOMS:
        small, large = (grow(program, idiom, size) for size in SIZES)
        rows.append([idiom, *(f"{1000 * run.seconds:.0f} ms, {run.kilobytes / 1024:.0f} MB"
                              for run in (small, large)), f"{large.seconds / small.seconds:.1f}"])
    table(["Idiom", *(f"{size:,} elements" for size in SIZES), "Ratio of times"], rows)


def checking(folder: Path) -> None:
    part = (MODELS / "part.vdmsl.in").read_text()
    count, large = -(-LINES // part.count("\n")), folder / "large.vdmsl"
    large.write_text("".join(Template(part).substitute(this=n, earlier=(n - 1) % count)
                             for n in range(count)))
    small = folder / "one-line.vdmsl"
    small.write_text("values one = 1\n")
    runs = best_of([[SPECC, "check", large], *([[*VDMJ, small]] if VDMJ else [])])
    table(["Checking", "specc check", "VDMJ on one line", "Times as fast"],
          [beside(f"{LINES:,} lines", runs)])


def main(folder: Path, names: list) -> None:
    if not VDMJ:
        print("VDMJ does not name VDMJ's jar or class path, so these are specc's times alone.\n")
    for part in (models, first, growth, checking):
        if part.__name__ in names or not names:
            part(folder)


if __name__ == "__main__":
    main(Path(sys.argv[1]), sys.argv[2:])
