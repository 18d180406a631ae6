"""The abstract syntax of charts, and its printer. Terms are those of syntax.py."""
from collections import namedtuple
from dataclasses import dataclass, field

from syntax import application, text
from values import applied, spelled

Chart = namedtuple("Chart", "root events")
# `sorts` holds "input", "output" or both, or else "internal".
Event = namedtuple("Event", "name sorts types")
Variable = namedtuple("Variable", "name type start")
# `emissions` holds (event, terms) pairs and `assignments` (variable, term) pairs.
Effect = namedtuple("Effect", "emissions assignments", defaults=((), ()))
Timer = namedtuple("Timer", "state delay")
# The trigger is an event or a timer. `history` is "", SHALLOW or DEEP.
Arc = namedtuple("Arc", "source trigger parameters guard effect target history")

SHALLOW, DEEP = "history ", "deep history "


@dataclass(eq=False, repr=False)
class State:
    name: str
    parent: "State"
    # A part is written as a unit of its own, and its parent as a composition.
    is_part: bool = False
    is_renamed: bool = False
    is_parallel: bool = False
    default: "State" = None
    # Its children and the arcs in its body, which need not be its own, in the order written.
    items: list = field(default_factory=list)
    variables: list = field(default_factory=list)
    entry: Effect = Effect()
    exit: Effect = Effect()
    assertion: tuple = None

    def __post_init__(self):
        self.lineage = [self, *(self.parent.lineage if self.parent else [])]

    @property
    def children(self):
        return [item for item in self.items if isinstance(item, State)]

    @property
    def subtree(self):
        """In the order declared."""
        return [self, *(state for child in self.children for state in child.subtree)]

    @property
    def unit(self):
        return next(state for state in self.lineage if state.is_part or not state.parent)


def written_arcs(state):
    """In the order of the text, in which parts come before their composition."""
    parts = [child for child in state.children if child.is_part]
    items = parts + [item for item in state.items if item not in parts]
    return [arc for item in items
            for arc in (written_arcs(item) if isinstance(item, State) else [item])]


def declared_variables(chart):
    return [variable for state in chart.root.subtree for variable in state.variables]


def call_text(event, arguments):
    return applied(event.name, [spelled(argument) for argument in arguments])


def event_name(event, unit):
    return event.name + ("_old" if unit.is_renamed else "")


def unit_name(unit):
    return unit.name + ("_Kind" if unit.is_renamed else "")


def guard_text(guard):
    """Two comparisons with a term in common are written as a chain."""
    if guard[:2] == ("logic", "&"):
        left, right = guard[2:]
        if all(side[:2] in (("binary", "<"), ("binary", "<=")) for side in (left, right)) \
                and left[3] == right[2]:
            return " ".join(map(text, [left[2], left[1], left[3], right[1], right[3]]))
    return text(guard)


def assignment_text(variable, term):
    if term[0] == "binary" and term[1] in ("+", "-") and term[2] == ("variable", variable.name):
        return f"{variable.name} {term[1]}= {text(term[3])}"
    return f"{variable.name} := {text(term)}"


def effect_text(effect, unit):
    emissions = [application(event_name(event, unit), terms) for event, terms in effect.emissions]
    assignments = [assignment_text(*assignment) for assignment in effect.assignments]
    return "".join(f" {keyword} {', '.join(parts)}"
                   for keyword, parts in (("emit", emissions), ("do", assignments)) if parts)


def arc_text(arc, home):
    source = "" if arc.source is home else f"from {arc.source.name} "
    trigger = (f"after {arc.trigger.delay} ms" if isinstance(arc.trigger, Timer)
               else "on " + applied(event_name(arc.trigger, home.unit), arc.parameters))
    guard = f" when {guard_text(arc.guard)}" if arc.guard else ""
    name = arc.target and (unit_name(home.unit) if arc.target is home.unit else arc.target.name)
    target = f" -> {arc.history}{name}" if name else ""
    return f"{source}{trigger}{guard}{effect_text(arc.effect, home.unit)}{target};"


def indented(lines):
    return ["  " + line for line in lines]


def state_lines(state):
    head = (f"{'parallel ' if state.is_parallel else ''}state "
            f"{'*' if state.parent.default is state else ''}{state.name}")
    body = body_lines(state)
    return [head + " is", *indented(body), "end;"] if body else [head + ";"]


def body_lines(state):
    lines = [f"var {name}: {type_.name} := {spelled(start)};"
             for name, type_, start in state.variables]
    for item in state.items:
        if isinstance(item, Arc):
            lines.append(arc_text(item, state))
        elif not item.is_part:
            lines += state_lines(item)
    lines += [f"{keyword}{effect_text(effect, state.unit)};"
              for keyword, effect in (("entry", state.entry), ("exit", state.exit)) if any(effect)]
    return lines + ([f"assert {guard_text(state.assertion)};"] if state.assertion else [])


def declaration_text(event, unit):
    return applied(event_name(event, unit),
                   [f"p{i}: {type_.name}" for i, type_ in enumerate(event.types)])


def part_text(chart, part):
    pairs = [(event_name(event, part.parent), event_name(event, part)) for event in chart.events]
    renamed = applied(unit_name(part), [f"{new} = {old}" for new, old in pairs if new != old])
    return renamed + (f" as {part.name}" if part.is_renamed else "")


def unit_text(chart, unit):
    parts = [child for child in unit.children if child.is_part]
    head = f"pcm {unit_name(unit)}"
    if parts:
        operator = " * " if unit.is_parallel else " + "
        head += " = " + operator.join(part_text(chart, part) for part in parts)
    elif unit.is_parallel:
        head = "parallel " + head
    events = [f"{sort} {declaration_text(event, unit)};"
              for event in chart.events for sort in event.sorts]
    return ("".join(unit_text(chart, part) for part in parts)
            + "\n".join([head + " is", *indented(events + body_lines(unit)), "end;\n"]))


def chart_text(chart):
    return unit_text(chart, chart.root)
