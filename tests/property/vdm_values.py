"""The types of random VDM-SL models, and their values in Python.

A type is a tuple that starts with its kind. A sequence or tuple is a Python tuple, a set a
frozenset, and a map a frozenset of pairs. No type holds both numbers and Booleans, since Python
takes True for 1.
"""
from collections import namedtuple

INT, BOOL, BAG, MIXED = ("int",), ("bool",), ("Bag",), ("Mixed",)
INTS, INT_SET = ("seq", INT), ("set", INT)
DEFINITIONS = """\
types
  Bag :: count : int
         items : seq of int
  inv b == b.count <> 13;
  Mixed = [int | <Off> | Bag];
"""
Bag = namedtuple("Bag", "count items")
OFF = "<Off>"


class Failure(Exception):
    """The model fails at run time."""


class Unsettled(Exception):
    """The outcome depends on a free choice, or a value has grown too large to be worth it."""


def require(condition):
    if not condition:
        raise Failure


def bounded(value):
    if abs(value) > 2 ** 40 if isinstance(value, int) else len(value) > 300:
        raise Unsettled
    return value


def new_bag(count, items):
    require(count != 13)
    return Bag(count, items)


def new_map(pairs):
    pairs = frozenset(pairs)
    require(len(dict(pairs)) == len(pairs))
    return bounded(pairs)


def override(old, new):
    return new_map({**dict(old), **dict(new)}.items())


def part_at(kind, whole, key):
    parts = dict(whole if kind == "map" else enumerate(whole, 1))
    require(key in parts)
    return parts[key]


def with_part(kind, whole, key, part):
    if kind == "map":
        return override(whole, [(key, part)])
    require(1 <= key <= len(whole))
    return (*whole[:key - 1], part, *whole[key:])


def random_type(random, depth=2):
    if depth == 0 or random.random() < 0.3:
        return random.choice([INT, INT, INT, BOOL, BAG, MIXED])
    kind = random.choice(["seq", "seq", "set", "set", "map", "map", "tuple"])
    count = 1 if kind in ("seq", "set") else 2
    return (kind, *(random_type(random, random.randrange(depth)) for _ in range(count)))


def type_text(type_):
    form = {"seq": "(seq of {})", "set": "(set of {})", "map": "(map {} to {})",
            "tuple": "({} * {})"}.get(type_[0], type_[0])
    return form.format(*map(type_text, type_[1:]))


def random_value(random, type_):
    kind, *parts = type_
    if kind == "int":
        return random.randint(-3, 9)
    if kind == "bool":
        return random.random() < 0.5
    if kind == "Bag":
        return Bag(random_value(random, INT), random_value(random, INTS))
    if kind == "Mixed":
        return random.choice([None, OFF, random_value(random, INT), random_value(random, BAG)])
    if kind == "tuple":
        return tuple(random_value(random, part) for part in parts)
    # Now and then a collection is too large for one node of a tree.
    size = 90 if parts[0] == INT and random.random() < 0.05 else random.choice([0, 1, 2, 3, 3, 5])
    items = [random_value(random, parts[0]) if size < 90 else i for i in range(size)]
    if kind == "map":
        return frozenset({key: random_value(random, parts[1]) for key in items}.items())
    return tuple(items) if kind == "seq" else frozenset(items)


def literal(type_, value):
    """The same text for equal values."""
    kind, *parts = type_
    if kind == "seq":
        return f"[{', '.join(literal(parts[0], item) for item in value)}]"
    if kind == "set":
        return "{" + ", ".join(sorted(literal(parts[0], item) for item in value)) + "}"
    if kind == "map":
        pairs = sorted(" |-> ".join(map(literal, parts, pair)) for pair in value)
        return "{" + (", ".join(pairs) or "|->") + "}"
    if kind == "tuple":
        return f"mk_({', '.join(map(literal, parts, value))})"
    if isinstance(value, Bag):
        return f"mk_Bag({value.count}, {literal(INTS, value.items)})"
    return "nil" if value is None else str(value).lower() if kind == "bool" else str(value)


def from_json(type_, data):
    """Sets and maps stay lists, so that `literal` shows an element that is there twice."""
    kind, *parts = type_
    if isinstance(data, dict):
        data = data["of"]
    if kind in ("seq", "set"):
        return [from_json(parts[0], item) for item in data]
    if kind == "map":
        return [tuple(map(from_json, parts, pair)) for pair in data]
    if kind == "tuple":
        return tuple(map(from_json, parts, data))
    return Bag(*data) if isinstance(data, list) else OFF if data in ("Off", OFF) else data
