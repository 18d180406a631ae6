"""Random charts that keep the three constraints, arcs that would break them, and commands."""
from chart_meaning import (START, ChartMeaning, broken_constraints, concurrent, conflicts, names_in,
                           parent_related)
from chart_syntax import (DEEP, SHALLOW, Arc, Chart, Effect, Event, State, Timer, Variable,
                          written_arcs)
from operations import Unsettled
from syntax import literal
from values import BOOLEAN, Type, members

COMMANDS = 80
DEEPEST = 4
DELAYS = [10, 10, 20, 30, 70000]
WAITS = [0, 1, 5, 9, 10, 10, 20, 35, 69990]
# Small enough to try every value; the last two straddle the limits of a byte.
RANGES = [Type(f"{low}..{high}", "int", low, high)
          for low, high in [(0, 1), (0, 3), (0, 3), (0, 7), (1, 5), (-2, 2), (253, 257),
                            (-130, -127)]]
# Only the root takes this, to anywhere, so that no corner of a chart can hold a run for good.
JUMP = Event("jump", ("input",), (Type("0..7", "int", 0, 7),))
COMPARISONS = ["=", "/=", "<", "<=", ">", ">="]


def binary(operator, a, b):
    return ("binary", operator, a, b)


def visible(state, home):
    """The variables of a state and of those around it, as far as the unit of `home` reaches."""
    return [variable for owner in state.lineage if home.unit in owner.lineage
            for variable in owner.variables]


