"""Makes random, well-typed rules and transition terms."""
from syntax import literal
from term_maker import TermMaker, is_small, is_sparse, plus
from values import BOOLEAN, INT, STRING, interval


def is_counter(dynamic):
    return not dynamic.keys and dynamic.type.kind == "int" and dynamic.type.high > 5


def is_array(dynamic):
    return bool(dynamic.keys) and all(key.kind in ("int", "hue", "boolean") and is_small(key)
                                      for key in dynamic.keys)


def is_long(dynamic):
    return any(key.kind == "int" and key.high > 30 for key in dynamic.keys[:1])


class RuleMaker(TermMaker):
    def rule(self, scope, depth):
        makers = {self.update: 6, self.call: 4 if self.recursion else 0.8, self.skip: 0.2,
                  self.accumulation: 1, self.pointwise: 0.3}
        if depth > 0:
            makers.update({self.update: 2, self.parallel: 5, self.sequential: 4, self.branch: 3,
                           self.forall: 3, self.let: 1.5, self.loop: 1.2, self.choose: 0.6,
                           self.echo: 1.5, self.sweep: 0.5, self.transition_update: 1.2,
                           self.stencil: 0.8, self.tested: 1.5, self.drain: 0.5,
                           self.held: 0.8})
        return self.pick(makers)(scope, depth - 1) or self.update(scope, 0)

    def rules(self, scope, depth):
        return [self.rule(scope, depth - self.chance(0.3))
                for _ in range(self.pick({1: 1, 2: 6, 3: 3, 4: 1}))]

    def skip(self, scope, depth):
        return ("skip",)

    def update(self, scope, depth):
        # A variable that is updated under a `forall` clashes nearly always.
        dynamic = (scope and self.chance(0.5) and self.dynamic(lambda d: d.keys)) or self.dynamic()
        value = self.result(dynamic.type, scope, self.random.randint(0, 2))
        return ("update", self.read(dynamic, scope), ("plain", value))

    def accumulation(self, scope, depth):
        """The update that a compiler would like to make in place."""
        dynamic = self.dynamic(lambda d: d.type.kind in ("int", "string", "set", "seq"))
        target = self.read(dynamic, scope)
        value = ("binary", "+", target, self.term(dynamic.type, scope, self.random.randint(0, 1)))
        return ("update", target, ("plain", value))

    def transition_update(self, scope, depth):
        dynamic = self.dynamic()
        return ("update", self.read(dynamic, scope), self.transition(dynamic.type, scope, depth))

    def transition(self, type_, scope, depth):
        form = self.pick({"set_res": 3, "seq_res": 3, "call": 3, "either": depth > 0,
                          "let": depth > 0})
        if form == "either":
            branches = [self.transition(type_, scope, depth - 1),
                        self.transition(type_, scope, depth - 1) if self.chance(0.6)
                        else ("plain", self.fitting(type_, scope, 1))]
            return ("either", self.guard(scope), *self.random.sample(branches, 2))
        if form == "let":
            name, term, inner = self.definition(scope, 1)
            return ("let", name, term, self.transition(type_, inner, depth - 1))
        found = form == "call" and self.invocation(
            lambda r: r.is_procedure and r.result and r.result.kind == type_.kind, scope, 0)
        if found:
            return ("call", *found)
        return (form.replace("call", "seq_res"), self.rules(scope, depth - 1),
                self.result(type_, scope, 1))

    def call(self, scope, depth):
        found = self.invocation(lambda routine: routine.is_procedure, scope, 0)
        return found and ("call", *found)

    def parallel(self, scope, depth):
        return ("set", self.rules(scope, depth))

    def sequential(self, scope, depth):
        return ("seq", self.rules(scope, depth))

    def echo(self, scope, depth):
        """A set whose parts agree, unless the state differs between them."""
        rule = self.rule(scope, depth - 1)
        again = self.random.choice([rule, ("if", self.guard(scope), rule),
                                    ("seq", [self.update(scope, 0), rule]),
                                    ("seq", [rule, self.rule(scope, 0)]), ("seq", [rule, rule])])
        return ("set", self.random.sample([rule, again], 2))

    def branch(self, scope, depth):
        if self.chance(0.5):
            return ("if", self.guard(scope), self.rule(scope, depth))
        return ("if_else", self.guard(scope), self.rule(scope, depth), self.rule(scope, depth))

    def tested(self, scope, depth):
        """A guard that shows a variable to be a good key or divisor, which the body may undo."""
        term = self.integer_variable(scope)[0]
        low, high = self.random.choice([(0, 7), (0, 7), (1, 7), (0, 3), (-3, 4), (0, 40)])
        tests = [self.bound_test(term, "<", high + 1), self.bound_test(term, ">", low - 1)]
        guard = ("logic", "&", *self.random.sample(tests, 2))
        inner = scope + ((term, interval(low, high)),)
        body = self.rule(inner, depth)
        if term[0] == "read" and self.chance(0.4):
            body = ("seq", [("update", term, ("plain", self.result(INT, inner, 1))), body])
        if self.chance(0.7):
            return ("if", guard, body)
        return ("if_else", ("unary", "not", guard), self.rule(inner, 0), body)

    def bound_test(self, term, relation, limit):
        """One of several ways to write the comparison; now and then it is off by one."""
        step, converse = (-1, ">") if relation == "<" else (1, "<")
        limit -= step * self.chance(0.1)
        return self.random.choice([
            ("binary", relation, term, literal(limit)),
            ("binary", relation + "=", term, literal(limit + step)),
            ("binary", converse, literal(limit), term),
            ("unary", "not", ("binary", converse + "=", term, literal(limit)))])

    def stencil(self, scope, depth):
        """Updates most points of an array from other points of the same array."""
        dynamic = self.dynamic(is_array)
        types = [interval(key.low + self.chance(0.3), min(key.high, 70) - self.chance(0.3))
                 if key.kind == "int" else key for key in dynamic.keys]
        binders = [("typed", self.fresh(), type_) for type_ in types]
        keys = [("variable", binder[1]) for binder in binders]
        inner = scope + tuple(zip(keys, types))
        value = self.read(dynamic, inner)
        if dynamic.type.kind in ("int", "set") and self.chance(0.6):
            value = self.confined(("binary", "+", self.or_else(value, dynamic.type),
                                   self.atom(dynamic.type, inner)), dynamic.type)
        body = ("update", ("read", dynamic.name, keys), ("plain", value))
        if self.chance(0.4):
            body = ("if", self.term(BOOLEAN, inner, 1), body)
        parts = [("forall", binders, body)] * self.pick({1: 3, 2: 1}) + [self.hazard(scope, depth)]
        return (self.pick({"seq": 2, "set": 1}), self.random.sample(parts, len(parts)))

    def let(self, scope, depth):
        name, term, inner = self.definition(scope, self.random.randint(0, 2))
        return ("let", name, term, self.rule(inner, depth))

    def forall(self, scope, depth):
        binders, inner, bound = self.binders(scope)
        body = self.rule(inner, depth)
        return ("forall", binders, ("if", bound, body) if bound else body)

    def choose(self, scope, depth):
        binders, inner, guard = self.binders(scope)
        for variable, type_ in inner[len(scope):]:
            equal = ("binary", "=", variable, self.fitting(type_, scope, 0))
            guard = ("logic", "&", guard, equal) if guard else equal
        return ("choose", binders, guard, self.rule(inner, depth))

    def loop(self, scope, depth):
        counter = ("read", self.dynamic(is_counter).name, [])
        rounds = self.random.randint(1, 5)
        body = self.rule(scope + ((counter, interval(0, rounds)),), depth)
        return self.counted(counter, rounds, body, self.chance(0.3) and self.guard(scope))

    def counted(self, counter, rounds, body, proviso):
        """The body may update the counter too; the evaluator finds the loops that never end."""
        body = (self.pick({"seq": 2, "set": 1}),
                [body, ("update", counter, ("plain", plus(counter, 1)))])
        guard = ("binary", "<", counter, literal(rounds))
        guard = ("logic", "&", guard, proviso) if proviso else guard
        loop = self.pick({"while": 3, "until": 2})
        loop = (loop, guard, body) if loop == "while" else (loop, body, ("unary", "not", guard))
        start = ("update", counter, ("plain", literal(0)))
        return ("seq", [start, loop]) if self.chance(0.85) else loop

    def drain(self, scope, depth):
        """A loop that takes a sequence or string apart."""
        dynamic = self.dynamic(lambda d: d.type.kind in ("seq", "string"))
        if not dynamic:
            return None
        target = self.read(dynamic, scope)
        shorter = ("builtin", self.random.choice(["tail", "front"]), [target])
        body = [self.rule(scope + ((target, dynamic.type),), depth),
                ("update", target, ("plain", shorter))]
        guard = ("binary", ">", ("builtin", "size", [target]), literal(self.random.randint(0, 1)))
        return ("while", guard, (self.pick({"seq": 1, "set": 1}), body))

    def held(self, scope, depth):
        """Uses a value after its location has changed, so it must be neither freed nor altered."""
        dynamic = self.dynamic(lambda d: d.type.kind in ("string", "set", "seq", "item", "tree"))
        if not dynamic:
            return None
        name, target = self.fresh(), self.read(dynamic, scope)
        inner = scope + ((("variable", name), dynamic.type), (target, dynamic.type))
        change = ("update", target, ("plain", self.operation(dynamic.type, inner, 0)))
        other = self.dynamic(lambda d: d.type.kind == dynamic.type.kind)
        use = ("update", self.read(other, scope), ("plain", self.term(other.type, inner[:-1], 1)))
        return ("let", name, target, ("seq", [change, self.rule(inner[:-1], depth), use]))

    def sweep(self, scope, depth):
        """Updates many points and then runs another rule, whose failure must undo them all."""
        dynamic = self.dynamic(is_long)
        last = min(dynamic.keys[0].high, self.random.choice([20, 40, 70, 150, 299]))
        counter = self.chance(0.35) and self.dynamic(lambda d: is_counter(d) and d.type.high > last)
        index = ("read", counter.name, []) if counter else ("variable", self.fresh())
        inner = scope + ((index, interval(0, last)),)
        target = ("read", dynamic.name, [index] + self.read(dynamic, inner)[2][1:])
        body = ("update", target, ("plain", self.result(dynamic.type, inner, 1)))
        loop = (self.counted(index, last, body, None) if counter
                else ("forall", [("typed", index[1], interval(0, last))], body))
        loops = [loop] * self.pick({1: 3, 2: 1})
        return (self.pick({"seq": 3, "set": 1}), loops + [self.hazard(scope, depth)])

    def hazard(self, scope, depth):
        if self.chance(0.5):
            return self.rule(scope, depth)
        target = self.read(self.dynamic(lambda d: d.type.kind == "int"), scope)
        clash = ("set", [("update", target, ("plain", literal(n))) for n in (0, 1)])
        quotient = ("update", target, ("plain", ("binary", "div", literal(1), literal(0))))
        return ("if", self.term(BOOLEAN, scope, 1), self.random.choice([clash, quotient]))

    def pointwise(self, scope, depth):
        """A `forall` over an infinite type that is bounded by its update and not by a guard."""
        target = self.dynamic(lambda d: is_sparse(d) and len(d.keys) == 1)
        if not target:
            return None
        source = self.dynamic(lambda d: is_sparse(d) and d.keys == target.keys
                              and d.type.kind == target.type.kind)
        name, key = self.fresh(), target.keys[0]
        offset = 0 if key == STRING else self.pick({0: 2, 1: 1})
        value = ("read", source.name, [("variable", name)])
        if source.type.kind == "int" and not is_small(target.type) and self.chance(0.5):
            value = ("binary", "+", value, self.constant(INT))
        binder = ("points", name, key, [(target.name, 0, offset), (source.name, 0, 0)])
        location = ("read", target.name, [plus(("variable", name), offset)])
        return ("forall", [binder], ("update", location, ("plain", value)))
