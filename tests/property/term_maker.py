"""Makes random, well-typed terms.

A scope is a tuple of (term, type) for the variables that are visible, innermost last. The bounds
of such a type only steer the choice of keys: a wrong guess makes a step fail, which is a test too.
"""
from itertools import count

from syntax import literal
from values import (BOOLEAN, HUE, INT, ITEM, LARGEST, NAT, REAL, SEQ, SET, STRING, TREE, interval,
                    random_value)

ORDERED = [INT] * 8 + [HUE, REAL, STRING, SET, SEQ]
ANY = ORDERED + [BOOLEAN, ITEM, TREE]
RELATIONS = ["=", "/=", "<", "<=", ">", ">="]

# For each kind of type, the operations that yield it: (kind of node, name, operand types...).
OPERATIONS = {
    "int": [("binary", name, INT, INT) for name in "+++--*"]
    + [("builtin", name, INT, INT) for name in ("min", "max")]
    + [("builtin", "size", type_) for type_ in (SET, SEQ, STRING)]
    + [("builtin", "abs", INT), ("builtin", "ord", HUE), ("builtin", "floor", REAL),
       ("builtin", "head", SEQ), ("builtin", "last", SEQ), ("builtin", "min", SET),
       ("builtin", "max", SET), ("unary", "-", INT)],
    "boolean": [("logic", name, BOOLEAN, BOOLEAN) for name in ("&", "&", "|", "=>")]
    + [("unary", "not", BOOLEAN), ("binary", "in", INT, SET), ("binary", "in", INT, SEQ)],
    "real": [("binary", name, REAL, REAL) for name in "+-*/"]
    + [("binary", "+", REAL, INT), ("binary", "/", INT, INT), ("unary", "-", REAL)],
    "string": [("binary", "+", STRING, STRING)] * 2
    + [("builtin", "tail", STRING), ("builtin", "front", STRING)],
    "set": [("binary", name, SET, SET) for name in "++-*"] + [("builtin", "elems", SEQ)],
    "seq": [("binary", "+", SEQ, SEQ), ("builtin", "tail", SEQ), ("builtin", "front", SEQ)]
    + [("builtin", "append", SEQ, INT)] * 2,
    "item": [("builtin", "Item", INT, STRING, SEQ)],
    "tree": [("builtin", "node", TREE, INT, TREE)],
}
FIELD_OF_KIND = {"int": "weight", "string": "label", "seq": "marks"}


def plus(term, number):
    return ("binary", "+" if number > 0 else "-", term, literal(abs(number))) if number else term


def is_small(type_):
    return type_.kind != "int" or type_.high - type_.low < 1000


def likely_bounds(type_):
    return (type_.low, type_.high) if is_small(type_) else (max(type_.low, -3), 6)


