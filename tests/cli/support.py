"""What is installed beside specc agrees with it: manual page, completion, highlighting, runtime."""
import json
import re
import shutil
import tempfile
from pathlib import Path

import harness
import samples

SUPPORT = harness.ROOT / "support"
FRONT = harness.ROOT / "compiler" / "front"
BUILD = Path(harness.SPECC).parent
HELP = harness.specc("--help").stdout


def check_manual(tap):
    page = (BUILD / "specc.1").read_text()
    plain = " ".join(re.sub(r"(?m)^\.\w+ ?|\\&|\\", "", page).split())
    lines = [" ".join(re.sub("^(usage|Exit status):", "", line).split())
             for line in HELP.splitlines()]
    tap.equal("the manual has each line of --help", [it for it in lines if it not in plain], [])
    terms = " ".join(re.findall(r"(?m)^\.TP\n\.B (.*)", page)).replace("\\", "")
    options = re.findall(r"(?m)^  (-[-\w]+)", HELP)
    tap.equal("and an entry for each option", [it for it in options if it not in terms], [])
    if shutil.which("groff"):
        complaints = harness.call(["groff", "-man", "-wall", "-z"], page).stderr
        tap.equal("groff has no complaint", complaints, "")


def completions(*words):
    script = ('. "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _specc "$1";'
              'echo "${COMPREPLY[*]}"')
    return harness.call(["bash", "-c", script, SUPPORT / "specc.bash", harness.SPECC, *words],
                        cwd=harness.ROOT / "examples").stdout.split()


def check_completion(tap):
    options = set(re.findall(r"(?m)^  (-[-\w]+)[ ,\[\n]", HELP)) - {"-Wno-NAME"}
    tap.equal("each option is completed", options - set(completions("-")), set())
    cases = {("ch",): ["check"], ("run", "life"): ["life.spec"], ("-I", "fi"): ["firmware"],
             ("-o", "life.c"): ["life.commands"], ("--runtime", "=", "l"): ["link"],
             ("--no-p",): ["--no-pre", "--no-post"], ("--queue", ""): [], ("run", "--", "li"): []}
    tap.equal("commands, files and values", {words: completions(*words) for words in cases}, cases)


def scanned_words(scanner):
    rules = (FRONT / scanner).read_text(encoding="utf-8").split("\n%%\n")[1]
    patterns = [part for line in rules.splitlines() for part in line.split(" ")[0].split("|")]
    return {part.strip('"') for part in patterns if re.fullmatch(r'"?[a-z][a-z0-9]*"?', part)}


def check_keywords(tap, language, keywords, types):
    vim = (SUPPORT / "vim" / "syntax" / f"{language}.vim").read_text()
    lists = re.findall(r'(?m)^syntax (?:keyword \w+ (.*)|match \w+ "\\<(\w+)\\>")$', vim)
    tap.equal(f"{language}: Vim's keywords are the scanners'",
              set(" ".join(map("".join, lists)).split()) ^ (keywords | types), set())
    grammar = json.loads((SUPPORT / "vscode" / f"{language}.tmLanguage.json").read_text())
    lists = [re.fullmatch(r"\\b\(([\w|]+)\)\\b", it.get("match", "")) for it in grammar["patterns"]]
    tap.equal(f"{language}: VS Code's keywords are the scanners'",
              {word for it in lists if it for word in it[1].split("|")} ^ (keywords | types), set())


def check_vim(tap, notation, line, column, wanted):
    if not shutil.which("vim"):
        return tap.skip(f"{notation}: Vim highlights", "not installed: vim")
    group = f"call setline(1, synIDattr(synID({line}, {column}, 1), 'name'))"
    done = harness.call(["vim", "-u", "NONE", "-i", "NONE", "-nNes", "--cmd",
                         f"set rtp^={SUPPORT / 'vim'}", "--cmd", "syntax on", "-c", group,
                         "-c", "1print", "-c", "quit!", samples.FILES[notation]])
    tap.equal(f"{notation}: Vim highlights", (done.returncode, done.stdout.strip()), (0, wanted))


def check_linking(tap, notation, folder):
    commands = "".join(samples.commands(notation)) + ":state\n"
    code = harness.specc("--runtime=link", "-g", samples.FILES[notation]).stdout
    cc = ["clang", "-fsanitize=address,undefined"] if harness.SANITIZE else ["cc"]
    built = harness.call([*cc, *harness.STRICT, f"-I{BUILD}", "-xc", "-", f"-L{BUILD}", "-lspecrt",
                          "-o", f"{folder}/linked"], code)
    tap.equal(f"{notation}: a program is linked with libspecrt",
              built.stderr or harness.call([f"{folder}/linked"], commands).stdout,
              harness.specc_run(samples.FILES[notation], stdin=commands).stdout)


def check_prompt(tap, notation):
    commands = [":state\n", *samples.commands(notation), ":wait 5\n:enabled\n:help\n:run 1\n",
                ":undo\n:reset\n:state\n:quit\nnonsense\n"]
    done = harness.specc_run(samples.FILES[notation], "--", "--json", stdin="".join(commands))
    replies = [json.loads(line) for line in done.stdout.splitlines()]
    tap.equal(f"{notation}: all commands of the prompt",
              (done.returncode, done.stderr, {"steps": 1} in replies, replies[-2]),
              (0, "", True, replies[0]))


def main():
    tap = harness.Tap()
    check_manual(tap)
    check_completion(tap)
    table = set(re.findall(r'\{"(\w+)", (?:T|ITEM)_', (FRONT / "keywords.c").read_text()))
    check_keywords(tap, "specc", table | scanned_words("disco/scan.l"),
                   set("Boolean Char Int Nat Real Seq Set String boolean integer".split()))
    check_keywords(tap, "vdmsl", scanned_words("vdm/scan.l"), set())
    check_vim(tap, "asm", 10, 1, "speccKeyword")
    check_vim(tap, "vdm", 8, 21, "vdmslConstant")
    with tempfile.TemporaryDirectory() as folder:
        for notation in samples.FILES:
            check_linking(tap, notation, folder)
            check_prompt(tap, notation)
    tap.finish()


if __name__ == "__main__":
    main()
