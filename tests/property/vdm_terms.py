"""Random well-typed VDM-SL expressions, each as its text and a Python function for its meaning.

A scope maps names to types. The meaning takes a mapping from those names to values.
"""
import itertools
import operator
from collections import namedtuple

from vdm_values import (BAG, BOOL, INT, INT_SET, INTS, MIXED, OFF, Bag, Failure, Unsettled, bounded,
                        literal, new_bag, new_map, override, part_at, random_type, random_value,
                        require, type_text, with_part)

Code = namedtuple("Code", "text run")
Routine = namedtuple("Routine", "name parameters result text call")
# `match` gives the variables' values, or None.
Pattern = namedtuple("Pattern", "text scope match")


def strict(form, meaning, *parts):
    return Code(f"({form.format(*(part.text for part in parts))})",
                lambda env: meaning(*[part.run(env) for part in parts]))


def divide(a, b):
    require(b != 0)
    return abs(a) // abs(b) * (1 if (a < 0) == (b < 0) else -1)


def modulo(a, b):
    require(b != 0)
    return a % b


def narrow(value, python_type):
    require(isinstance(value, python_type))
    return value


def tail(items):
    require(items)
    return items[1:]


def restrict(pairs, side, among, wanted):
    return frozenset(pair for pair in pairs if (pair[side] in among) == wanted)


