"""Makes a random machine with classes.

B and C are subtypes of A, D of both if it is there, and Z is related to none. A method calls only
methods that were made before it, or its supertype's version of itself, so every call ends.
"""
from classes import (ANY, BASE, CONST, CROWD, VAR, attributes_of, class_of, is_object,
                     mutability_of, nearest_definers, object_type, ranged_classes)
from machine_maker import DIGIT, INTEGERS, random_dynamics, random_type
from object_maker import ObjectMaker
from syntax import INITIALIZER, Class, Dynamic, Machine, Routine, is_member, literal
from term_maker import plus
from values import BOOLEAN, HUE, INT, NAT, STRING

FUNCTIONS, PROCEDURES = 2, 12
HEIRS = {"A": "ABCD", "B": "BD", "C": "CD", "D": "D", "Z": "Z"}
METHODS = [("A", False), ("Z", True), ("A", True), ("B", False), ("A", True), ("C", True),
           ("A", False), ("A", True)]
ARGUMENTS = [[NAT], [NAT], [STRING], [DIGIT], [HUE, BOOLEAN], [BASE], [INT, BASE]]


def random_attributes(random, name, types):
    def any_type():
        return random.choice(types) if random.random() < 0.4 else random_type(random)

    shapes = [([], any_type())]
    if name in "AZ":
        shapes += [([], random.choice(INTEGERS)), ([], BASE)]
    if name == "A" or random.random() < 0.5:
        shapes += [(random.choice(ARGUMENTS), random.choice([INT, any_type()]))]
    return [Dynamic(f".{name.lower()}{i}", [object_type(name), *keys], type_, None)
            for i, (keys, type_) in enumerate(shapes)]


def random_tables(random, types):
    """Functions that hold objects, or have them as keys."""
    shapes = [([random.choice([DIGIT, NAT])], BASE), ([NAT], random.choice(types)),
              (random.choice([[BASE], [BASE, DIGIT], [CROWD]]), random_type(random))]
    return [Dynamic(f"t{i}", keys, type_, None) for i, (keys, type_) in enumerate(shapes)]


