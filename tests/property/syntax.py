"""The abstract syntax of machines, and its printer.

A term, rule, binder or pattern is a tuple of its kind and its parts, as FORMS and SPECIAL list
them. A part is such a tuple, a list of them, a name or a type.
"""
from collections import namedtuple

from values import DECLARATIONS, Type, applied, spelled

Machine = namedtuple("Machine", "dynamics routines invariants")
Dynamic = namedtuple("Dynamic", "name keys type start")
# A procedure or a dependent function. `domains` and `equations` hold (patterns, body) pairs.
Routine = namedtuple("Routine", "name is_procedure parameters result domains equations")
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


def application(name, arguments):
    return applied(name, [text(argument) for argument in arguments])


def if_else(guard, then, otherwise):
    # These could end in an `if` that would take the `else` for itself.
    if then[0] in ("if", "if_else", "while", "forall", "choose", "let"):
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
    return FORMS[kind].format(*map(text, parts[:FORMS[kind].count("{")]))


def literal(value):
    return ("literal", value)


def dynamic_text(dynamic):
    keys = f"{text(dynamic.keys)} -> " if dynamic.keys else ""
    start = "" if dynamic.start is None else f" := {spelled(dynamic.start)}"
    return f"  dynamic {dynamic.name}: {keys}{dynamic.type.name}{start};\n"


def signature_text(routine):
    profile = text(routine.parameters)
    if routine.result:
        profile += (" -> " if profile or routine.is_procedure else "") + routine.result.name
    keyword = "proc" if routine.is_procedure else "depend function"
    return f"  {keyword} {routine.name}{': ' if profile else ''}{profile};\n"


def routine_text(routine):
    domains = [f"    dom {application(routine.name, patterns)}: {text(guard)};\n"
               for patterns, guard in routine.domains]
    equations = [f"    {application(routine.name, patterns)} == {text(body)};\n"
                 for patterns, body in routine.equations]
    return "".join([signature_text(routine), *domains, *equations])


def machine_text(machine):
    invariants = [f"  invariant holds{i}: {text(guard)};\n"
                  for i, guard in enumerate(machine.invariants)]
    return "".join([DECLARATIONS, "tasm Random = spec\n",
                    *map(dynamic_text, machine.dynamics.values()),
                    *map(routine_text, machine.routines.values()), *invariants, "end;\n"])


def command_text(command):
    return applied(command.name, [spelled(argument) for argument in command.arguments])
