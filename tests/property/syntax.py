"""The abstract syntax of machines, and its printer.

A term, rule, binder or pattern is a tuple of its kind and its parts, as FORMS and SPECIAL list
them. A part is such a tuple, a list of them, a name or a type.

The name of a class's member starts with a dot, and its first argument is the object. So attributes
are among a machine's dynamic functions, and the signatures of methods among its routines.
"""
from collections import namedtuple

from values import DECLARATIONS, Type, applied, spelled

# `ranged` is the set of the names of the classes that some binder runs over.
Machine = namedtuple("Machine", "dynamics routines invariants classes ranged")
Dynamic = namedtuple("Dynamic", "name keys type start")
# A procedure or a dependent function. `domains` and `equations` hold (patterns, body) pairs.
Routine = namedtuple("Routine", "name is_procedure parameters result domains equations")
# `members` is the set of names in the signature, but for the initializer. `methods` has a Routine,
# with the class's own clauses, for each method and the initializer. `variables` are (name, type).
Class = namedtuple("Class", "name members methods variables")
Command = namedtuple("Command", "name arguments")

FORMS = {
    # Terms
    "undef": "undef",
    "variable": "{}",
    "binary": "({1} {0} {2})",
    "logic": "({1} {0} {2})",
    "unary": "({} {})",
    "defined": "D({})",
    "conditional": "(if {} then {} else {})",
    "binding": "(let {} = {} in {})",
    "field": "{}.{}",
    "index": "{}({})",
    "quantified": "({} {}. {})",
    "set_of": "{{{} : {} with {}}}",
    "seq_of": "[{} : {} with {}]",
    "set_display": "{{{}}}",
    "seq_display": "[{}]",
    # Rules
    "skip": "skip",
    "update": "{} := {}",
    "set": "set {} end",
    "seq": "seq {} end",
    "if": "if {} then {}",
    "while": "while {} do {}",
    "until": "do {} until {}",
    "forall": "forall {}. {}",
    "choose": "choose {} with {} do {}",
    "let": "let {} = {} in {}",
    # Transition terms, besides "call" and "let"
    "set_res": "set {} res {} end",
    "seq_res": "seq {} res {} end",
    "either": "if {} then {} else {}",
    "plain": "{}",
    # Binders. The third part of "points" says where to look: (function, key position, offset).
    "range": "{}: {}..{}",
    "typed": "{}: {}",
    "member": "{} in {}",
    "points": "{}: {}",
    # Patterns, besides "literal", "variable" and "builtin"
    "successor": "{} + 1",
    "first_rest": "[{}] + {}",
}

# The parts that are not printed say what a compiler would know from the types.
CLASS_FORMS = {
    "downcast": "{}({})",
    "upcast": "{}({})",
    "local": "{}",
    "objects": "{}: {}",
    "attribute_points": "{}: {}",  # then the attribute and the object
    "new_var": "new_var({})",
    "new_const": "new_const({}'start({}))",
    "start": "{}.start({})",  # then the object's class as written
    "copy": "{}^ := {}^",  # then the class
    "copy_attribute": "{0}{1} := {2}{1}",
    "clear_attribute": "{}{} := undef",
    "let_result": "let {} = {} in {}",
    "assign": "{} := {}",  # then the local's type
    "with_locals": "{}",  # then their names
}
ALL_FORMS = FORMS | CLASS_FORMS
INITIALIZER = ".start"


def is_member(name):
    return name.startswith(".")


def application(name, arguments):
    if is_member(name):
        return text(arguments[0]) + applied(name, [text(argument) for argument in arguments[1:]])
    return applied(name, [text(argument) for argument in arguments])


def if_else(guard, then, otherwise):
    # These could end in an `if` that would take the `else` for itself.
    if then[0] in ("if", "if_else", "while", "forall", "choose", "let", "let_result"):
        then = ("set", [then])
    return f"if {text(guard)} then {text(then)} else {text(otherwise)}"


SPECIAL = {"literal": spelled, "if_else": if_else, "read": application, "apply": application,
           "builtin": application, "call": application}


def text(part):
    if isinstance(part, Type):
        return part.name
    if isinstance(part, list):
        return ", ".join(map(text, part))
    if not isinstance(part, tuple):
        return str(part)
    kind, *parts = part
    if kind in SPECIAL:
        return SPECIAL[kind](*parts)
    return ALL_FORMS[kind].format(*map(text, parts[:ALL_FORMS[kind].count("{")]))


def literal(value):
    return ("literal", value)


def declaration_text(keyword, name, parameters, result, is_procedure=False):
    profile = text(parameters[is_member(name):])
    if result:
        profile += (" -> " if profile or is_procedure else "") + result.name
    return f"  {keyword} {name.lstrip('.')}{': ' if profile else ''}{profile}"


def dynamic_text(dynamic):
    keyword = "attribute" if is_member(dynamic.name) else "dynamic"
    start = "" if dynamic.start is None else f" := {spelled(dynamic.start)}"
    return declaration_text(keyword, dynamic.name, dynamic.keys, dynamic.type) + start + ";\n"


def signature_text(routine):
    keywords = ["observer", "mutator"] if is_member(routine.name) else ["depend function", "proc"]
    keyword = "initializer" if routine.name == INITIALIZER else keywords[routine.is_procedure]
    return declaration_text(keyword, routine.name, routine.parameters, routine.result,
                            routine.is_procedure) + ";\n"


def clauses_text(routine):
    domains = [f"    dom {application(routine.name, patterns)}: {text(guard)};\n"
               for patterns, guard in routine.domains]
    equations = [f"    {application(routine.name, patterns)} == {text(body)};\n"
                 for patterns, body in routine.equations]
    return "".join(domains + equations)


def routine_text(routine):
    return signature_text(routine) + clauses_text(routine)


def class_text(machine, class_):
    attributes = [each for each in machine.dynamics.values() if each.name in class_.members]
    variables = ", ".join(f"{name}: {type_.name}" for name, type_ in class_.variables)
    return "".join([f"class {class_.name} = spec [\n", *map(dynamic_text, attributes),
                    *map(signature_text, class_.methods.values()), f"] {{forall {variables}.\n",
                    *map(clauses_text, class_.methods.values()), "};\n"])


def machine_text(machine):
    """With classes the items stand in the file itself, where the classes' equations see them."""
    items = [dynamic_text(each) for each in machine.dynamics.values() if not is_member(each.name)]
    items += [routine_text(each) for each in machine.routines.values() if not is_member(each.name)]
    items += [f"  invariant holds{i}: {text(guard)};\n"
              for i, guard in enumerate(machine.invariants)]
    if not machine.classes:
        return "".join([DECLARATIONS, "tasm Random = spec\n", *items, "end;\n"])
    classes = [class_text(machine, class_) for class_ in machine.classes.values()]
    return "".join([DECLARATIONS, *classes, *items])


def command_text(command):
    return applied(command.name, [spelled(argument) for argument in command.arguments])
