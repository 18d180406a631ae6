"""Random DisCo expressions. A type is its text, and a scope maps each variable to its type."""
from collections import namedtuple

INTEGER = "integer"
# Every integer term is below this, so all that a guard allows a parameter is within INT_RANGE.
MODULUS = 4
INT_RANGE = "-4..7"
RELATIONS = ["=", "<>", "<", "<=", ">", ">="]

# `kind` is "variable", "constant", "state" or "part". `within` is the path of the state around it.
# A state's type is that of its parameter, if it has one.
Component = namedtuple("Component", "kind path type within layer")
Function = namedtuple("Function", "name parameters result")


class TermMaker:
    def __init__(self, random):
        self.random = random
        self.classes = {}  # the components of each
        self.functions = []
        self.endless = None  # the class that has an infinite supply
        self.count = 0

    def chance(self, probability):
        return self.random.random() < probability

    def one_of(self, *choices):
        return self.random.choice(choices)

    def fresh(self, prefix):
        self.count += 1
        return f"{prefix}{self.count}"

    def any_class(self):
        return self.one_of(*self.classes)

    def finite_class(self):
        return self.one_of(*[name for name in self.classes if name != self.endless])

    def paths(self, scope, length):
        """Each name with at most so many components after a variable, and its type."""
        found = latest = list(scope.items())
        for _ in range(length):
            latest = [(f"{text}.{each.path}", "boolean" if each.kind == "state" else each.type)
                      for text, type_ in latest for each in self.classes.get(type_, [])]
            found = found + latest
        return found

    def path(self, scope, type_):
        """None if there is none. Short ones are likelier, since they exist more often."""
        for length in (self.one_of(1, 1, 1, 2, 2, 3), 2):
            if fitting := [text for text, own in self.paths(scope, length) if own == type_]:
                return self.random.choices(fitting, [6 ** -each.count(".") for each in fitting])[0]
        return None

    def call(self, scope, type_):
        fitting = [each for each in self.functions if each.result == type_]
        if not fitting:
            return None
        function = self.one_of(*fitting)
        arguments = [self.term(scope, each, 0) for each in function.parameters]
        return f"{function.name} ({', '.join(arguments)})"

    def term(self, scope, type_, depth):
        if type_ == INTEGER:
            return self.integer(scope, depth)
        named = [name for name, own in scope.items() if own == type_]
        if named and self.chance(0.4):
            return self.one_of(*named)
        text = None
        if depth > 0 and self.chance(0.2):
            text = self.call(scope, type_)
        elif self.chance(0.1) and (sequence := self.path(scope, f"sequence {type_}")):
            text = f"head ({sequence})"
        return text or self.path(scope, type_) or "null"

    def integer(self, scope, depth):
        form = self.random.randrange(9 if depth > 0 else 4)
        if form == 4:
            operands = self.integer(scope, depth - 1), self.integer(scope, depth - 1)
            return f"(({self.one_of(' + ', ' - ', ' min ', ' * ').join(operands)}) mod {MODULUS})"
        if form == 5 and (collection := self.collection(scope, self.any_class())):
            return f"(size ({collection}) mod {MODULUS})"
        if form == 6:
            head, inner = self.quantified(scope, self.finite_class(), depth)
            return f"((+/ {head} :: {self.integer(inner, 0)}) mod {MODULUS})"
        if form == 7 and (sequence := self.path(scope, f"sequence {INTEGER}")):
            return f"head ({sequence})"
        text = self.call(scope, INTEGER) if form == 8 else form > 0 and self.path(scope, INTEGER)
        return text or str(self.random.randrange(MODULUS))

    def collection(self, scope, element):
        return self.path(scope, f"{self.one_of('set', 'sequence')} {element}")

    def quantified(self, scope, class_name, depth):
        """What stands between a quantifier and its `::`, and the scope after that."""
        new = {self.fresh("x"): class_name for _ in range(self.one_of(1, 1, 1, 2))}
        tests = [self.join(scope, name, class_name) for name in new]
        tests += [self.test(scope | new, depth - 1)] * self.chance(0.5)
        return f"{', '.join(new)}: {class_name} | {' & '.join(tests)}", scope | new

    def join(self, scope, name, class_name):
        """A test from which a planner may bind the object."""
        form = self.random.randrange(9)
        references = [each for each in self.classes[class_name]
                      if each.type in self.classes and each.kind != "state"]
        if form < 3 and references:
            lasting = [each for each in references if not each.within]
            reference = self.one_of(*references, *lasting * 4)
            sides = [f"{name}.{reference.path}", self.term(scope, reference.type, 1)]
        elif form == 3 and (collection := self.collection(scope, class_name)):
            return f"{name} in {collection}"
        elif form == 4:
            return f"({self.join(scope, name, class_name)} | {self.join(scope, name, class_name)})"
        elif form < 8 and (other := self.term(scope, class_name, 1)) != "null":
            sides = [name, other]
        else:
            return self.test(scope | {name: class_name}, 0)
        self.random.shuffle(sides)
        return self.one_of(*["{} = {}"] * 5, "not ({} <> {})").format(*sides)

    def bound(self, scope, name, others):
        """A test from which a planner may solve the parameter. Parameters are in braces."""
        form, own, limit = self.random.randrange(11), f"{{{name}}}", self.integer(scope, 1)
        relation = self.one_of(*RELATIONS, "=")
        if form == 0:
            return f"{limit} {self.one_of('<', '<=')} {own} <= {self.integer(scope, 0)}"
        if form == 1 and (collection := self.collection(scope, INTEGER)):
            return f"{own} in {collection}"
        if form in (2, 3):
            tests = self.bound(scope, name, others), self.bound(scope, name, others)
            connective = self.one_of("({} | {})", "({} | {})", "({} => {})", "not ({} | {})")
            return connective.format(*tests)
        if form == 4:
            side = self.one_of("{0} + {1}", "{1} + {0}", "{0} - {1}", "{1} - {0}")
            return f"{side.format(own, self.integer(scope, 0))} {relation} {limit}"
        if form == 9:
            side = self.one_of("2 * {}", "({} - 1) * 3", "abs {}", "abs ({} - 2)")
            return f"{side.format(own)} {relation} {limit}"
        if form == 10:
            head, inner = self.quantified(scope, self.any_class(), 1)
            return f"(|/ {head} :: {self.bound(inner, name, others)})"
        if form in (5, 6) and others:
            limit = f"{{{self.one_of(*others)}}}"
        return self.one_of("{0} {1} {2}", "{2} {1} {0}").format(own, relation, limit)

    def test(self, scope, depth):
        form = self.random.randrange(12 if depth > 0 else 7)
        type_ = self.any_class()
        if form == 0 and (path := self.path(scope, type_)):
            return f"{path} {self.one_of('=', '<>', '<>')} {self.term(scope, type_, depth)}"
        if form == 1 and (collection := self.collection(scope, type_)):
            return f"{self.term(scope, type_, 0)} {self.one_of('in', 'not in')} {collection}"
        if form in (2, 3, 4) and (path := self.path(scope, "boolean")):
            return self.one_of(path, f"not {path}")
        if form in (7, 8):
            tests = self.test(scope, depth - 1), self.test(scope, depth - 1)
            return self.one_of("({} | {})", "({} => {})", "not ({} & {})").format(*tests)
        if form == 9:
            head, inner = self.quantified(scope, type_, depth)
            return f"({self.one_of('&/', '|/')} {head} :: {self.test(inner, depth - 1)})"
        if form == 10 and (call := self.call(scope, "boolean")):
            return self.one_of(call, f"not {call}")
        if form == 11 and (divisor := self.path(scope, INTEGER)):
            return f"({divisor} <> 0 & 3 / {divisor} <= {self.integer(scope, 0)})"
        relation = self.one_of(*RELATIONS, "<>", "<=")
        return f"{self.integer(scope, depth)} {relation} {self.integer(scope, 0)}"
