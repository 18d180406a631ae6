"""What follows from the text of a machine's classes: types, subtypes, and the objects that count.

Two locations are in no machine's text. (EXISTS, (object,)) is true once the object belongs to its
classes, and (RETURNED, (object,)) once a command has printed it as a procedure's result.
"""
from syntax import is_member
from values import Identifier, Type

EXISTS, RETURNED = "exists", "returned"
VAR, CONST, ANY = "Var", "Const", ""


def object_type(name, mutability=VAR):
    """Its kind is its name, since the makers take types of one kind for interchangeable."""
    spelling = f"{mutability}({name})" if mutability else name
    return Type(spelling, spelling, name, mutability)


# The bounds of an object's type hold its class and its mutability.
def class_of(type_):
    return type_.low


def mutability_of(type_):
    return type_.high


def is_object(type_):
    return isinstance(class_of(type_), str)


BASE = object_type("A")
CROWD = Type("Set(Var(A))", "crowd")


def is_about_objects(type_):
    return is_object(type_) or type_ == CROWD


def is_subtype(machine, sub, super_):
    return machine.classes[sub].members >= machine.classes[super_].members


def is_within(machine, narrow, wide):
    return (is_object(narrow) and mutability_of(wide) in (ANY, mutability_of(narrow))
            and is_subtype(machine, class_of(narrow), class_of(wide)))


def belongs(machine, identifier, type_):
    return is_within(machine, object_type(identifier.of, identifier.mutability), type_)


def attributes_of(machine, name):
    return [each for each in machine.dynamics.values()
            if each.name in machine.classes[name].members]


def nearest_definers(machine, name, method):
    """The nearest proper supertypes that have a clause for the method."""
    above = [other.name for other in machine.classes.values()
             if other.name != name and is_subtype(machine, name, other.name)
             and method in other.methods
             and other.methods[method].equations + other.methods[method].domains]
    return [far for far in above
            if not any(near != far and is_subtype(machine, near, far) for near in above)]


def objects_in(value):
    if isinstance(value, (frozenset, tuple)):
        return [each for part in value for each in objects_in(part)]
    return [value] if isinstance(value, Identifier) else []


def ranged_classes(part):
    if isinstance(part, dict):
        part = list(part.values())
    if not isinstance(part, (tuple, list)):
        return set()
    if part[:1] == ("objects",):
        return {class_of(part[2])}
    return set().union(*map(ranged_classes, part))


def reachable(machine, state):
    """The objects that a program lists, and that a command may name."""
    waiting, referred = [], {}
    for (name, keys), value in state.items():
        if is_member(name):
            referred.setdefault(keys[0], []).extend(objects_in(keys) + objects_in(value))
        elif name != EXISTS or any(is_subtype(machine, keys[0].of, ranged)
                                   for ranged in machine.ranged):
            waiting += objects_in(keys) + objects_in(value)
    found = set()
    while waiting:
        found.add(waiting[-1])
        waiting += referred.pop(waiting.pop(), [])
    return found


def random_objects(random, machine, type_, state):
    """An argument for a command, or None. It is mostly a recent object, so that two draws meet."""
    wanted = BASE if type_ == CROWD else type_
    fitting = sorted(each for each in reachable(machine, state) if belongs(machine, each, wanted))
    if type_ == CROWD:
        return frozenset(random.sample(fitting, min(len(fitting), 2)))
    return random.choice(fitting[-random.choice([2, 4, 99]):]) if fitting else None
