"""What the test programs share: how specc is run, and TAP output.

The environment says what to test:
  SPECC           the compiler
  SPECC_LIBTCC    "yes" if it has libtcc; then a fall-back to the C compiler counts as a failure
  SPECC_SANITIZE  if set, programs are built by clang with ASan and UBSan instead of by libtcc,
                  and linked with the libspecrt.a beside SPECC, which must be built likewise
"""
import os
import subprocess
import sys
import tempfile
from pathlib import Path

TESTS = Path(__file__).resolve().parent
ROOT = TESTS.parent
SPECC = str(Path(os.environ.get("SPECC", ROOT / "build" / "specc")).resolve())
SANITIZE = bool(os.environ.get("SPECC_SANITIZE"))
LIBTCC = os.environ.get("SPECC_LIBTCC", "yes") == "yes"
STRICT = ["-std=c99", "-Wall", "-Wextra", "-pedantic", "-Werror"]
QUICK_CC = f"sh '{TESTS / 'sanitized-cc.sh'}'"
TIMEOUT = 120

CACHE = tempfile.TemporaryDirectory(prefix="specc-cache-")


def run_options():
    """What to add to `specc run`."""
    return ["--cc"] if SANITIZE else []


def environment():
    """The environment in which `specc run` builds programs as this run of the tests wants."""
    env = dict(os.environ, XDG_CACHE_HOME=CACHE.name, LC_ALL="C", MAKEFLAGS="")
    env.update(SPECC_RUNTIME=str(Path(SPECC).with_name("libspecrt.a")), QUICK_CC=QUICK_CC)
    env["CC"] = "false" if LIBTCC and not SANITIZE else QUICK_CC
    return env


def call(command, stdin="", **options):
    options.setdefault("env", environment())
    return subprocess.run(command, input=stdin, capture_output=True, encoding="utf-8",
                          errors="replace", timeout=TIMEOUT, **options)


def specc(*arguments, stdin="", **options):
    return call([SPECC, *map(str, arguments)], stdin, **options)


def specc_run(*arguments, stdin="", **options):
    return specc("run", *run_options(), *arguments, stdin=stdin, **options)


def specc_explore(*arguments, compiler=QUICK_CC):
    return specc("explore", *arguments, env=dict(environment(), CC=compiler))


class Tap:
    def __init__(self):
        self.count = 0
        self.failures = 0

    def report(self, title, fault=None):
        """A fault is a text that says what went wrong."""
        self.count += 1
        self.failures += fault is not None
        print(f"{'ok' if fault is None else 'not ok'} {self.count} - {title.replace('#', '')}")
        for line in (fault or "").splitlines():
            print(f"# {line}")
        sys.stdout.flush()

    def equal(self, title, got, wanted):
        self.report(title, None if got == wanted else f"wanted: {wanted!r}\ngot:    {got!r}")

    def skip(self, title, reason):
        self.count += 1
        print(f"ok {self.count} - {title} # SKIP {reason}")

    def finish(self):
        print(f"1..{self.count}")
        sys.exit(1 if self.failures or not self.count else 0)