def operators(type_, other):
    """The strict forms that give this type: text, meaning, and the types of the operands."""
    kind, *parts = type_
    others, other_set = ("seq", other), ("set", other)
    if kind == "int":
        return [("{} + {}", lambda a, b: bounded(a + b), INT, INT),
                ("{} - {}", lambda a, b: bounded(a - b), INT, INT),
                ("{} * {}", lambda a, b: bounded(a * b), INT, INT),
                ("{} div {}", divide, INT, INT), ("{} mod {}", modulo, INT, INT),
                ("{} rem 3", lambda a: a - 3 * divide(a, 3), INT), ("abs {}", abs, INT),
                ("floor ({} / 2)", lambda a: a // 2, INT), ("{} * 2 / 2", int, INT),
                ("len {}", len, others), ("card {}", len, other_set),
                ("{}.count", lambda bag: bag.count, BAG),
                ("let m : Mixed = {} in m + 1", lambda m: narrow(m, int) + 1, MIXED)]
    if kind == "bool":
        return [("{} = {}", operator.eq, other, other), ("{} <> {}", operator.ne, other, other),
                ("{} < {}", operator.lt, INT, INT), ("{} >= {}", operator.ge, INT, INT),
                ("not {}", operator.not_, BOOL), ("{} <=> {}", operator.eq, BOOL, BOOL),
                ("{} in set {}", lambda x, s: x in s, other, other_set),
                ("{} subset {}", operator.le, other_set, other_set),
                ("{} psubset {}", operator.lt, other_set, other_set),
                ("is_Bag({})", lambda m: isinstance(m, Bag), MIXED),
                ("is_nat({})", lambda m: isinstance(m, int) and m >= 0, MIXED)]
    if kind == "Bag":
        return [("mk_Bag({}, {})", new_bag, INT, INTS),
                ("mu({}, count |-> {})", lambda bag, n: new_bag(n, bag.items), BAG, INT),
                ("mu({}, items |-> {})", lambda bag, s: new_bag(bag.count, s), BAG, INTS)]
    if kind == "Mixed":
        return [("let m : Mixed = {} in m", lambda v: v, part) for part in (INT, BAG)]
    if kind == "tuple":
        return [("mk_({}, {})", lambda *both: both, *parts)]
    item = parts[0]
    if kind == "seq":
        return [("[{}, {}]", lambda *both: both, item, item),
                ("{} ^ {}", lambda a, b: bounded(a + b), type_, type_),
                ("{} ^ [{}]", lambda s, x: bounded((*s, x)), type_, item),
                ("[{}] ^ {}", lambda x, s: bounded((x, *s)), item, type_),
                ("tl {}", tail, type_), ("reverse {}", lambda s: s[::-1], type_),
                ("{}({}, ..., {})", lambda s, i, j: s[max(i, 1) - 1:max(j, 0)], type_, INT, INT),
                ("{} ++ {{1 |-> {}}}", lambda s, x: with_part("seq", s, 1, x), type_, item),
                ("conc {}", lambda ss: bounded(sum(ss, ())), ("seq", type_)),
                *([("{}.items", lambda bag: bag.items, BAG)] if item == INT else [])]
    if kind == "set":
        ranges = [("{{{} mod 5, ..., {} mod 9}}", lambda a, b: frozenset(range(a % 5, b % 9 + 1)),
                   INT, INT), ("inds {}", lambda s: frozenset(range(1, len(s) + 1)), others)]
        return [("{{{}, {}}}", lambda *both: frozenset(both), item, item),
                ("{} union {}", lambda a, b: bounded(a | b), type_, type_),
                ("{} union {{{}}}", lambda s, x: bounded(s | {x}), type_, item),
                ("{} inter {}", operator.and_, type_, type_),
                ("{} \\ {}", operator.sub, type_, type_),
                ("{} \\ {{{}}}", lambda s, x: s - {x}, type_, item),
                ("elems {}", frozenset, ("seq", item)),
                ("dunion {}", lambda ss: frozenset().union(*ss), ("set", type_)),
                ("dom {}", lambda m: frozenset(dict(m)), ("map", item, other)),
                ("rng {}", lambda m: frozenset(dict(m).values()), ("map", other, item)),
                *(ranges if item == INT else [])]
    keys, values = ("set", item), ("set", parts[1])
    return [("{} ++ {{{} |-> {}}}", lambda m, k, v: override(m, [(k, v)]), type_, *parts),
            ("{} ++ {}", override, type_, type_),
            ("{} munion {}", lambda a, b: new_map(a | b), type_, type_),
            ("{} <: {}", lambda s, m: restrict(m, 0, s, True), keys, type_),
            ("{} <-: {}", lambda s, m: restrict(m, 0, s, False), keys, type_),
            ("{} :> {}", lambda m, s: restrict(m, 1, s, True), type_, values),
            ("{} :-> {}", lambda m, s: restrict(m, 1, s, False), type_, values)]


def decide(test, envs, decisive):
    """Whether the test is `decisive` for some. They may be tried in any order."""
    outcomes = set()
    for env in envs:
        try:
            outcomes.add(test.run(env) == decisive)
        except Failure:
            outcomes.add(None)
    if {None, True} <= outcomes:
        raise Unsettled
    require(None not in outcomes)
    return True in outcomes


def joined(text, parts, split):
    """A pattern of parts. `split` gives their values, or None if the shape is wrong."""
    def match(value):
        pieces = split(value)
        found = [None] if pieces is None else [p.match(v) for p, v in zip(parts, pieces)]
        return None if None in found else {k: v for each in found for k, v in each.items()}
    return Pattern(text.format(*(part.text for part in parts)),
                   {k: v for part in parts for k, v in part.scope.items()}, match)


class TermMaker:
    def __init__(self, random):
        self.random = random
        self.functions = []
        self.numbers = itertools.count()

    def name(self, prefix="v"):
        return f"{prefix}{next(self.numbers)}"

    def some_type(self, scope):
        if scope and self.random.random() < 0.6:
            return self.random.choice(list(scope.values()))
        return random_type(self.random, 1)

    def term(self, type_, scope, depth):
        if depth <= 0:
            return self.leaf(type_, scope)
        makers = [self.operation] * 6 + [self.leaf, self.choice, self.let, self.cases, self.part,
                                         self.call, self.call, self.closure]
        makers += {"bool": [self.connective, self.quantifier] * 2, "int": [self.least],
                   "seq": [self.comprehension] * 2, "set": [self.comprehension] * 2,
                   "map": [self.comprehension] * 2}.get(type_[0], [])
        return self.random.choice(makers)(type_, scope, depth - 1)

    def leaf(self, type_, scope, _depth=0):
        names = [name for name in scope if scope[name] == type_]
        if names and self.random.random() < 0.85:
            name = self.random.choice(names)
            return Code(name, lambda env: env[name])
        value = random_value(self.random, type_)
        text = literal(type_, value)
        # The type of `[]` or `nil` alone would be too narrow for what is done with it.
        if type_ not in (INT, BOOL, BAG, INTS, INT_SET) or not value:
            text = f"let c : {type_text(type_)} = {text} in c"
        return Code(f"({text})", lambda env: value)

    def operation(self, type_, scope, depth):
        form, meaning, *types = self.random.choice(operators(type_, self.some_type(scope)))
        return strict(form, meaning, *(self.term(each, scope, depth) for each in types))

    def choice(self, type_, scope, depth):
        test, yes, no = (self.term(each, scope, depth) for each in (BOOL, type_, type_))
        return Code(f"(if {test.text} then {yes.text} else {no.text})",
                    lambda env: (yes if test.run(env) else no).run(env))

    def connective(self, _type, scope, depth):
        a, b = self.term(BOOL, scope, depth), self.term(BOOL, scope, depth)
        word, stops_at, gives = self.random.choice(
            [("and", False, False), ("or", True, True), ("=>", False, True)])
        return Code(f"({a.text} {word} {b.text})",
                    lambda env: gives if a.run(env) == stops_at else b.run(env))

    def part(self, type_, scope, depth):
        """An element of a collection, which is nearly always there, or a part of a tuple."""
        key = self.some_type(scope)
        items, pairs, default = ("seq", type_), ("map", key, type_), type_
        form, meaning, *types = self.random.choice([
            ("hd {}", lambda s: part_at("seq", s, 1), items),
            ("{}({} mod 2 + 1)", lambda s, i: part_at("seq", s, i % 2 + 1), items, INT),
            ("{}.#2", lambda pair: pair[1], ("tuple", key, type_)),
            ("let m = {}, k = {}, d = {} in if k in set dom m then m(k) else d",
             lambda m, k, d: dict(m).get(k, d), pairs, key, default)])
        return strict(form, meaning, *(self.term(each, scope, depth) for each in types))

    def call(self, type_, scope, depth):
        if not self.functions:
            return self.operation(type_, scope, depth)
        fitting = [function for function in self.functions if function.result == type_]
        function = self.random.choice(fitting or self.functions)
        arguments = [self.term(each, scope, depth) for each in function.parameters]
        called = strict(f"{function.name}({', '.join(['{}'] * len(arguments))})", function.call,
                        *arguments)
        return called if fitting else self.let_be(function.result, called, type_, scope, depth)

    def let(self, type_, scope, depth):
        bound = self.some_type(scope)
        return self.let_be(bound, self.term(bound, scope, depth), type_, scope, depth)

    def let_be(self, bound, value, type_, scope, depth):
        name = self.name()
        body = self.term(type_, {**scope, name: bound}, depth)
        return Code(f"(let {name} = {value.text} in {body.text})",
                    lambda env: body.run({**env, name: value.run(env)}))

    def closure(self, type_, scope, depth):
        name, taken = self.name(), self.some_type(scope)
        argument = self.term(taken, scope, depth)
        body = self.term(type_, {**scope, name: taken}, depth)
        return Code(f"((lambda {name} : {type_text(taken)} & {body.text})({argument.text}))",
                    lambda env: body.run({**env, name: argument.run(env)}))

    def pattern(self, type_, depth=2):
        kind, *parts = type_
        if depth == 0 or self.random.random() < 0.25:
            name = self.name()
            return self.random.choice([Pattern("-", {}, lambda v: {}),
                                       *[Pattern(name, {name: type_}, lambda v: {name: v})] * 4])
        item = parts[0] if parts else None
        bag = ("mk_Bag({}, {})", lambda v: v if isinstance(v, Bag) else None, INT, INTS)
        text, split, *types = self.random.choice({
            "int": [("1", lambda v: () if v == 1 else None)],
            "bool": [("true", lambda v: () if v else None)],
            "Bag": [bag],
            "Mixed": [bag, ("nil", lambda v: () if v is None else None),
                      (OFF, lambda v: () if v == OFF else None)],
            "tuple": [("mk_({}, {})", lambda v: v, *parts)],
            "seq": [("[{}, {}]", lambda v: v if len(v) == 2 else None, item, item),
                    ("[{}] ^ {}", lambda v: (v[0], v[1:]) if v else None, item, type_),
                    ("{1} ^ [{0}]", lambda v: (v[-1], v[:-1]) if v else None, item, type_)],
            "set": [("{{{}}}", lambda v: tuple(v) if len(v) == 1 else None, item)],
            "map": [("{{{} |-> {}}}", lambda v: min(v) if len(v) == 1 else None, *parts)]}[kind])
        return joined(text, [self.pattern(each, 0 if each == type_ else depth - 1)
                             for each in types], split)

    def subject(self, type_, scope, depth):
        """A term that has just this type, so that no pattern of the type is rejected."""
        return strict(f"let s : {type_text(type_)} = {{}} in s", lambda v: v,
                      self.term(type_, scope, depth))

    def cases(self, type_, scope, depth):
        taken = self.some_type(scope)
        subject, patterns = self.subject(taken, scope, depth), [self.pattern(taken) for _ in "12"]
        arms = [(p, self.term(type_, {**scope, **p.scope}, depth)) for p in patterns]
        others = self.term(type_, scope, depth)

        def run(env):
            value = subject.run(env)
            for pattern, body in arms:
                if (found := pattern.match(value)) is not None:
                    return body.run({**env, **found})
            return others.run(env)
        text = "".join(f"{pattern.text} -> {body.text}, " for pattern, body in arms)
        return Code(f"(cases {subject.text}: {text}others -> {others.text} end)", run)

    def bind(self, kind, scope, depth):
        """Returns the bind, whose meaning is a list of environments, and the scope within it."""
        collections = [each[1] for each in scope.values() if each[0] == kind]
        item = self.random.choice([*collections, random_type(self.random, 1)])
        source, pattern = self.subject((kind, item), scope, depth), self.pattern(item, 1)
        if kind == "seq":  # A sequence's comprehension has no way to leave out a mismatch.
            pattern = self.pattern(item, 0)
        return (Code(f"{pattern.text} in {kind} {source.text}",
                     lambda env: [{**env, **found} for found in map(pattern.match, source.run(env))
                                  if found is not None]), {**scope, **pattern.scope})

    def quantifier(self, _type, scope, depth):
        bind, inner = self.bind(self.random.choice(["set", "seq"]), scope, depth)
        test, exists = self.term(BOOL, inner, depth), self.random.random() < 0.5
        return Code(f"({'exists' if exists else 'forall'} {bind.text} & {test.text})",
                    lambda env: decide(test, bind.run(env), exists) == exists)

    def comprehension(self, type_, scope, depth):
        kind, *types = type_
        bind, inner = self.bind("seq" if kind == "seq" else "set", scope, depth)
        test, *parts = (self.term(each, inner, depth) for each in (BOOL, *types))
        collect = {"seq": tuple, "set": frozenset, "map": new_map}[kind]
        item = parts[0].run if len(parts) == 1 else lambda env: tuple(p.run(env) for p in parts)
        text = f"{' |-> '.join(part.text for part in parts)} | {bind.text} & {test.text}"
        return Code(f"([{text}])" if kind == "seq" else f"({{{text}}})",
                    lambda env: collect(item(each) for each in bind.run(env) if test.run(each)))

    def least(self, _type, scope, depth):
        form = self.random.choice(["iota x in set s & forall y in set s & x <= y",
                                   "let x in set s be st forall y in set s & x <= y in x"])
        return strict("let s = {} union {{5}} in " + form, lambda s: min(s | {5}),
                      self.term(INT_SET, scope, depth))

    def define(self, parameters, result, body, call):
        name = self.name("f")
        text = (f"  {name}: {' * '.join(map(type_text, parameters.values()))}"
                f" -> {type_text(result)}\n"
                f"  {name}({', '.join(parameters)}) == {body.replace('SELF', name)};\n")
        self.functions.append(Routine(name, list(parameters.values()), result, text, call))

    def add_function(self):
        scope = {self.name(): random_type(self.random) for _ in range(self.random.randint(1, 3))}
        result = self.some_type(scope)
        body = self.term(result, scope, 3)
        self.define(scope, result, body.text, lambda *values: body.run(dict(zip(scope, values))))

    def add_fold(self):
        """A recursion that consumes a collection, from the left or from the right."""
        result, item = random_type(self.random), random_type(self.random, 1)
        least = "let x in set {0} be st forall y in set {0} & x <= y in"
        source, empty, first, rest, order = self.random.choice([
            (("seq", item), "[]", "let x = hd xs in", "tl xs", tuple),
            (("seq", item), "[]", "let [x] ^ rest = xs in", "rest", tuple),
            (("seq", item), "[]", "let x = xs(len xs) in", "xs(1, ..., len xs - 1)",
             lambda s: s[::-1]),
            (INT_SET, "{}", least.format("xs"), "xs \\ {x}", sorted),
            (("map", INT, item), "{|->}", least.format("dom xs"), "{x} <-: xs",
             lambda m: sorted(dict(m)))])
        step = self.term(result, {"x": source[1], "acc": result}, 2)
        forwards = self.random.random() < 0.5
        onward = (f"SELF({rest}, {step.text})" if forwards
                  else f"let acc = SELF({rest}, acc) in {step.text}")

        def call(items, acc):
            for x in order(items)[::1 if forwards else -1]:
                acc = step.run({"x": x, "acc": acc})
            return acc
        self.define({"xs": source, "acc": result}, result,
                    f"if xs = {empty} then acc else {first} {onward}", call)
