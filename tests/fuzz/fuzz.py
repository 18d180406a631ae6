"""Builds the fuzzers in fuzz-files/, seeds them from the examples and the tests, and runs each.

usage: fuzz.py SECONDS 'TARGET...' OBJECT...

What they learn stays in fuzz-files/corpus-TARGET for the next run. A finding is saved as
fuzz-files/finding-TARGET-*, and makes the exit status 1.
"""
import os
import re
import shutil
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

import harness
import samples
import sessions

HERE = Path(__file__).resolve().parent
FOLDER = Path("fuzz-files").resolve()
# Under ASan each node of a tree is an allocation, and to record its stack would take most time.
ASAN_OPTIONS = "malloc_context_size=0:quarantine_size_mb=32"


def notation_of(text: str, is_vdm: bool) -> str:
    if is_vdm:
        return "vdm"
    if re.search(r"^(system|creation) ", text, re.M):
        return "disco"
    return "pcm" if re.search(r"^(parallel )?pcm ", text, re.M) else "asm"


def specifications() -> Iterator[tuple[str, str]]:
    """Each with its notation."""
    for folder in "examples", "tests", "doc":
        for path in sorted((harness.ROOT / folder).rglob("*.*")):
            if path.suffix in (".spec", ".vdmsl"):
                text = path.read_text(encoding="utf-8")
                yield notation_of(text, path.suffix == ".vdmsl"), text
            elif path.suffix == ".md":
                for _, kind, _, _, text in sessions.BLOCK.findall(path.read_text(encoding="utf-8")):
                    if kind in ("spec", "vdmsl"):
                        yield notation_of(text, kind == "vdmsl"), text


def seeds(name: str) -> list[str]:
    if not name.startswith("commands-"):
        return [text for notation, text in specifications() if notation == name]
    commands = samples.commands(name.removeprefix("commands-"))
    return [*commands, "".join(commands) + ":state\n:enabled\n:run 9\n:undo\n:reset\n:help\n:quit"]


def compiles_corpus(name: str, scratch: Path) -> bool:
    """Whether the C of each input that specc accepts is free of errors."""
    accepted, failed = 0, []
    for path in sorted((FOLDER / f"corpus-{name}").iterdir()):
        shutil.copy(path, scratch)
        code = harness.specc("--runtime=link", scratch)
        accepted += code.returncode == 0
        if code.returncode == 0 and harness.call(
                ["cc", "-fsyntax-only", *harness.STRICT, f"-I{FOLDER.parent}", "-xc", "-"],
                code.stdout).returncode != 0:
            failed.append(shutil.copy(path, FOLDER / f"finding-{name}-cc-{path.name}"))
    print(f"{name}: cc rejects {len(failed)} of {accepted} accepted inputs", flush=True)
    return not failed


def fuzz(name: str, program: str, seconds: int) -> bool:
    corpus = FOLDER / f"corpus-{name}"
    corpus.mkdir(exist_ok=True)
    for number, text in enumerate(seeds(name)):
        (corpus / f"seed-{number}").write_text(text, encoding="utf-8")
    scratch = FOLDER / f"input-{name}.{'vdmsl' if name == 'vdm' else 'spec'}"
    log = FOLDER / f"{name}.log"
    with log.open("w") as output:
        status = subprocess.call(
            [FOLDER / program, corpus, f"-max_total_time={seconds}", "-max_len=4096",
             "-mutate_depth=2", "-len_control=0", "-entropic=0",
             "-timeout=20", "-close_fd_mask=3", f"-artifact_prefix={FOLDER}/finding-{name}-"],
            env={"ASAN_OPTIONS": ASAN_OPTIONS, **os.environ, "FUZZ_FILE": str(scratch)},
            stderr=output)
    last_line = log.read_text(errors="replace").splitlines()[-1]
    print(f"{name}: {last_line if status == 0 else f'FAILED; see {log}'}", flush=True)
    return status == 0 and (program != "specifications" or compiles_corpus(name, scratch))


def main(seconds: str, targets: str, *objects: str) -> None:
    runs = []
    for target in targets.split():
        if target == "commands":
            share = max(1, int(seconds) // len(samples.FILES))
            runs += [(f"commands-{name}", f"commands-{name}", share) for name in samples.FILES]
        elif target in samples.FILES:
            runs.append((target, "specifications", int(seconds)))
        else:
            sys.exit(f"there is no target '{target}'")
    FOLDER.mkdir(exist_ok=True)
    subprocess.run([os.environ["MAKE"], "-s", "-C", FOLDER, "-f", HERE / "build.mk",
                    f"ROOT={harness.ROOT}", f"OBJECTS={' '.join(objects)}",
                    *sorted({program for _, program, _ in runs})], check=True, close_fds=False)
    sys.exit(not all([fuzz(*run) for run in runs]))


if __name__ == "__main__":
    main(*sys.argv[1:])
