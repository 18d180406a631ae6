"""Statecharts built with --firmware, beside a hand-written switch and Boost.MSM.

All have one interface and one driver, and must give the same outputs. Instructions are all
that an event takes, inlined ones too, less the output handlers and the driver's loop; time is that
of the whole process; flash is all that the init and send functions reach on a Cortex-M0, library
helpers included.

The switch and MSM trust their caller. "Checked" is the same switch with the promises of specc's
send function: it returns a status, and refuses an unknown input and a call from a handler.
"""
import os
import re
import shutil
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Optional

from measure import best_of, table

SOURCES = Path(__file__).resolve().parent / "charts"
SPECC = os.environ["SPECC"]
CC = os.environ.get("CC", "cc").split()
CXX = os.environ.get("CXX", "c++").split()
ARM_CC, ARM_CXX, ARM_SIZE = "arm-none-eabi-gcc", "arm-none-eabi-g++", "arm-none-eabi-size"
CORTEX_M0 = ["-mcpu=cortex-m0", "-mthumb", "-Os", "-ffunction-sections", "-fdata-sections"]
MSM_FLAGS = ["-std=c++17", "-DNDEBUG", "-fno-exceptions", "-fno-rtti"]

CHARTS = ["Door", "Stalks"]
PEERS = ["switch", "checked", "MSM"]
ORDERS = ["random", "cyclic"]
COUNTED_EVENTS, TIMED_EVENTS = 200_000, 30_000_000


@dataclass
class Entrant:
    """One implementation of a chart. The defines are for both its source and the driver."""
    name: str
    chart: str
    source: Path
    defines: list[str]

    @property
    def is_msm(self) -> bool:
        return self.source.suffix == ".cpp"

    def product(self, folder: Path, suffix: str) -> Path:
        return folder / f"{self.chart}-{self.name}{suffix}"


def output_of(command: list) -> str:
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout


def skip(part: str, missing: str) -> None:
    print(f"Skipped {part}: {missing} is not installed.\n")


def find_header(compiler: list, header: str) -> Optional[Path]:
    if not shutil.which(compiler[0]):
        return None
    done = subprocess.run([*compiler, "-xc++", "-M", "-"], input=f"#include <{header}>\n",
                          capture_output=True, text=True)
    paths = [Path(word) for word in done.stdout.split() if word.endswith(f"/{header}")]
    return paths[0] if paths else None


def link_boost(folder: Path) -> bool:
    """Lets the cross compiler see Boost without the rest of the host's headers."""
    version = find_header(CXX, "boost/version.hpp")
    if version:
        (folder / "boost").unlink(missing_ok=True)
        (folder / "boost").symlink_to(version.parent)
    return version is not None


def entrants_for(chart: str, folder: Path, with_msm: bool) -> list[Entrant]:
    stem = chart.lower()
    generated = folder / f"{stem}_specc.c"
    output_of([SPECC, "--firmware", SOURCES / f"{stem}.spec", "-o", generated])
    header = generated.with_suffix(".h")
    entrants = [Entrant("specc", chart, generated, [f'-DGENERATED="{header}"']),
                Entrant("switch", chart, SOURCES / f"{stem}.c", []),
                Entrant("checked", chart, SOURCES / f"{stem}.c", ["-DCHECKED"]),
                Entrant("MSM", chart, SOURCES / f"{stem}.cpp", ["-DWITH_MSM"])]
    return [entrant for entrant in entrants if with_msm or not entrant.is_msm]


def build(entrant: Entrant, folder: Path) -> Path:
    program, driver = entrant.product(folder, ""), entrant.product(folder, "-driver.o")
    output_of([*CC, "-O2", *entrant.defines, "-c", SOURCES / f"{entrant.chart.lower()}_driver.c",
               "-o", driver])
    compiler = [*CXX, *MSM_FLAGS] if entrant.is_msm else CC
    output_of([*compiler, "-O2", *entrant.defines, entrant.source, driver, "-o", program])
    return program


def nanoseconds(programs: list[Path], order: str) -> list[float]:
    runs = best_of([[program, order, TIMED_EVENTS] for program in programs])
    if len({run.output for run in runs}) != 1:
        checksums = {program.name: run.output.strip() for program, run in zip(programs, runs)}
        raise SystemExit(f"the outputs differ on {order} events: {checksums}")
    return [1e9 * run.seconds / TIMED_EVENTS for run in runs]


def executed(chart: str, program: Path, order: str, events: int) -> int:
    profile = program.with_suffix(f".{order}.callgrind")
    output_of(["valgrind", "--quiet", "--tool=callgrind", f"--callgrind-out-file={profile}",
               f"--toggle-collect={chart}_out_*", "--collect-atstart=yes",
               program, order, str(events)])
    return int(re.findall(r"^totals: (\d+)", profile.read_text(), re.M)[0])


