"""Random VDM-SL operations. A statement changes a ChainMap whose last map is the state."""
from collections import ChainMap

from vdm_terms import Code, Routine, TermMaker
from vdm_values import (BOOL, INT, INT_SET, INTS, MIXED, new_bag, part_at, random_type, type_text,
                        with_part)


class Return(Exception):
    pass


class Exit(Exception):
    pass


def store(env, name, value):
    next(frame for frame in env.maps if name in frame)[name] = value


def replaced(whole, path, value):
    if not path:
        return value
    (kind, key), *deeper = path
    if kind == "Bag":
        part = replaced(getattr(whole, key), deeper, value)
        return new_bag(*whole._replace(**{key: part}))
    if kind == "seq" and key == len(whole) + 1 and not deeper:
        return (*whole, value)
    return with_part(kind, whole, key,
                     replaced(part_at(kind, whole, key), deeper, value) if deeper else value)


def sequence(statements):
    def run(env):
        for statement in statements:
            statement.run(env)
    return Code(";\n    ".join(statement.text for statement in statements), run)


def raising(word, exception, value):
    def run(env):
        raise exception(value.run(env))
    return Code(f"{word} {value.text}", run)


class OperationMaker(TermMaker):
    """The names of what can be assigned start with "m"."""

    def __init__(self, random):
        super().__init__(random)
        self.state = {self.name("m"): random_type(random, 3) for _ in range(5)}
        self.operations = []
        self.result = None

    def statement(self, scope, depth):
        makers = [self.assignment] * 4 + [self.operation_call]
        if depth > 0:
            makers += [self.block, self.block, self.branch, self.loop, self.loop, self.trap,
                       self.always, self.leave, self.atomic]
        return self.random.choice(makers)(scope, depth - 1)

    def variables(self, scope):
        return [name for name in scope if name.startswith("m")]

    def assignment(self, scope, _depth):
        name = self.random.choice(self.variables(scope))
        text, type_, path = name, scope[name], []
        while type_[0] in ("seq", "map", "Bag") and self.random.random() < 0.5:
            kind = type_[0]
            if kind == "Bag":
                field, type_ = self.random.choice([("count", INT), ("items", INTS)])
                key = Code(f".{field}", lambda env, field=field: field)
            elif kind == "seq":
                key, type_ = Code("(1)", lambda env: 1), type_[1]
            else:
                key, type_ = self.leaf(type_[1], scope), type_[2]
                key = Code(f"({key.text})", key.run)
            text += key.text
            path.append((kind, key))
        value = self.term(type_, scope, 2)
        return Code(f"{text} := {value.text}", lambda env: store(env, name, replaced(
            env[name], [(kind, key.run(env)) for kind, key in path], value.run(env))))

    def atomic(self, scope, _depth):
        names = self.random.sample(self.variables(scope), 2)
        values = [self.term(scope[name], scope, 1) for name in names]

        def run(env):
            for name, value in zip(names, [value.run(env) for value in values]):
                store(env, name, value)
        text = "; ".join(f"{name} := {value.text}" for name, value in zip(names, values))
        return Code(f"atomic({text})", run)

    def declare(self, type_, start, scope, depth):
        name = self.name("m")
        body = sequence([self.statement({**scope, name: type_}, depth) for _ in range(2)])
        return Code(f"(dcl {name} : {type_text(type_)} := {start.text};\n    {body.text})",
                    lambda env: body.run(env.new_child({name: start.run(env)})))

    def block(self, scope, depth):
        type_ = self.some_type(scope)
        return self.declare(type_, self.term(type_, scope, 1), scope, depth)

    def operation_call(self, scope, depth):
        if not self.operations or depth < 0:
            return self.assignment(scope, depth)
        called = self.random.choice(self.operations)
        arguments = [self.term(each, scope, 1) for each in called.parameters]
        call = Code(f"{called.name}({', '.join(each.text for each in arguments)})",
                    lambda env: called.call(env.maps[-1], *[each.run(env) for each in arguments]))
        return self.declare(called.result, call, scope, depth)

    def branch(self, scope, depth):
        test = self.term(BOOL, scope, 2)
        yes, no = self.statement(scope, depth), self.statement(scope, depth)
        return Code(f"(if {test.text} then {yes.text}\n    else {no.text})",
                    lambda env: (yes if test.run(env) else no).run(env))

    def loop(self, scope, depth):
        name = self.name()
        form, type_, items = self.random.choice([
            ("{} in {}", ("seq", self.some_type(scope)), tuple),
            ("all {} in set {}", INT_SET, sorted),
            ("{} = {} mod 7 to 1 by -2", INT, lambda n: range(n % 7, 0, -2))])
        source = self.subject(type_, scope, 1)
        body = self.statement({**scope, name: type_[1] if type_[1:] else INT}, depth)

        def run(env):
            for item in items(source.run(env)):
                body.run(env.new_child({name: item}))
        return Code(f"(for {form.format(name, source.text)} do\n    {body.text})", run)

    def leave(self, scope, _depth):
        word, exception, type_ = self.random.choice([("return", Return, self.result),
                                                     ("exit", Exit, MIXED), ("exit", Exit, MIXED)])
        test = self.term(BOOL, scope, 1)
        leaving = raising(word, exception, self.subject(type_, scope, 1))
        return Code(f"(if {test.text} then {leaving.text})",
                    lambda env: test.run(env) and leaving.run(env))

    def risky(self, scope, depth):
        parts = [self.statement(scope, depth), self.leave(scope, depth)]
        self.random.shuffle(parts)
        return sequence(parts)

    def trap(self, scope, depth):
        pattern, body = self.pattern(MIXED, self.random.randint(0, 2)), self.risky(scope, depth)
        handler = self.statement({**scope, **pattern.scope}, depth)

        def run(env):
            try:
                body.run(env)
            except Exit as thrown:
                if (found := pattern.match(thrown.args[0])) is None:
                    raise
                handler.run(env.new_child(found))
        return Code(f"(trap {pattern.text} with {handler.text} in\n    ({body.text}))", run)

    def always(self, scope, depth):
        last, body = self.assignment(scope, depth), self.risky(scope, depth)

        def run(env):
            try:
                body.run(env)
            except (Exit, Return):
                last.run(env)
                raise
            last.run(env)
        return Code(f"(always {last.text} in\n    ({body.text}))", run)

    def add_operation(self):
        name = self.name("Op")
        parameters = {self.name(): self.some_type(self.state) for _ in range(2)}
        scope = {**self.state, **parameters}
        self.result = self.some_type(scope)
        body = sequence([self.statement(scope, 2), self.statement(scope, 2),
                         raising("return", Return, self.term(self.result, scope, 2))])

        def call(state, *values):
            try:
                body.run(ChainMap(dict(zip(parameters, values)), state))
            except Return as returned:
                return returned.args[0]
        text = (f"  {name}: {' * '.join(map(type_text, parameters.values()))}"
                f" ==> {type_text(self.result)}\n"
                f"  {name}({', '.join(parameters)}) ==\n   ({body.text});\n")
        self.operations.append(Routine(name, list(parameters.values()), self.result, text, call))
