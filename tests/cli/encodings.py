"""Specifications and commands as people save them give the same result as clean ones."""
import re
import subprocess
import tempfile
from pathlib import Path

import harness
import samples


def spaced(space):
    """Puts `space` in place of each space outside quotes."""
    return lambda text: re.sub(r"""("[^"]*"|'.')| """, lambda m: m[1] or space, text).encode()


SAVINGS = {
    "a byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16 with CRLF": lambda text: ("\ufeff" + text.replace("\n", "\r\n")).encode("utf-16-le"),
    "big-endian UTF-16": lambda text: ("\ufeff" + text).encode("utf-16-be"),
    "UTF-16 without a mark": lambda text: text.encode("utf-16-le"),
    "Windows-1252": lambda text: ("-- “€”\n" + text).replace(" :=", "\xa0:=").encode("cp1252"),
    "CR": lambda text: text.replace("\n", "\r").encode(),
    "no last newline": lambda text: text.rstrip("\n").encode(),
    "joined files": lambda text: text.replace("\n", "\n\ufeff").encode() + b"\x1a",
    "tabs": spaced("\t"),
    "no-break spaces": spaced("\xa0"),
    "narrow spaces": spaced("\u202f"),
}


def code_of(path, content):
    """The C, without the lines of the source that it quotes and their places."""
    path.write_bytes(content)
    done = harness.specc("-Wno-encoding", "--runtime=link", path)
    code = re.sub(r"(?s)static const (SpSite .*?}|char line_.*?\");\n", "", done.stdout)
    spaces = r"\s|\\302\\240|\\342\\200\\257"
    return done.returncode, done.stderr, re.sub(rf"at_[\d_]+|:\d+ \*/|{spaces}", "", code)


def answers(notation, content):
    done = subprocess.run([harness.SPECC, "run", *harness.run_options(), samples.FILES[notation]],
                          input=content, capture_output=True, env=harness.environment(),
                          timeout=harness.TIMEOUT)
    return done.returncode, done.stderr, done.stdout


def check_savings(tap, title, result_of, text):
    clean = result_of(text.encode())
    faults = [f"{name}: {result[:2]}" for name, save in SAVINGS.items()
              if (result := result_of(save(text))) != clean or clean[0] != 0 or not clean[2]]
    tap.report(title, "\n".join(faults) or None)


def check_lookalikes(tap, notation, path):
    text = samples.text(notation)
    messages = []
    for typed in "“x”", "’", "–", "—", "−":
        path.write_text(text.replace("count", f"{typed} count"), encoding="utf-8")
        messages.append(harness.specc("check", path).stderr)
    commands = ":show “count”\n:run –1\n:reset’\n— a comment\n:run −1\n"
    messages += re.findall(".*error.*", answers(notation, commands.encode())[1].decode())
    names = [re.search("curly quote|long dash|typographic minus|$", each)[0] for each in messages]
    quote, dash, minus = "curly quote", "long dash", "typographic minus"
    tap.equal(f"{notation}: what a PDF leaves is named", names,
              [quote, quote, dash, dash, minus, quote, dash, quote, dash, minus])


def main():
    tap = harness.Tap()
    with tempfile.TemporaryDirectory(prefix="o'dd \"é\" $x ??) *") as folder:
        for notation, sample in samples.FILES.items():
            path = Path(folder) / sample.name
            check_savings(tap, f"{notation}: specifications",
                          lambda content: code_of(path, content), samples.text(notation))
            check_savings(tap, f"{notation}: commands", lambda content: answers(notation, content),
                          "".join(samples.commands(notation)) + ":state\n")
            check_lookalikes(tap, notation, path)
    tap.finish()


if __name__ == "__main__":
    main()