def instructions(chart: str, programs: list[Path], order: str, folder: Path) -> list[float]:
    """The idle machine's send function is one instruction; the rest of its count is the loop."""
    names = [f"-DINIT={chart}_init", f"-DSEND={chart}_send"]
    idle = build(Entrant("idle", chart, SOURCES / "idle.c", names), folder)
    loop, *counts = [(executed(chart, program, order, COUNTED_EVENTS)
                      - executed(chart, program, order, 0)) / COUNTED_EVENTS
                     for program in [idle, *programs]]
    return [count - (loop - 1) for count in counts]


def flash(entrant: Entrant, folder: Path) -> int:
    chart, image = entrant.chart, entrant.product(folder, ".elf")
    compiler = [ARM_CXX, *MSM_FLAGS, "-isystem", folder] if entrant.is_msm else [ARM_CC]
    # The handlers are the user's code. As aliases they take no room, and nothing else is let off.
    header = (SOURCES / f"{chart.lower()}.h").read_text()
    handlers = [f"-Wl,--defsym={name}={chart}_init" for name in re.findall(r"\w+_out_\w+", header)]
    output_of([*compiler, *CORTEX_M0, *entrant.defines, entrant.source, "-nostartfiles", *handlers,
               f"-Wl,--gc-sections,--entry={chart}_send,--undefined={chart}_init", "-o", image])
    text, data, *_ = output_of([ARM_SIZE, image]).splitlines()[1].split()
    return int(text) + int(data)


def compare(title: str, figures: dict[str, list], digits: int) -> None:
    """Each list has specc's figure and then those of the peers, of which MSM may be missing."""
    rows = []
    for label, (ours, *theirs) in figures.items():
        gap = ["skipped"] * (len(PEERS) - len(theirs))
        rows.append([label, *(f"{figure:.{digits}f}" for figure in [ours, *theirs]), *gap,
                     *(f"{ours / figure:.2f}" for figure in theirs), *gap])
    table([title, "specc", *PEERS, *(f"specc / {peer}" for peer in PEERS)], rows)


def compare_speed(entrants: dict[str, list[Entrant]], folder: Path) -> None:
    programs = {chart: [build(entrant, folder) for entrant in entrants[chart]] for chart in CHARTS}
    jobs = {f"{chart}, {order}": (chart, order) for chart in CHARTS for order in ORDERS}
    compare("Nanoseconds an event",
            {label: nanoseconds(programs[chart], order) for label, (chart, order) in jobs.items()},
            digits=1)
    if not shutil.which("valgrind"):
        return skip("the count of instructions", "valgrind")
    compare("Instructions an event",
            {label: instructions(chart, programs[chart], order, folder)
             for label, (chart, order) in jobs.items()}, digits=1)


def compare_flash(entrants: dict[str, list[Entrant]], folder: Path) -> None:
    if not shutil.which(ARM_CC):
        return skip("the sizes in flash", ARM_CC)
    has_library = find_header([ARM_CXX], "new") is not None
    if not has_library:
        skip("MSM's size in flash", f"the C++ library of {ARM_CXX}")
    compare("Bytes of flash",
            {chart: [flash(entrant, folder) for entrant in entrants[chart]
                     if has_library or not entrant.is_msm] for chart in CHARTS}, digits=0)


def wide_chart(regions: int, states: int) -> str:
    """Rings of states, all moved by one event and each by another of its own."""
    lines = ["parallel pcm Wide is", "  input tick;"]
    for r in range(regions):
        lines += [f"  input back{r};", f"  output lap{r};", f"  state R{r} is"]
        for s in range(states):
            effect = f" emit lap{r}" if s == states - 1 else ""
            lines += [f"    state {'' if s else '*'}S{r}_{s} is",
                      f"      on tick{effect} -> S{r}_{(s + 1) % states};",
                      f"      on back{r} -> S{r}_{(s - 1) % states};", "    end;"]
        lines.append("  end;")
    return "\n".join([*lines, "end;", ""])


def show_growth(folder: Path) -> None:
    rows, spec, generated = [], folder / "wide.spec", folder / "wide.c"
    for regions in [5, 10, 20]:
        spec.write_text(wide_chart(regions, 10))
        output_of([SPECC, "--firmware", spec, "-o", generated])
        text = generated.read_text() + generated.with_suffix(".h").read_text()
        rows.append([regions, text.count("\n"), len(text), len(text) // regions])
    table(["Regions of 10 states", "Lines of C", "Bytes of C", "Bytes a region"], rows)


def main(folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    with_msm = link_boost(folder)
    if not with_msm:
        skip("MSM", "Boost or a C++ compiler")
    entrants = {chart: entrants_for(chart, folder, with_msm) for chart in CHARTS}
    compare_speed(entrants, folder)
    compare_flash(entrants, folder)
    show_growth(folder)


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve() / "charts")
