"""Adds objects to the random terms and rules.

What a type guard or an initializer means depends on its object's type, so `term` gives a term of
exactly the type that is asked for. Only `fitting` may give one of a subtype.
"""
from classes import (ANY, BASE, CONST, CROWD, VAR, attributes_of, class_of, is_about_objects,
                     is_object, is_subtype, is_within, mutability_of, object_type)
from machine_maker import MachineMaker
from syntax import INITIALIZER, is_member, literal
from values import BOOLEAN, NAT, STRING


def has_arguments(dynamic):
    return is_member(dynamic.name) and len(dynamic.keys) > 1


class ObjectMaker(MachineMaker):
    def __init__(self, random, machine, roots):
        """`roots` has a variable of the state for each type of objects, and for CROWD."""
        super().__init__(random, machine)
        self.roots = roots
        self.object_types = [type_ for type_ in roots if is_object(type_)]
        # The objects of a class that is ranged over are never reclaimed, so some machines must do
        # without such binders.
        ranged = self.random.choice(["", "", "B", "BZ", "ABCDZ", "ABCDZ"])
        self.ranged_types = [type_ for type_ in self.object_types if class_of(type_) in ranged]

    def mutable_type(self):
        return object_type(self.random.choice(["A", *self.machine.classes]))

    def narrower(self, type_):
        return self.random.choice([each for each in self.object_types
                                   if is_within(self.machine, each, type_)])

    def constant(self, type_):
        if is_about_objects(type_):
            return ("read", self.roots[type_].name, [])
        return super().constant(type_)

    def cast(self, term, own, type_):
        if own == type_:
            return term
        goes_up = class_of(own) != class_of(type_) or mutability_of(type_) == ANY
        goes_up = goes_up and is_subtype(self.machine, class_of(own), class_of(type_))
        return ("upcast" if goes_up else "downcast", term, type_)

    def guarded(self, type_, scope, depth):
        """A guard that names a class alone keeps the mutability, so it cannot widen that."""
        own = self.random.choice([
            each for each in self.object_types
            if mutability_of(each) in (ANY, mutability_of(type_))
            and (class_of(each) == "Z") == (class_of(type_) == "Z")
            and ("D" in self.machine.classes or {class_of(each), class_of(type_)} != {"B", "C"})])
        return self.cast(self.term(own, scope, depth), own, type_)

    def fitting(self, type_, scope, depth):
        if not is_object(type_):
            return super().fitting(type_, scope, depth)
        near = [term for term, its in scope if is_within(self.machine, its, type_)]
        if near and self.chance(0.6):
            return self.recent(near)
        return self.term(self.narrower(type_) if self.chance(0.3) else type_, scope, depth)

    def result(self, type_, scope, depth):
        if not is_about_objects(type_):
            return super().result(type_, scope, depth)
        return ("undef",) if self.chance(0.04) else self.fitting(type_, scope, depth)

    def atom(self, type_, scope, depth=0):
        """Attributes are also read of objects that may be constant."""
        owners = [(term, its) for term, its in scope if is_object(its)]
        if depth < 0 or not owners or self.chance(0.7):
            return super().atom(type_, scope, depth)
        owner, its = self.recent(owners)
        attributes = [each for each in attributes_of(self.machine, class_of(its))
                      if each.type.kind == type_.kind]
        if not attributes:
            return super().atom(type_, scope, depth)
        attribute = self.random.choice(attributes)
        keys = [self.key(key, scope, -1) for key in attribute.keys[1:]]
        return self.or_else(("read", attribute.name, [owner, *keys]), type_)

    def operation(self, type_, scope, depth):
        if is_object(type_):
            term = self.guarded(type_, scope, depth)
            return self.or_else(term, type_) if term[0] == "downcast" and self.chance(0.7) else term
        if type_ == CROWD:
            return self.crowd(scope, depth)
        return super().operation(type_, scope, depth)

    def crowd(self, scope, depth):
        if BASE in self.ranged_types and self.chance(0.3):
            variable = ("variable", self.fresh())
            return ("set_of", variable, [("objects", variable[1], BASE)],
                    self.term(BOOLEAN, scope + ((variable, BASE),), depth))
        some = [self.term(BASE, scope, depth) for _ in range(self.random.randint(1, 2))]
        return ("binary", self.pick({"+": 3, "-": 1}), self.term(CROWD, scope, depth),
                ("set_display", some))

    def comparison(self, type_, scope, depth):
        if self.chance(0.75):
            return super().comparison(type_, scope, depth)
        if self.chance(0.3):
            return ("binary", "in", self.term(BASE, scope, depth), self.term(CROWD, scope, 0))
        type_ = self.random.choice(self.object_types)
        return ("binary", self.random.choice(["=", "/="]), self.term(type_, scope, depth),
                self.fitting(type_, scope, 0))

    def definition(self, scope, depth):
        name, term, inner = super().definition(scope, depth)
        if is_object(inner[-1][1]):
            term = self.term(inner[-1][1], scope, depth)
        return name, term, inner

    def finite_binder(self, name, scope):
        if self.ranged_types and self.chance(0.3):
            type_ = self.random.choice(self.ranged_types)
            return ("objects", name, type_), type_
        if self.chance(0.15):
            return ("member", name, self.term(CROWD, scope, 0)), BASE
        return super().finite_binder(name, scope)

    def binders(self, scope):
        attribute = self.dynamic(lambda d: has_arguments(d) and d.keys[1:] in ([NAT], [STRING]))
        if not attribute or self.chance(0.7):
            return super().binders(scope)
        owners = [term for term, its in scope
                  if term[0] == "variable" and is_within(self.machine, its, attribute.keys[0])]
        owner = self.recent(owners) if owners else self.constant(attribute.keys[0])
        key, type_ = ("variable", self.fresh()), attribute.keys[1]
        return ([("attribute_points", key[1], type_, attribute.name, owner)],
                scope + ((key, type_),), ("defined", ("read", attribute.name, [owner, key])))

    def start_arguments(self, class_name, scope):
        initializer = self.machine.classes[class_name].methods[INITIALIZER]
        return [self.key(type_, scope, 0) for type_ in initializer.parameters[1:]]

    def creation(self, type_, scope):
        """One of exactly the class and the mutability."""
        if mutability_of(type_) == VAR:
            return ("new_var", class_of(type_))
        return ("new_const", class_of(type_), self.start_arguments(class_of(type_), scope))

    def made_type(self, type_):
        names = [name for name in self.machine.classes
                 if is_subtype(self.machine, name, class_of(type_))]
        return object_type(self.random.choice(names),
                           mutability_of(type_) or self.random.choice([VAR, CONST]))

    def transition(self, type_, scope, depth):
        if is_object(type_) and self.chance(0.5):
            return self.creation(self.made_type(type_), scope)
        if self.chance(0.1):
            name, first, inner = self.result_definition(scope)
            body = (self.transition(type_, inner, depth - 1) if self.chance(0.5)
                    else ("plain", self.fitting(type_, inner, 1)))
            return ("let_result", name, first, body)
        return super().transition(type_, scope, depth)

    def result_definition(self, scope):
        """The name and the transition term of a `let`, and the scope of its body."""
        found = self.chance(0.3) and self.invocation(lambda r: r.is_procedure and r.result,
                                                     scope, 0)
        if found:
            procedure = self.machine.routines.get(found[0]) or self.recursion[0]
            first, type_ = ("call", *found), procedure.result
        else:
            type_ = self.random.choice([each for each in self.object_types if mutability_of(each)])
            first = self.creation(type_, scope)
        name = self.fresh()
        return name, first, scope + ((("variable", name), type_),)

    def rule(self, scope, depth):
        if self.chance(0.65):
            return super().rule(scope, depth)
        makers = {self.copy: 2, self.copy_attribute: 2, self.start: 0.7, self.store_new: 3,
                  self.aliases: 2, self.method_call: 7, self.let_result: 4 * (depth > 0)}
        return self.pick(makers)(scope, depth - 1) or self.update(scope, 0)

    def let_result(self, scope, depth):
        name, first, inner = self.result_definition(scope)
        return ("let_result", name, first, self.rule(inner, depth))

    def store_new(self, scope, depth):
        dynamic = self.dynamic(lambda d: is_object(d.type))
        return ("update", self.read(dynamic, scope),
                self.creation(self.made_type(dynamic.type), scope))

    def invocation(self, wanted, scope, depth):
        found = super().invocation(wanted, scope, depth)
        if found and is_member(found[0]) and self.chance(0.3):
            receiver = self.machine.routines[found[0]].parameters[0]
            own = self.narrower(receiver)
            seen_as = object_type(class_of(receiver), mutability_of(own))
            found[1][0] = ("upcast", self.term(own, scope, 0), seen_as)
        return found

    def method_call(self, scope, depth):
        found = self.invocation(lambda r: r.is_procedure and is_member(r.name), scope, 0)
        return found and ("call", *found)

    def start(self, scope, depth):
        type_ = self.mutable_type()
        return ("start", self.term(type_, scope, 1), self.start_arguments(class_of(type_), scope),
                class_of(type_))

    def copy(self, scope, depth):
        type_ = self.mutable_type()
        source = self.fitting(object_type(class_of(type_), ANY), scope, 1)
        return ("copy", self.term(type_, scope, 0), source, class_of(type_))

    def copy_attribute(self, scope, depth):
        attribute = self.dynamic(has_arguments)
        target, source = (self.fitting(attribute.keys[0], scope, 0) for _ in range(2))
        if self.chance(0.2):
            return ("clear_attribute", target, attribute.name)
        return ("copy_attribute", target, attribute.name, source)

    def aliases(self, scope, depth):
        """One attribute through two terms, which may name one object."""
        attribute = self.dynamic(lambda d: is_member(d.name) and d.type.kind == "int")
        first = self.read(attribute, scope)
        second = ("read", attribute.name, self.read(attribute, scope)[2][:1] + first[2][1:])
        values = [literal(1), self.fitting(attribute.type, scope + ((first, attribute.type),), 1)]
        return (self.pick({"set": 2, "seq": 1}),
                [("update", target, ("plain", value))
                 for target, value in zip([first, second], values)])