class ClassMaker(ObjectMaker):
    def parameter(self):
        return self.random.choice(list(self.roots)) if self.chance(0.3) else super().parameter()

    def refocus(self):
        dynamics = list(self.machine.dynamics.values())
        self.focus = (self.random.sample([each for each in dynamics if is_member(each.name)], 3)
                      + self.random.sample([each for each in dynamics if not is_member(each.name)],
                                           2))

    def declared(self, class_, types, kind="variable"):
        """A scope of new variables, which the class's `forall` declares."""
        scope = tuple(((kind, self.fresh()), type_) for type_ in types)
        class_.variables.extend((term[1], type_) for term, type_ in scope)
        return scope

    def add_initializer(self, class_):
        """It keeps its object to itself, since that may be constant."""
        parameters = [object_type(class_.name), INT, random_type(self.random)]
        scope = self.declared(class_, parameters)
        updates = [("update", ("read", attribute.name, [scope[0][0], *self.keys_of(attribute)]),
                    ("plain", self.tame(attribute.type, scope[1:])))
                   for attribute in attributes_of(self.machine, class_.name)
                   if not any(map(is_object, attribute.keys[1:]))]
        class_.methods[INITIALIZER] = Routine(INITIALIZER, True, parameters, None, [],
                                              [([term for term, _ in scope], ("set", updates))])

    def keys_of(self, attribute):
        return [self.constant(key) for key in attribute.keys[1:]]

    def tame(self, type_, scope):
        given = [term for term, its in scope if its == type_]
        return given[0] if given else self.constant(type_)

    def add_method(self, name, owner, is_procedure):
        self.refocus()
        parameters = [self.parameter() for _ in range(self.random.randint(0, 2))]
        result = self.dynamic().type if not is_procedure or self.chance(0.4) else None
        heirs = [class_ for class_ in self.machine.classes.values() if class_.name in HEIRS[owner]]
        for class_ in heirs:
            receiver = object_type(class_.name, VAR if is_procedure else ANY)
            class_.members.add(name)
            class_.methods[name] = Routine(name, is_procedure, [receiver, *parameters], result,
                                           [], [])
            self.define_method(class_, class_.methods[name], owner)
        self.machine.routines[name] = heirs[0].methods[name]

    def define_method(self, class_, method, owner):
        scope = self.declared(class_, method.parameters)
        patterns = [term for term, _ in scope]
        if self.chance(0.1 if class_.name == owner else 0.3):
            method.domains.append((patterns, self.guard(scope)))
        if len(nearest_definers(self.machine, class_.name, method.name)) == 1 and self.chance(0.5):
            return
        body = self.method_body(class_, method, scope)
        if class_.name != owner and method.is_procedure and not method.result and self.chance(0.5):
            upcast = ("upcast", patterns[0], object_type(owner))
            body = (self.pick({"seq": 2, "set": 1}),
                    [("call", method.name, [upcast, *patterns[1:]]), body])
        method.equations.append((patterns, body))

    def method_body(self, class_, method, scope):
        if not method.is_procedure:
            return self.result(method.result, scope, 2)
        if self.chance(0.5):
            return (self.transition(method.result, scope, 1) if method.result
                    else self.rule(scope, 2))
        first_local = len(class_.variables)
        locals_ = self.declared(class_, [INT, BASE, self.dynamic().type], "local")
        scope += locals_
        parts = [self.assignment(local, scope, 0) for local in locals_]
        parts += [self.local_rule(class_, list(locals_), scope, 2), self.rule(scope, 1)]
        body = (("seq_res", parts, self.result(method.result, scope, 1)) if method.result
                else ("seq", parts))
        return ("with_locals", body, [name for name, _ in class_.variables[first_local:]])

    def assignment(self, local, scope, depth):
        (_, name), type_ = local
        source = (self.transition(type_, scope, depth) if self.chance(0.3)
                  else ("plain", self.result(type_, scope, 1)))
        return ("assign", name, source, type_)

    def local_rule(self, class_, locals_, scope, depth):
        """A rule that assigns only these locals, and none of them twice in one set."""
        def part(own):
            return self.local_rule(class_, own, scope, depth - 1)

        if not locals_:
            return self.rule(scope, 0)
        form = self.pick({"assign": 1, "seq": 2, "set": 3, "if_else": 1, "loop": 2})
        if depth <= 0 or form == "assign":
            return self.assignment(self.random.choice(locals_), scope, 0)
        if form == "set":
            shuffled, cut = self.random.sample(locals_, len(locals_)), self.random.randint(0, 2)
            return ("set", [part(shuffled[:cut]), part(shuffled[cut:])])
        if form == "seq":
            return ("seq", [part(locals_), self.rule(scope, 0), part(locals_)])
        if form == "if_else":
            return ("if_else", self.guard(scope), part(locals_), part(locals_))
        return self.local_loop(self.declared(class_, [NAT], "local")[0][0], part(locals_))

    def local_loop(self, counter, body):
        step = ("assign", counter[1], ("plain", plus(counter, 1)), NAT)
        body = (self.pick({"seq": 1, "set": 1}), self.random.sample([body, step], 2))
        rounds = literal(self.random.randint(0, 3))
        loop = (("while", ("binary", "<", counter, rounds), body) if self.chance(0.6)
                else ("until", body, ("binary", ">=", counter, rounds)))
        return ("seq", [("assign", counter[1], ("plain", literal(0)), NAT), loop])

    def renewal(self, type_):
        """Gives the root of the type a new object, initialised as one of its own class."""
        made = self.made_type(type_)
        initializer = self.machine.classes[class_of(made)].methods[INITIALIZER]
        arguments = [self.constant(each) for each in initializer.parameters[1:]]
        if mutability_of(made) == CONST:
            return ("update", self.constant(type_), ("new_const", class_of(made), arguments))
        new = ("variable", self.fresh())
        return ("let_result", new[1], ("new_var", class_of(made)),
                ("set", [("start", new, arguments, class_of(made)),
                         ("update", self.constant(type_), ("plain", new))]))

    def restoration(self):
        crowd = ("set_display", [self.constant(BASE), self.constant(object_type("B"))])
        renewals = [self.renewal(type_) for type_ in self.object_types]
        return ("seq", [super().restoration(), *renewals,
                        ("update", self.constant(CROWD), ("plain", crowd))])


def random_machine_with_classes(random):
    names = "ABCDZ" if random.random() < 0.6 else "ABCZ"
    types = [object_type(name, mutability) for name in names for mutability in (VAR, ANY)]
    types += [object_type("A", CONST), object_type("B", CONST), CROWD]
    roots = {type_: Dynamic(f"r{i}", [], type_, None) for i, type_ in enumerate(types)}
    classes = {name: Class(name, set(), {}, []) for name in names}
    dynamics = [*random_dynamics(random), *roots.values(), *random_tables(random, types)]
    for name in names:
        attributes = random_attributes(random, name, types)
        dynamics += attributes
        for heir in set(HEIRS[name]) & set(names):
            classes[heir].members.update(attribute.name for attribute in attributes)
    machine = Machine({dynamic.name: dynamic for dynamic in dynamics}, {}, [], classes, set())
    maker = ClassMaker(random, machine, roots)
    for class_ in classes.values():
        maker.add_initializer(class_)
    for i, (owner, is_procedure) in enumerate(METHODS):
        maker.add_method(f".m{i}", owner, is_procedure)
    maker.add_routines(FUNCTIONS, PROCEDURES)
    machine.ranged.update(ranged_classes([machine.routines, machine.invariants, classes]))
    return machine
