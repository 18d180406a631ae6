"""Random guarded commands, written as a typed ASM, a VDM-SL module and a DisCo system, must be
explored as a naive search does. SPECC_SEEDS and SPECC_FIRST_SEED say which to try."""
import tempfile
from collections import namedtuple
from pathlib import Path
from random import Random

import harness
from explorations import MOST_STATES, Findings, exploring_fault, seeds

State = namedtuple("State", "a b s q")
# A term in each notation. In DisCo `@` stands before a variable. `i` is the step's argument.
Text = namedtuple("Text", "python asm vdm disco")
Action = namedtuple("Action", "guards variable value")

STRIDES = [1, -1, 3, -1000, 2**40]


def alike(text):
    plain = text.replace("@", "")
    return Text(plain.replace(" = ", " == "), plain, plain, text)


def random_test(random):
    limit = random.randint(0, 2)
    return random.choice([
        alike(f"@a < @b + {limit}"), alike("@a = @b"), alike(f"i < {limit + 1}"), alike("i > @b"),
        Text("i in s", "i in s", "i in set s", "i in @s"),
        Text("i not in s", "not (i in s)", "i not in set s", "not (i in @s)"),
        Text(f"len(q) == {limit}", f"size(q) = {limit}", f"len q = {limit}",
             f"size(@q) = {limit}")])


def random_action(random):
    name, stride = random.choice("ab"), random.choice(STRIDES)
    bound = f"@{name} {'<' if stride > 0 else '>'} {stride * random.randint(1, 4)}"
    guard, variable, value = random.choice([
        *[(alike(bound), name, alike(f"@{name} + ({stride})"))] * 3,
        (alike("i < 2"), name, alike("i")),
        (alike("i < 3"), "s", Text("s | {i}", "s + {i}", "s union {i}", "@s + {i}")),
        (alike("i < 3"), "s", Text("s - {i}", "s - {i}", "s \\ {i}", "@s - {i}")),
        (Text("len(q) < 2", "size(q) < 2", "len q < 2", "size(@q) < 2"), "q",
         Text("q + (i,)", "q + [i]", "q ^ [i]", "@q & <i>")),
        (Text("len(q) > 0", "size(q) > 0", "len q > 0", "size(@q) > 0"), "q",
         Text("q[1:]", "tail(q)", "tl q", "tail(@q)"))])
    return Action([guard, *(random_test(random) for _ in range(random.randint(0, 1)))], variable,
                  value)


def asm_text(actions, forbidden):
    steps = "".join(f"  proc p{n}: Int; dom p{n}(i): 0 <= i & i <= 2 & "
                    f"{' & '.join(guard.asm for guard in action.guards)};\n"
                    f"  p{n}(i) == {action.variable} := {action.value.asm};\n"
                    for n, action in enumerate(actions))
    return ("tasm M = spec\n  dynamic a, b: Int := 0; s: Set(Int) := {}; q: Seq(Int) := [];\n"
            f"  invariant safe: not (a = {forbidden} & size(q) = 2);\n{steps}end;\n")


def vdm_text(actions, forbidden):
    steps = "".join(f"  p{n}: Small ==> ()\n  p{n}(i) == {action.variable} := {action.value.vdm}\n"
                    f"  pre {' and '.join(guard.vdm for guard in action.guards)};\n"
                    for n, action in enumerate(actions))
    return ("types Small = nat inv n == n <= 2\n"
            "state S of a: int b: int s: set of int q: seq of int\n"
            f"  inv mk_S(a, -, -, q) == not (a = {forbidden} and len q = 2)\n"
            f"  init x == x = mk_S(0, 0, {{}}, [])\nend\noperations\n{steps}")


def disco_text(actions, forbidden):
    steps = "".join(f"  action p{n} (i: integer) by o: c is when 0 <= i <= 2 & "
                    f"{' & '.join(f'({guard.disco})' for guard in action.guards)} do\n"
                    f"    o.{action.variable} := {action.value.disco}; end;\n"
                    for n, action in enumerate(actions))
    return ("system M is\n  class c is a, b: integer; s: set integer; q: sequence integer; end;\n"
            f"  assert safe is &/ o: c :: not (o.a = {forbidden} & size(o.q) = 2);\n"
            f"{steps.replace('@', 'o.')}end;\ncreation one of M is new c; end;\n")


def successors(actions, state):
    for action in actions:
        for i in range(3):
            names = {**state._asdict(), "i": i}
            if all(eval(guard.python, names) for guard in action.guards):
                yield state._replace(**{action.variable: eval(action.value.python, names)})


def naive_findings(actions, forbidden):
    level = {State(0, 0, frozenset(), ())}
    seen, transitions, deadlocks = set(level), 0, 0
    for depth in range(MOST_STATES):
        if any(state.a == forbidden and len(state.q) == 2 for state in level):
            return Findings(trace=depth)
        rows = [list(successors(actions, state)) for state in level]
        transitions += sum(map(len, rows))
        deadlocks += rows.count([])
        level = set().union(*rows) - seen
        seen |= level
        if not level:
            return Findings(len(seen), transitions, depth, deadlocks)
        if len(seen) > MOST_STATES:
            break
    return None


def main():
    tap = harness.Tap()
    with tempfile.TemporaryDirectory() as folder:
        for seed in seeds(4):
            random = Random(seed)
            actions = [random_action(random) for _ in range(random.randint(5, 9))]
            forbidden = random.choice([1, 2, 7, 7])
            wanted = naive_findings(actions, forbidden)
            for name, text in [("asm.spec", asm_text), ("module.vdmsl", vdm_text),
                               ("system.spec", disco_text)]:
                path = Path(folder) / name
                path.write_text(text(actions, forbidden))
                if wanted:
                    tap.report(f"seed {seed}, {name}: {wanted}", exploring_fault(path, wanted))
                else:
                    tap.skip(f"seed {seed}", "too large for the naive search")
    tap.finish()


main()
