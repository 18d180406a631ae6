"""What a chart means, by the definitions and with no thought for speed.

Sections are those of the thesis that defines the Partitioned Computation Machine. As there, a
configuration is a set of leaves, and an environment maps the names of variables to values.
"""
from collections import Counter, deque, namedtuple
from itertools import product

from chart_syntax import DEEP, SHALLOW, Timer, call_text, declared_variables, written_arcs
from operations import Failure, Unsettled
from term_meaning import TermMeaning, within
from values import members

QUEUE_SIZE = 64
MOST_STEPS = 150

# `last_leaves` maps each state to the leaves that it had when it was last active, and `timers`
# each running timer to the milliseconds that it has left.
Snapshot = namedtuple("Snapshot", "leaves env last_leaves timers")
# `event` is None at the start. It and the outputs are (trigger, arguments) pairs.
Step = namedtuple("Step", "event outputs after arcs")
# Of a command: the steps that succeed, why the next one fails if it does, and what is left.
Outcome = namedtuple("Outcome", "steps failure after seen")


def value(term, env):
    return TermMeaning(None).of(term, None, env)


# Section 4.2

def parent_related(a, b):
    return a in b.lineage or b in a.lineage


def concurrent(a, b):
    return not parent_related(a, b) and next(s for s in a.lineage if s in b.lineage).is_parallel


def names_in(part):
    if not isinstance(part, (tuple, list)):
        return set()
    return {part[1]} if part and part[0] == "variable" else set().union(*map(names_in, part))


def written(arc):
    return {variable.name for variable, _ in arc.effect.assignments}


def referenced(arc):
    return written(arc) | names_in([term for _, term in arc.effect.assignments])


def with_arguments(arc, env, arguments):
    return {**env, **dict(zip(arc.parameters, arguments))}


def satisfied(arc, env, arguments):
    return not arc.guard or value(arc.guard, with_arguments(arc, env, arguments))


def overlapping(chart, a, b, given=()):
    """`given` holds (name, value) pairs to which the environment must keep."""
    names = names_in([a.guard, b.guard])
    read = [variable for variable in declared_variables(chart) if variable.name in names]
    types = () if isinstance(a.trigger, Timer) else a.trigger.types
    for values in product(*(members(variable.type) for variable in read)):
        env = {variable.name: each for variable, each in zip(read, values)}
        if all(env.get(name, each) == each for name, each in given) and any(
                satisfied(a, env, arguments) and satisfied(b, env, arguments)
                for arguments in product(*map(members, types))):
            return True
    return False


def conflicts(a, b):
    """The constraints that two arcs break if their predicates overlap."""
    broken = set()
    if a.trigger == b.trigger and (parent_related(a.source, b.source)
                                   or concurrent(a.source, b.source)):
        if a.target and b.target and not (concurrent(a.target, b.target)
                                          or (a.target, a.history) == (b.target, b.history)):
            broken.add(2)
        if written(a) & referenced(b) or written(b) & referenced(a):
            broken.add(3)
    return broken


def broken_constraints(chart, arc):
    """The numbers of those that the chart would break if it had this arc too."""
    broken = {1} if arc.target and concurrent(arc.source, arc.target) else set()
    for other in written_arcs(chart.root):
        if conflicts(arc, other) and overlapping(chart, arc, other):
            broken |= conflicts(arc, other)
    return broken


# Section 4.3.2

def default_leaves(state):
    children = [state.default] if state.default else state.children
    return set().union(*map(default_leaves, children)) if children else {state}


def active_states(leaves):
    return {state for leaf in leaves for state in leaf.lineage}


def destination_leaves(arc, last_leaves):
    last = last_leaves.get(arc.target)
    if last and arc.history == DEEP:
        return last
    if last and arc.history == SHALLOW:
        return set().union(*map(default_leaves, active_states(last) & {*arc.target.children}))
    return default_leaves(arc.target)


def next_leaves(before, arcs, seen):
    explicit = set().union(*(destination_leaves(arc, before.last_leaves) for arc in arcs))
    unchanged = {leaf for leaf in before.leaves if all(concurrent(leaf, s) for s in explicit)}
    settled = active_states(explicit | unchanged)
    implicit = set().union(*(default_leaves(region) for state in settled if state.is_parallel
                             for region in state.children if region not in settled))
    seen["a region stays"] += bool(explicit and unchanged)
    seen["a region starts at its default"] += bool(implicit)
    for arc in arcs:
        seen[arc.history.strip()] += (destination_leaves(arc, before.last_leaves)
                                      != default_leaves(arc.target))
    return explicit | unchanged | implicit


