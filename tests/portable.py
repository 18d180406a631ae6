"""The generated C of each example and benchmark: the same bytes each time, and free of warnings."""
import shutil
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import harness

# gcc finds some faults only when it optimises, which takes seconds, so it does that for a few.
COMPILERS = [["gcc", "-fsyntax-only"], ["clang", "-fsyntax-only"], ["tcc"],
             ["arm-none-eabi-gcc", "-fsyntax-only"]]
OPTIMISED = {"symbols.spec": ["gcc"], "registers.spec": ["gcc", "-O2"],
             "sieve.spec": ["arm-none-eabi-gcc", "-Os"], "calculator.vdmsl": ["gcc", "-O2"]}


def warnings(compiler, source):
    output = source.with_suffix(f".{compiler[0]}.o")
    done = harness.call([*compiler, *harness.STRICT, "-c", source, "-o", output])
    return None if done.returncode == 0 else f"{compiler}: {done.stderr[:2000]}"


def check(spec, folder):
    for level in ["-O2"] if "bench" in spec.parts[-3:] else ["-O2", "-O0"]:
        source = folder / f"{spec.parent.name}-{spec.stem}{level}.c"
        done = harness.specc(spec, level, "-o", source)
        if done.returncode or done.stderr:
            return done.stderr
        if source.read_text() != harness.specc(spec, level).stdout:
            return "two compilations differ"
        extra = [OPTIMISED[spec.name]] if spec.name in OPTIMISED and level == "-O2" else []
        for compiler in [] if harness.SANITIZE else COMPILERS + extra:  # they would add nothing
            if shutil.which(compiler[0]) and (fault := warnings(compiler, source)):
                return fault
    return None


def main():
    tap = harness.Tap()
    # A file with a capital letter is there to be imported.
    specs = sorted([*harness.ROOT.glob("examples/**/[a-z]*.spec"),
                    *harness.ROOT.glob("examples/*.vdmsl"), *harness.TESTS.glob("bench/*.spec"),
                    *harness.TESTS.glob("bench/vdm/*.vdmsl"),
                    *harness.TESTS.glob("bench/worlds/*.spec")])
    with tempfile.TemporaryDirectory() as scratch, ThreadPoolExecutor(2) as pool:
        for spec, fault in zip(specs, pool.map(lambda spec: check(spec, Path(scratch)), specs)):
            tap.report(str(spec.relative_to(harness.ROOT)), fault)
    for compiler in COMPILERS:
        if not shutil.which(compiler[0]):
            tap.skip(compiler[0], "not installed")
    tap.finish()


if __name__ == "__main__":
    main()
