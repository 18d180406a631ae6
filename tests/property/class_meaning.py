"""The meaning of the terms and rules about objects, and of locals.

An attribute is a dynamic function of the object, and a local is a location of one call. No object
is ever removed from the state.
"""
from collections import Counter
from itertools import count

from classes import (CONST, EXISTS, RETURNED, VAR, attributes_of, belongs, class_of,
                     nearest_definers, objects_in)
from operations import Failure, Unsettled
from rule_meaning import RESULT, RuleMeaning
from syntax import INITIALIZER, is_member, literal
from term_meaning import within
from values import Identifier

MOST_OBJECTS_A_STEP = 40
ALIAS_CLASH = "clash of attributes"
EVENTS = [ALIAS_CLASH, "overriding method", "inherited equation", "inherited equation with a dom",
          "supertype's own method", "initializer of another class"]


class ClassMeaning(RuleMeaning):
    def __init__(self, machine):
        super().__init__(machine)
        self.calls = count()
        self.made = Counter()
        self.first_serial = 0

    def perform(self, command, state):
        self.made = Counter(keys[0].of for name, keys in state if name == EXISTS)
        self.first_serial = sum(self.made.values())
        result, after = super().perform(command, state)
        if self.machine.routines[command.name].is_procedure:
            after = after | {(RETURNED, (each,)): True for each in objects_in(result)}
        return result, after

    def unite(self, united, updates):
        self.seen.update(ALIAS_CLASH for location, value in updates.items()
                         if is_member(location[0]) and united.get(location, value) != value)
        super().unite(united, updates)

    def method(self, class_name, name):
        own = self.machine.classes[class_name].methods[name]
        if own.equations:
            return own
        self.seen["inherited equation" + (" with a dom" if own.domains else "")] += 1
        [definer] = nearest_definers(self.machine, class_name, name)
        inherited = self.method(definer, name)
        return inherited._replace(domains=own.domains + inherited.domains)

    def applicable(self, name, terms, state, names):
        if not is_member(name):
            return super().applicable(name, terms, state, names)
        arguments = self.each(terms, state, names)
        if arguments[0] is None:
            return self.equation(self.machine.routines[name], arguments, state)
        chosen = class_of(terms[0][2]) if terms[0][0] == "upcast" else arguments[0].of
        if chosen != arguments[0].of:
            self.seen["supertype's own method"] += 1
        elif chosen != class_of(self.machine.routines[name].parameters[0]):
            self.seen["overriding method"] += 1
        return self.equation(self.method(chosen, name), arguments, state)

    def on_upcast(self, state, names, term, type_):
        """It may still tell Var from Const."""
        return self.on_downcast(state, names, term, type_)

    def on_downcast(self, state, names, term, type_):
        identifier = self.of(term, state, names)
        return identifier if identifier and belongs(self.machine, identifier, type_) else None

    def on_objects(self, state, names, _, type_):
        return sorted(keys[0] for name, keys in state
                      if name == EXISTS and belongs(self.machine, keys[0], type_))

    def points(self, state, attribute, identifier):
        """The arguments at which the object's attribute is defined."""
        return {keys[1:] for (name, keys), value in state.items()
                if name == attribute and keys[0] == identifier and value is not None}

    def on_attribute_points(self, state, names, _, type_, attribute, term):
        return sorted(key for key, in self.points(state, attribute, self.of(term, state, names)))

    def creation(self, class_name, mutability):
        serial = sum(self.made.values())
        if serial - self.first_serial == MOST_OBJECTS_A_STEP:
            raise Unsettled
        self.made[class_name] += 1
        identifier = Identifier(serial, class_name, self.made[class_name], mutability)
        return {(EXISTS, (identifier,)): True, RESULT: identifier}

    def on_new_var(self, state, names, class_name):
        return self.creation(class_name, VAR)

    def initialising(self, class_name, arguments, state):
        found = self.equation(self.method(class_name, INITIALIZER), arguments, state)
        if not found:
            raise Failure("outside the domain")
        return self.effect(found[0], state, found[1])

    def on_new_const(self, state, names, class_name, terms):
        arguments, made = self.each(terms, state, names), self.creation(class_name, CONST)
        identifier = made.pop(RESULT)
        updates = self.initialising(class_name, (identifier, *arguments), state | made)
        return made | updates | {RESULT: identifier}

    def on_start(self, state, names, term, terms, class_name):
        arguments = self.each([term, *terms], state, names)
        if arguments[0] and arguments[0].of != class_name and term[0] != "upcast":
            raise Failure("initializer of another class")
        return self.initialising(class_name, arguments, state)

    def copying(self, state, attributes, target, source):
        if target is None:
            raise Failure("undefined location")
        updates = {}
        for attribute in attributes:
            points = (self.points(state, attribute.name, target)
                      | self.points(state, attribute.name, source))
            for keys in points if attribute.keys[1:] else [()]:
                updates[attribute.name, (target, *keys)] = state.get(
                    (attribute.name, (source, *keys)))
        return updates

    def on_copy(self, state, names, target, source, class_name):
        return self.copying(state, attributes_of(self.machine, class_name),
                            *self.each([target, source], state, names))

    def on_copy_attribute(self, state, names, target, name, source):
        return self.copying(state, [self.machine.dynamics[name]],
                            *self.each([target, source], state, names))

    def on_clear_attribute(self, state, names, target, name):
        return self.on_copy_attribute(state, names, target, name, literal(None))

    def on_let_result(self, state, names, name, transition, body):
        first = self.of(transition, state, names)
        value = first.pop(RESULT)
        return first | self.of(body, state | first, {**names, name: value})

    def on_with_locals(self, state, names, body, local_names):
        call = next(self.calls)
        locations = {name: (name, (call,)) for name in local_names}
        updates = self.of(body, state, names | locations)
        return {key: value for key, value in updates.items() if key not in locations.values()}

    def on_local(self, state, names, name):
        return state.get(names[name])

    def on_assign(self, state, names, name, source, type_):
        updates = self.of(source, state, names)
        updates[names[name]] = within(updates.pop(RESULT), type_)
        return updates
