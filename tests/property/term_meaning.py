"""The value of a term in a state, by the definitions and with no thought for speed.

A state maps locations, which are (function, keys), to values; a location that it lacks has its
function's starting value. `names` maps the variables in scope to their values.
"""
from collections import Counter

from operations import BINARY, BUILTIN, UNARY, Failure, Unsettled, checked
from values import FIELDS, LARGEST, Built, fits, members

FUEL = 8000
LONGEST_RANGE = 1000


class UndefinedRange(Exception):
    pass


def within(value, type_):
    if not fits(value, type_):
        raise Failure("out of range")
    return value


def all_defined(arguments, types):
    """Fails for an argument outside its type."""
    defined = None not in arguments
    if not all(map(fits, arguments, types)):
        raise Failure("out of range") if defined else Unsettled
    return defined


def matches(pattern, value, names):
    kind, first, *rest = pattern
    if kind == "literal":
        return value == first
    if kind == "variable":
        return names.setdefault(first, value) == value
    if kind == "successor":
        return value >= 1 and matches(first, value - 1, names)
    if kind == "first_rest":
        return bool(value) and all_match([first, *rest], [value[0], value[1:]], names)
    return (isinstance(value, Built) and value.constructor == first
            and all_match(rest[0], value.parts, names))


def all_match(patterns, values, names):
    return all(matches(pattern, value, names) for pattern, value in zip(patterns, values))


def matching(clauses, arguments):
    for patterns, body in clauses:
        names = {}
        if all_match(patterns, arguments, names):
            yield body, names


class TermMeaning:
    """Serves one command. Each kind of node has a method `on_KIND`."""

    def __init__(self, machine):
        self.machine = machine
        self.fuel = FUEL
        self.seen = Counter()

    def of(self, node, state, names):
        self.fuel -= 1
        if self.fuel < 0:
            raise Unsettled
        self.seen[node[0]] += 1
        return getattr(self, "on_" + node[0])(state, names, *node[1:])

    def each(self, terms, state, names):
        return tuple([self.of(term, state, names) for term in terms])

    def holds(self, guard, state, names):
        return self.of(guard, state, names) is True

    def strictly(self, operation, terms, state, names):
        operands = self.each(terms, state, names)
        return None if None in operands else checked(operation(*operands))

    def equation(self, routine, arguments, state):
        """The body that applies and its variables; None outside the domain."""
        if not all_defined(arguments, routine.parameters):
            return None
        for guard, names in matching(routine.domains, arguments):
            if not self.holds(guard, state, names):
                return None
        return next(matching(routine.equations, arguments), None)

    def applicable(self, name, terms, state, names):
        return self.equation(self.machine.routines[name], self.each(terms, state, names), state)

    def on_literal(self, state, names, value):
        return value

    def on_undef(self, state, names):
        return None

    def on_variable(self, state, names, name):
        return names[name]

    def on_read(self, state, names, name, terms):
        dynamic, keys = self.machine.dynamics[name], self.each(terms, state, names)
        return state.get((name, keys), dynamic.start) if all_defined(keys, dynamic.keys) else None

    def on_apply(self, state, names, name, terms):
        function, found = self.machine.routines[name], self.applicable(name, terms, state, names)
        return found and within(self.of(found[0], state, found[1]), function.result)

    def on_binary(self, state, names, operator, a, b):
        return self.strictly(BINARY[operator], [a, b], state, names)

    def on_unary(self, state, names, operator, a):
        return self.strictly(UNARY[operator], [a], state, names)

    def on_builtin(self, state, names, name, terms):
        return self.strictly(BUILTIN[name], terms, state, names)

    def on_field(self, state, names, record, field):
        return self.strictly(lambda r: r.parts[FIELDS.index(field)], [record], state, names)

    def on_index(self, state, names, *terms):
        return self.strictly(lambda s, i: s[i - 1] if 1 <= i <= len(s) else None,
                             terms, state, names)

    def on_set_display(self, state, names, terms):
        return self.strictly(lambda *elements: frozenset(elements), terms, state, names)

    def on_seq_display(self, state, names, terms):
        return self.strictly(lambda *elements: elements, terms, state, names)

    def on_logic(self, state, names, operator, a, b):
        left = self.of(a, state, names)
        if left is None:
            return None
        return operator != "&" if left == (operator == "|") else self.of(b, state, names)

    def on_defined(self, state, names, term):
        return self.of(term, state, names) is not None

    def on_conditional(self, state, names, guard, a, b):
        truth = self.of(guard, state, names)
        return None if truth is None else self.of(a if truth else b, state, names)

    def on_binding(self, state, names, name, term, body):
        return self.of(body, state, {**names, name: self.of(term, state, names)})

    def on_quantified(self, state, names, quantifier, binders, guard):
        decide = all if quantifier == "forall" else any
        try:
            return decide(self.holds(guard, state, inner)
                          for inner in self.bindings(binders, state, names))
        except UndefinedRange:
            return None

    def on_seq_of(self, state, names, term, binders, guard):
        try:
            elements = tuple(self.of(term, state, inner)
                             for inner in self.bindings(binders, state, names)
                             if self.holds(guard, state, inner))
        except UndefinedRange:
            return None
        return None if None in elements else checked(elements)

    def on_set_of(self, state, names, *parts):
        elements = self.on_seq_of(state, names, *parts)
        return None if elements is None else frozenset(elements)

    def bindings(self, binders, state, names):
        if not binders:
            yield names
            return
        values = self.of(binders[0], state, names)
        if values is None:
            raise UndefinedRange
        for value in values:
            yield from self.bindings(binders[1:], state, {**names, binders[0][1]: value})

    def on_range(self, state, names, _, *bounds):
        low, high = self.each(bounds, state, names)
        if low is None or high is None:
            return None
        if high - low > LONGEST_RANGE:
            raise Unsettled
        return range(low, high + 1)

    def on_typed(self, state, names, _, type_):
        return members(type_)

    def on_member(self, state, names, _, term):
        collection = self.of(term, state, names)
        return sorted(collection) if isinstance(collection, frozenset) else collection

    def on_points(self, state, names, _, type_, sources):
        points = {keys[position] - offset if offset else keys[position]
                  for function, position, offset in sources
                  for (name, keys), value in state.items()
                  if name == function and value is not None}
        if any(offset for _, _, offset in sources) and any(abs(p) > LARGEST - 9 for p in points):
            raise Unsettled
        return sorted(point for point in points if fits(point, type_))