class ChartMaker:
    """A scope is a list of variables, with an arc's parameters among them."""

    def __init__(self, random):
        self.random = random
        self.state_count = 0
        self.most_states = random.choice([6, 12, 18, 24])
        self.feedback = random.choice([0.05, 0.1, 0.1, 0.3])
        self.events = self.random_events()
        self.chart = Chart(self.tree(None, False), [*self.events, JUMP])
        self.states = self.chart.root.subtree
        for state in self.states:
            self.furnish(state)
        # Leaves go first, or their parents would take all the events and the run would stall.
        leaves = [state for state in self.states if not state.children]
        for source in 4 * leaves + 2 * self.states:
            self.offer(*self.arc(source))
        for value in members(JUMP.types[0]):
            self.offer(self.chart.root, self.jump(value))

    def offer(self, home, arc):
        if not broken_constraints(self.chart, arc):
            home.items.insert(self.random.randint(0, len(home.items)), arc)

    def chance(self, probability):
        return self.random.random() < probability

    def type(self):
        return BOOLEAN if self.chance(0.2) else self.random.choice(RANGES)

    def random_events(self):
        sorts = [*[("input",)] * 4, ("input", "output"), ("internal",), *[("output",)] * 3]
        return [Event(f"{sort[-1][:3]}{i}", sort,
                      tuple(self.type() for _ in range(self.random.choice([0, 0, 0, 1, 1, 2]))))
                for i, sort in enumerate(sorts)]

    def tree(self, parent, is_part):
        number = self.state_count
        self.state_count += 1
        state = State(f"S{number}" if parent else "Random", parent, is_part,
                      is_renamed=is_part and self.chance(0.4))
        for letter in "xy":
            if self.chance(0.2 if parent else 0.9):
                type_ = self.type()
                state.variables.append(
                    Variable(f"{letter}{number}", type_, self.random.choice(members(type_))))
        branching = 0.98 if not parent else 0.9 if parent.is_parallel else 0.55
        if (len(state.lineage) <= DEEPEST and self.state_count < self.most_states
                and self.chance(branching)):
            self.branch(state)
        return state

    def branch(self, state):
        count = self.random.choice([1, *[2] * 8, 3, 3, 3, 4])
        is_composed = count > 1 and state.unit is state and self.chance(0.3)
        is_region = state.parent and state.parent.is_parallel
        state.is_parallel = self.chance(0.15 if is_region else 0.5 if state.parent else 0.3)
        state.items = [self.tree(state, is_composed) for _ in range(count)]
        if not state.is_parallel:
            state.default = state.items[0] if is_composed else self.random.choice(state.items)

    def furnish(self, state):
        scope = visible(state, state)
        if self.chance(0.5):
            state.entry = self.effect(scope, feedback=0.03)
        if self.chance(0.5):
            state.exit = self.effect(scope, feedback=0.03)
        if scope and self.chance(0.1):
            state.assertion = ("logic", "|", self.guard(scope), self.guard(scope))

    def comparison(self, scope):
        name, type_, _ = self.random.choice(scope)
        variable = ("variable", name)
        if type_ == BOOLEAN:
            return variable if self.chance(0.5) else ("unary", "not", variable)
        low, high = sorted(self.random.choices(members(type_), k=2))
        operator, factor = self.random.choice(COMPARISONS), self.random.randint(2, 3)
        peer = self.random.choice([other for other in scope if other.type != BOOLEAN])
        other, typical = ("variable", peer.name), self.random.choice(members(peer.type))
        return self.random.choice([
            *[binary(operator, variable, literal(low))] * 3,
            ("logic", "&", binary("<=", literal(low), variable),
             binary("<", variable, literal(high + 1))),
            binary(operator, binary("+", variable, other), literal(low + typical)),
            binary(operator, binary("*", variable, other), literal(high * typical)),
            binary(operator, variable, binary("-", other, literal(typical - low))),
            binary(operator, binary("div", variable, literal(factor)), literal(low // factor)),
            binary("=", binary("mod", variable, literal(factor)), literal(low % factor))])

    def guard(self, scope):
        """It reads two names at most, so that all values of two guards can be tried."""
        scope = self.random.sample(scope, min(2, len(scope)))
        if self.chance(0.7):
            return self.comparison(scope)
        return ("logic", self.random.choice(["&", "|", "=>"]),
                self.comparison(scope), self.comparison(scope))

    def term(self, type_, scope):
        """Most are of the type whatever the variables hold."""
        alike = [("variable", other.name) for other in scope if other.type == type_]
        numbers = [("variable", other.name) for other in scope if other.type != BOOLEAN]
        constant = literal(self.random.choice(members(type_)))
        if alike and self.chance(0.25):
            return self.random.choice(alike)
        if not scope or self.chance(0.2):
            return constant
        if type_ == BOOLEAN:
            return self.guard(scope)
        if not numbers or self.chance(0.15):
            return ("conditional", self.guard(scope), constant, self.term(type_, scope))
        if alike and self.chance(0.1):
            return binary(self.random.choice("+-"), self.random.choice(alike), literal(1))
        mixed = binary(self.random.choice(["+", "-", "*"] * 8 + ["div"]),
                       binary("+", self.random.choice(numbers), literal(1)),
                       self.random.choice([*numbers, literal(2)]))
        return binary("+", literal(type_.low), binary("mod", mixed, literal(len(members(type_)))))

    def effect(self, variables, feedback, parameters=()):
        scope = [*variables, *parameters]
        events = [event for event in self.events if event.sorts != ("input",)
                  and self.chance(0.3 if event.sorts == ("output",) else feedback)]
        self.random.shuffle(events)
        assigned = self.random.sample(variables,
                                      min(len(variables), self.random.choice([0, 0, 1, 1, 2])))
        return Effect([(event, [self.term(type_, scope) for type_ in event.types])
                       for event in events],
                      [(variable, self.term(variable.type, scope)) for variable in assigned])

    def target(self, source, home):
        reach = self.random.choice([home.unit, *source.lineage[1:3]])
        candidates = (reach if home.unit in reach.lineage else home.unit).subtree
        if self.chance(0.9):
            candidates = [state for state in candidates if not concurrent(source, state)]
        if self.chance(0.15):
            return None, ""
        elsewhere = [state for state in candidates if not parent_related(source, state)]
        target = self.random.choice(elsewhere if elsewhere and self.chance(0.6) else candidates)
        return target, self.random.choice(["", "", SHALLOW, DEEP]) if target.children else ""

    def arc(self, source):
        """An arc, and before it the state in whose body it is to be written."""
        home = self.random.choice(source.lineage) if self.chance(0.25) else source
        if self.chance(0.2):
            trigger, types = Timer(source, self.random.choice(DELAYS)), ()
        else:
            trigger = self.random.choice([e for e in self.events if e.sorts != ("output",)])
            types = trigger.types
        names = self.random.sample(["m", "n"], len(types))
        parameters = [Variable(name, type_, None) for name, type_ in zip(names, types)]
        variables = visible(source, home)
        scope = variables + parameters
        guard = self.guard(scope) if scope and self.chance(0.5) else None
        effect = self.effect(variables, self.feedback, parameters)
        arc = Arc(source, trigger, names, guard, effect, *self.target(source, home))
        return home, self.made_exclusive(arc, variables) if self.chance(0.5) else arc

    def jump(self, value):
        root = self.chart.root
        guard = binary("=", ("variable", "m"), literal(value))
        return Arc(root, JUMP, ["m"], guard, Effect(), *self.target(root, root))

    def made_exclusive(self, arc, variables):
        """Takes the opposite of a rival's guard, if that can be said here."""
        for rival in written_arcs(self.chart.root):
            shared = {variable.name for variable in variables}
            shared |= {name for name, its in zip(arc.parameters, rival.parameters) if name == its}
            if rival.guard and conflicts(arc, rival) and names_in(rival.guard) <= shared:
                return arc._replace(guard=("unary", "not", rival.guard))
        return arc

    def faulty_arcs(self, count):
        """Up to so many (home, arc, constraints), each a different way to spoil the chart."""
        found = {}
        for _ in range(20 * count):
            home, arc = self.arc(self.random.choice(self.states))
            broken = broken_constraints(self.chart, arc)
            if broken and len(found) < count:
                found.setdefault((*sorted(broken), bool(arc.guard)), (home, arc, broken))
        return list(found.values())


def random_chart(random):
    """The maker of a chart that starts without a failure."""
    while True:
        maker = ChartMaker(random)
        try:
            if not ChartMeaning(maker.chart).obey(START).failure:
                return maker
        except Unsettled:
            pass


def random_event(random, chart, meaning):
    """More often than not, one that some arc takes."""
    for _ in range(3):
        event = random.choice([event for event in chart.events if "input" in event.sorts])
        arguments = tuple(random.choice(members(type_)) for type_ in event.types)
        if meaning.enabled(event, arguments):
            break
    return event, arguments


def random_run(random, chart, longest_line):
    """Yields (command, outcome) pairs, of which the first is the start."""
    meaning = ChartMeaning(chart)
    yield START, meaning.obey(START)
    for _ in range(COMMANDS):
        if random.random() < 0.25:
            command = random.choice(WAITS)
        else:
            command = [random_event(random, chart, meaning)
                       for _ in range(random.choice([1, 1, 1, longest_line]))]
        try:
            yield command, meaning.obey(command)
        except Unsettled:
            pass