def evaluated(effects, seen):
    """The set of outputs, in order, and the updates of some (effect, environment) pairs."""
    outputs = [(event, tuple(within(value(term, env), type_)
                             for term, type_ in zip(terms, event.types)))
               for effect, env in effects for event, terms in effect.emissions]
    updates = {variable.name: within(value(term, env), variable.type)
               for effect, env in effects for variable, term in effect.assignments}
    seen["equal outputs"] += len(set(outputs)) < len(outputs)
    return list(dict.fromkeys(outputs)), updates


class ChartMeaning:
    """A running chart. A command that is Unsettled leaves it as it was."""

    def __init__(self, chart):
        self.root = chart.root
        self.states = chart.root.subtree
        self.arcs = written_arcs(chart.root)
        self.now = Snapshot(set(), {v.name: v.start for v in declared_variables(chart)}, {}, {})
        self.steps, self.seen = [], Counter()

    def enabled(self, trigger, arguments):
        active = active_states(self.now.leaves)
        return [arc for arc in self.arcs if arc.source in active and arc.trigger == trigger
                and satisfied(arc, self.now.env, arguments)]

    def effects(self, exited, fired, entered):
        """The outputs of a step and the environment after it."""
        outputs, env = [], dict(self.now.env)

        def perform(emitted, updates):
            outputs.extend(emitted)
            env.update(updates)

        of_arcs = evaluated(fired, self.seen)
        for state in reversed(self.states):
            if state in exited:
                perform(*evaluated([(state.exit, env)], self.seen))
        perform(*of_arcs)
        for state in self.states:
            if state in entered:
                perform(*evaluated([(state.entry, env)], self.seen))
        return outputs, env

    def step(self, event):
        before = self.now
        arcs = self.enabled(*event) if event else []
        moving = [arc for arc in arcs if arc.target]
        leaves = next_leaves(before, moving, self.seen) if event else default_leaves(self.root)
        old, new = active_states(before.leaves), active_states(leaves)
        anew = {state for arc in moving if arc.target in old for state in arc.target.subtree}
        exited, entered = (old - new) | (old & anew), (new - old) | (new & anew)
        outputs, env = self.effects(
            exited, [(arc.effect, with_arguments(arc, before.env, event[1])) for arc in arcs],
            entered)
        if not all(value(state.assertion, env) for state in new if state.assertion):
            raise Failure("assertion")
        timers = {timer: left for timer, left in before.timers.items() if timer.state not in exited}
        timers.update({arc.trigger: arc.trigger.delay for arc in self.arcs
                       if isinstance(arc.trigger, Timer) and arc.source in entered})
        last_leaves = {state: {leaf for leaf in leaves if state in leaf.lineage} for state in new}
        return Step(event, outputs,
                    Snapshot(leaves, env, {**before.last_leaves, **last_leaves}, timers), arcs)

    def drain(self, events):
        queue = deque(events)
        while queue:
            step = self.step(queue.popleft())
            queue.extend(output for output in step.outputs if output[0].sorts != ("output",))
            if len(self.steps) == MOST_STEPS or (len(queue) > QUEUE_SIZE and len(events) > 1):
                raise Unsettled
            if len(queue) > QUEUE_SIZE:
                raise Failure("full queue")
            self.steps.append(step)
            self.now = step.after
            self.note(step, len(queue))

    def note(self, step, waiting):
        targets = {arc.target for arc in step.arcs} - {None}
        self.seen["arcs fire together"] += len(step.arcs) > 1
        self.seen["concurrent destinations"] += len(targets) > 1
        self.seen["no destination"] += bool(step.arcs) and not targets
        self.seen["a parent's own arc"] += any(arc.target is arc.source and arc.source.children
                                               for arc in step.arcs)
        self.seen["a timer fires"] += any(isinstance(arc.trigger, Timer) for arc in step.arcs)
        self.seen["an event waits"] += waiting > 1

    def wait(self, milliseconds):
        while self.now.timers:
            passing = min(milliseconds, *self.now.timers.values())
            milliseconds -= passing
            timers = {timer: left - passing for timer, left in self.now.timers.items()}
            due = [timer for state in self.states for timer, left in timers.items()
                   if timer.state is state and left == 0]
            self.seen["timers are due together"] += len(due) > 1
            self.now = self.now._replace(
                timers={timer: left for timer, left in timers.items() if timer not in due[:1]})
            if not due:
                return
            self.drain([(due[0], ())])

    def obey(self, command):
        """A command is a list of events, START, or a number of milliseconds."""
        before, failure = self.now, None
        self.steps, self.seen = [], Counter()
        try:
            (self.wait if isinstance(command, int) else self.drain)(command)
        except Failure as reason:
            failure = str(reason)
        except Unsettled:
            self.now = before
            raise
        return Outcome(self.steps, failure, self.now, +self.seen + Counter([failure]))


START = [None]


def printed_outputs(step):
    return [call_text(*output) for output in step.outputs if "output" in output[0].sorts]


def printed_leaves(chart, snapshot):
    return [state.name for state in chart.root.subtree if state in snapshot.leaves]
