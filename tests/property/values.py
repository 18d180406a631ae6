"""The types of the random machines, and their values as Python, TASM and JSON have them.

Undefined is None, a set is a frozenset, and a sequence is a tuple.
"""
from collections import namedtuple
from dataclasses import dataclass
from enum import IntEnum

LARGEST = 2**63 - 1

# The bounds are those of an integer, or of the elements of a collection.
Type = namedtuple("Type", "name kind low high", defaults=(-LARGEST - 1, LARGEST))
Built = namedtuple("Built", "constructor parts")
Hue = IntEnum("Hue", "red green blue", start=0)

INT = Type("Int", "int")
NAT = Type("Nat", "int", 0)
BOOLEAN = Type("Boolean", "boolean")
HUE = Type("Hue", "hue")
REAL = Type("Real", "real")
STRING = Type("String", "string")
SET = Type("Set(Int)", "set")
NAT_SET = Type("Set(Nat)", "set", 0)
SEQ = Type("Seq(Int)", "seq")
NAT_SEQ = Type("Seq(Nat)", "seq", 0)
ITEM = Type("Item", "item")
TREE = Type("Tree", "tree")

LEAF = Built("leaf", ())
FIELDS = ("weight", "label", "marks")
DECLARATIONS = """\
type Hue = (red, green, blue);
type Item = record weight: Int; label: String; marks: Seq(Int) end;
type Tree = spec [leaf: Tree; node: Tree, Int, Tree -> Tree];
"""


@dataclass(frozen=True, order=True)
class Identifier:
    """An object. The serial number comes first, so that identifiers are ordered by creation."""
    serial: int
    of: str
    number: int
    mutability: str

    def __repr__(self):
        return f"{self.of}#{self.number}"


def interval(low, high):
    return Type(f"{low}..{high}", "int", low, high)


def fits(value, type_):
    if value is None or type_.kind not in ("int", "set", "seq"):
        return True
    return all(type_.low <= n <= type_.high for n in ([value] if type_.kind == "int" else value))


def members(type_):
    if type_.kind == "int":
        return range(type_.low, type_.high + 1)
    return list(Hue) if type_ == HUE else [False, True]


def weight(value):
    """Roughly how long the value is when printed."""
    if isinstance(value, Built):
        return 1 + sum(map(weight, value.parts))
    return len(value) if isinstance(value, (str, tuple, frozenset)) else 1


def applied(name, arguments):
    return f"{name}({', '.join(arguments)})" if arguments else name


def spelled(value):
    if isinstance(value, Built):
        return applied(value.constructor, [spelled(part) for part in value.parts])
    if isinstance(value, frozenset):
        return "{" + ", ".join(map(spelled, sorted(value))) + "}"
    if isinstance(value, tuple):
        return "[" + ", ".join(map(spelled, value)) + "]"
    if isinstance(value, str):
        return f'"{value}"'
    if isinstance(value, Identifier):
        return repr(value)
    return value.name if isinstance(value, Hue) else repr(value).lower()


def as_json(value):
    if isinstance(value, Built):
        return {"is": value.constructor, "of": [as_json(part) for part in value.parts]}
    if isinstance(value, frozenset):
        return [as_json(element) for element in sorted(value)]
    if isinstance(value, tuple):
        return list(value)
    if isinstance(value, Identifier):
        return repr(value)
    return value.name if isinstance(value, Hue) else value


def random_integer(random, type_):
    """Mostly near zero, so that independent draws meet; now and then at a limit."""
    if random.random() < 0.03:
        return random.choice([type_.high, type_.high - 1, max(type_.low, -LARGEST),
                              min(type_.high, 2**31), min(type_.high, 255)])
    return random.randint(max(type_.low, -3), min(type_.high, max(type_.low, 0) + 6))


def random_value(random, type_):
    def some(*types):
        return tuple(random_value(random, each) for each in types)

    def elements():
        return some(*[type_._replace(kind="int")] * random.randint(0, 4))

    return {
        "int": lambda: random_integer(random, type_),
        "boolean": lambda: random.random() < 0.5,
        "hue": lambda: random.choice(list(Hue)),
        "real": lambda: random.choice([0.0, 0.1, 0.5, 1.0, -2.25, 3.0, 1e200]),
        "string": lambda: random.choice(["", "a", "b", "ab", "ba", "a longer text"]),
        "set": lambda: frozenset(elements()),
        "seq": elements,
        "item": lambda: Built("Item", some(INT, STRING, SEQ)),
        "tree": lambda: LEAF if random.random() < 0.6 else Built("node", some(TREE, INT, TREE)),
    }[type_.kind]()