class TermMaker:
    def __init__(self, random, machine):
        self.random = random
        self.machine = machine
        self.numbers = count()
        # Keeping to a few dynamic functions makes the reads and updates of one body meet.
        self.focus = list(machine.dynamics.values())
        # The routine being made, and the terms that its first argument may be in a recursive call.
        self.recursion = None

    def chance(self, probability):
        return self.random.random() < probability

    def pick(self, weights):
        return self.random.choices(list(weights), list(weights.values()))[0]

    def fresh(self):
        return f"x{next(self.numbers)}"

    def dynamic(self, wanted=lambda _: True):
        """None if no dynamic function is as wanted."""
        near = list(filter(wanted, self.focus))
        if not near or self.chance(0.1):
            near = list(filter(wanted, self.machine.dynamics.values()))
        return self.random.choice(near) if near else None

    def constant(self, type_):
        value = random_value(self.random, type_)
        # An empty collection has no type of its own.
        return self.constant(type_) if value in ((), frozenset()) else literal(value)

    def recent(self, entries):
        return entries[-1] if self.chance(0.5) else self.random.choice(entries)

    def read(self, dynamic, scope, depth=0):
        return ("read", dynamic.name, [self.key(key, scope, depth) for key in dynamic.keys])

    def or_else(self, term, type_):
        """Without this, undefined values would soon spread over the whole state."""
        return ("conditional", ("defined", term), term, self.constant(type_))

    def atom(self, type_, scope, depth=0):
        variables = [term for term, its in scope if its.kind == type_.kind]
        if variables and self.chance(0.4):
            return self.recent(variables)
        dynamic = self.dynamic(lambda d: d.type.kind == type_.kind and (depth >= 0 or not d.keys))
        if not dynamic or self.chance(0.25):
            return self.constant(type_)
        term = self.read(dynamic, scope, depth - 1)
        return self.or_else(term, type_) if dynamic.start is None and self.chance(0.6) else term

    def integer_variable(self, scope):
        """One in scope or of the state, with its type."""
        variables = [entry for entry in scope if entry[1].kind == "int"]
        if variables and self.chance(0.75):
            return self.recent(variables)
        dynamic = self.dynamic(lambda d: d.type.kind == "int" and not d.keys)
        return ("read", dynamic.name, []), dynamic.type

    def summand(self, scope):
        """A multiple of a variable, with its likely bounds."""
        term, type_ = self.integer_variable(scope)
        factor = self.pick({1: 14, 2: 3, -1: 2, 3: 1, 4: 1, 8: 1, 0: 0.3})
        low, high = sorted(factor * bound for bound in likely_bounds(type_))
        return term if factor == 1 else ("binary", "*", literal(factor), term), low, high

    def affine(self, scope):
        term, low, high = self.summand(scope)
        if self.chance(0.25):
            other, least, most = self.summand(scope)
            term, low, high = ("binary", "+", term, other), low + least, high + most
        from_zero = abs(low) <= LARGEST and self.chance(0.1)
        offset = -low if from_zero else self.pick({0: 8, 1: 3, -1: 2, 2: 1})
        return plus(term, offset), low + offset, high + offset

    def key(self, type_, scope, depth):
        if type_.kind != "int" or (depth >= 0 and self.chance(0.1)):
            return self.fitting(type_, scope, depth)
        if self.chance(0.15):
            return self.constant(type_)
        for _ in range(4):
            term, low, high = self.affine(scope)
            if (type_.low <= low and high <= type_.high) or self.chance(0.02):
                return term
        return self.confined(term, type_)

    def confined(self, term, type_):
        if type_.kind != "int" or type_ == INT:
            return term
        if type_ == NAT:
            return ("builtin", "abs", [term])
        return plus(("binary", "mod", term, literal(type_.high - type_.low + 1)), type_.low)

    def fitting(self, type_, scope, depth):
        """A term that is seldom outside the type."""
        term = self.term(type_, scope, depth)
        return self.confined(term, type_) if self.chance(0.85) else term

    def result(self, type_, scope, depth):
        """A term for the places where `undef` and empty collections may stand."""
        if self.chance(0.04):
            return ("undef",)
        if self.chance(0.1):
            return literal(random_value(self.random, type_))
        if self.chance(0.03):
            return ("conditional", self.guard(scope), self.fitting(type_, scope, 0), ("undef",))
        return self.fitting(type_, scope, depth)

    def guard(self, scope):
        return self.term(BOOLEAN, scope, self.random.randint(1, 2))

    def term(self, type_, scope, depth):
        if depth <= 0 or self.chance(0.15):
            return self.atom(type_, scope, min(depth, 0))
        makers = {self.operation: 8, self.conditional: 1, self.binding: 0.6, self.application: 1.5}
        makers.update({
            "int": {self.division: 1.5, self.element: 0.5, self.field: 0.5},
            "boolean": {self.comparison: 12, self.definedness: 2, self.quantified: 2},
            "string": {self.field: 1},
            "set": {self.comprehension: 3, self.display: 3},
            "seq": {self.comprehension: 2, self.display: 2, self.field: 1},
        }.get(type_.kind, {}))
        return self.pick(makers)(type_, scope, depth - 1) or self.atom(type_, scope)

    def operation(self, type_, scope, depth):
        if type_.kind not in OPERATIONS:
            return None
        kind, name, *types = self.random.choice(OPERATIONS[type_.kind])
        operands = [self.term(each, scope, depth) for each in types]
        return (kind, name, operands) if kind == "builtin" else (kind, name, *operands)

    def conditional(self, type_, scope, depth):
        return ("conditional", self.term(BOOLEAN, scope, depth + 1),
                self.term(type_, scope, depth), self.term(type_, scope, depth))

    def definition(self, scope, depth):
        """The name and the term of a `let`, and the scope of its body."""
        name = self.fresh()
        if self.chance(0.35):
            term, low, high = self.affine(scope)
            type_ = interval(low, high)
        else:
            type_ = self.dynamic().type
            term = self.fitting(type_, scope, depth)
        return name, term, scope + ((("variable", name), type_),)

    def binding(self, type_, scope, depth):
        name, term, inner = self.definition(scope, depth)
        return ("binding", name, term, self.term(type_, inner, depth))

    def invocation(self, wanted, scope, depth):
        """The name and arguments of a routine that is as wanted, or None."""
        routines = list(filter(wanted, self.machine.routines.values()))
        recurs = self.recursion and wanted(self.recursion[0]) and self.chance(0.7)
        if not recurs and not routines:
            return None
        routine = self.recursion[0] if recurs else self.random.choice(routines)
        arguments = [self.key(type_, scope, depth) for type_ in routine.parameters]
        if recurs:
            arguments[0] = self.random.choice(self.recursion[1])
        return routine.name, arguments

    def application(self, type_, scope, depth):
        found = self.invocation(lambda r: not r.is_procedure and r.result.kind == type_.kind,
                                scope, depth)
        return found and ("apply", *found)

    def division(self, type_, scope, depth):
        divisor = (self.term(INT, scope, depth) if self.chance(0.3)
                   else literal(self.random.choice([1, 2, 3, 4, 7, -1, -2])))
        return ("binary", self.random.choice(["div", "mod"]), self.term(INT, scope, depth), divisor)

    def element(self, type_, scope, depth):
        dynamic = self.dynamic(lambda d: d.type.kind == "seq" and not d.keys)
        return dynamic and ("index", self.read(dynamic, scope), self.term(INT, scope, depth))

    def field(self, type_, scope, depth):
        return ("field", self.term(ITEM, scope, depth), FIELD_OF_KIND[type_.kind])

    def comparison(self, _, scope, depth):
        type_ = self.random.choice(ANY)
        relation = self.random.choice(RELATIONS if type_ in ORDERED else RELATIONS[:2])
        return ("binary", relation, self.term(type_, scope, depth), self.term(type_, scope, 0))

    def definedness(self, _, scope, depth):
        return ("defined", self.term(self.dynamic().type, scope, depth))

    def display(self, type_, scope, depth):
        return (type_.kind + "_display",
                [self.term(INT, scope, depth) for _ in range(self.random.randint(1, 3))])

    def quantified(self, _, scope, depth):
        quantifier = self.random.choice(["forall", "exists"])
        binders, inner, bound = self.binders(scope)
        guard = self.term(BOOLEAN, inner, max(depth, 1))
        if bound:
            guard = ("logic", "=>" if quantifier == "forall" else "&", bound, guard)
        return ("quantified", quantifier, binders, guard)

    def comprehension(self, type_, scope, depth):
        binders, inner, bound = self.binders(scope)
        guard = self.term(BOOLEAN, inner, depth)
        return (type_.kind + "_of", self.term(INT, inner, depth), binders,
                ("logic", "&", bound, guard) if bound else guard)

    def binders(self, scope):
        """Binders, the scope within them, and the guard that they need in order to be finite."""
        dynamic = self.chance(0.2) and self.dynamic(is_sparse)
        if dynamic:
            return self.point_binders(dynamic, scope)
        binders = []
        for _ in range(self.pick({1: 4, 2: 1})):
            binder, type_ = self.finite_binder(self.fresh(), scope)
            binders.append(binder)
            scope += ((("variable", binder[1]), type_),)
        return binders, scope, None

    def finite_binder(self, name, scope):
        form = self.pick({"constant": 5, "computed": 2, "typed": 1.5, "member": 2})
        if form == "typed":
            type_ = self.random.choice([HUE, BOOLEAN])
            return ("typed", name, type_), type_
        if form == "member":
            return ("member", name, self.term(self.random.choice([SET, SEQ]), scope, 0)), INT
        low = self.pick({0: 6, 1: 3, -2: 1, LARGEST - 3: 0.2, 2**31 - 2: 0.1, 253: 0.1})
        type_ = interval(low, min(low + self.random.randint(0, 5), LARGEST))
        if form == "constant":
            return ("typed", name, type_), type_
        high = ("builtin", "min", [self.term(INT, scope, 0), literal(type_.high)])
        if self.chance(0.3):
            first, least, most = self.affine(scope)
            return ("range", name, first, plus(first, 2)), interval(least, most + 2)
        return ("range", name, literal(low), high), type_

    def point_binders(self, dynamic, scope):
        binders, keys = [], []
        for position, type_ in enumerate(dynamic.keys):
            if binders and self.chance(0.5):
                keys.append(self.constant(type_))
                continue
            name = self.fresh()
            type_ = NAT if type_ == INT and self.chance(0.3) else type_
            binders.append(("points", name, type_, [(dynamic.name, position, 0)]))
            keys.append(("variable", name))
            scope += ((keys[-1], type_),)
        return binders, scope, ("defined", ("read", dynamic.name, keys))


def is_sparse(dynamic):
    """Whether the function's defined points can bound a variable of an infinite type."""
    return dynamic.start is None and bool(dynamic.keys) and dynamic.keys[0] in (NAT, INT, STRING)
