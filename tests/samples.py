"""The machines in samples/, one a notation, and the commands that they list for themselves."""
import re

import harness

FILES = {path.stem: path for path in sorted((harness.TESTS / "samples").iterdir())}


def text(notation):
    return FILES[notation].read_text(encoding="utf-8")


def commands(notation):
    return re.findall(r"^-- > (.*\n)", text(notation), re.M)
