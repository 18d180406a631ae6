"""The update set of a rule in a state, and the outcome of a command.

An update set maps locations to values. Its key RESULT holds a transition term's value.
"""
from collections import namedtuple

from operations import Failure, Unsettled
from syntax import literal
from term_meaning import TermMeaning, UndefinedRange, all_defined, within

RESULT = "result"
CLASH = "clash"

# `failure` is None, CLASH if a clash is the only reason to fail, or else one of the other reasons.
Outcome = namedtuple("Outcome", "failure result state seen")


class RuleMeaning(TermMeaning):
    def effect(self, rule, state, names):
        updates = self.of(rule, state, names)
        updates.pop(RESULT, None)
        return updates

    def union(self, parts, state):
        """Goes on past a clash, to learn whether it is the only reason to fail, and past a
        failure, since a program may take the parts in another order and one may never end."""
        united, failure = {}, None
        for rule, names in parts:
            try:
                self.unite(united, self.effect(rule, state, names))
            except Failure as caught:
                failure = caught
        if failure:
            raise failure
        return united

    def unite(self, united, updates):
        for location, value in updates.items():
            if location in united:
                self.seen["equal updates" if united[location] == value else CLASH] += 1
            united[location] = value

    def sequence(self, rules, state, names):
        """`rules` is given the changing state, so that a loop can test its guard there."""
        state, united = dict(state), {}
        for rule in rules(state):
            updates = self.effect(rule, state, names)
            state.update(updates)
            united.update(updates)
        return united

    def rule_bindings(self, binders, state, names):
        try:
            yield from self.bindings(binders, state, names)
        except UndefinedRange:
            raise Failure("undefined range") from None

    def on_skip(self, state, names):
        return {}

    def on_update(self, state, names, target, source):
        dynamic, keys = self.machine.dynamics[target[1]], self.each(target[2], state, names)
        updates = self.of(source, state, names)
        if not all_defined(keys, dynamic.keys):
            raise Failure("undefined location")
        updates[dynamic.name, keys] = within(updates.pop(RESULT), dynamic.type)
        return updates

    def on_call(self, state, names, name, terms):
        procedure, found = self.machine.routines[name], self.applicable(name, terms, state, names)
        if not found:
            raise Failure("outside the domain")
        if not procedure.result:
            return self.effect(found[0], state, found[1])
        updates = self.of(found[0], state, found[1])
        within(updates[RESULT], procedure.result)
        return updates

    def on_set(self, state, names, rules):
        return self.union([(rule, names) for rule in rules], state)

    def on_seq(self, state, names, rules):
        return self.sequence(lambda _: rules, state, names)

    def on_if(self, state, names, guard, rule):
        return self.on_if_else(state, names, guard, rule, ("skip",))

    def on_if_else(self, state, names, guard, then, otherwise):
        return self.effect(then if self.holds(guard, state, names) else otherwise, state, names)

    def on_while(self, state, names, guard, rule):
        def rounds(now):
            while self.holds(guard, now, names):
                yield rule
        return self.sequence(rounds, state, names)

    def on_until(self, state, names, rule, guard):
        return self.on_seq(state, names, [rule, ("while", ("unary", "not", guard), rule)])

    def on_forall(self, state, names, binders, rule):
        return self.union(((rule, inner) for inner in self.rule_bindings(binders, state, names)),
                          state)

    def on_choose(self, state, names, binders, guard, rule):
        candidates = list(self.rule_bindings(binders, state, names))
        try:
            solutions = [inner for inner in candidates if self.holds(guard, state, inner)]
        except Failure:
            raise Unsettled from None  # a search need not try every candidate
        if any(solution != solutions[0] for solution in solutions):
            raise Unsettled
        return self.effect(rule, state, solutions[0]) if solutions else {}

    def on_let(self, state, names, *parts):
        return self.on_binding(state, names, *parts)

    def on_plain(self, state, names, term):
        return {RESULT: self.of(term, state, names)}

    def on_set_res(self, state, names, rules, term):
        return {**self.on_set(state, names, rules), RESULT: self.of(term, state, names)}

    def on_seq_res(self, state, names, rules, term):
        updates = self.on_seq(state, names, rules)
        return {**updates, RESULT: self.of(term, {**state, **updates}, names)}

    def on_either(self, state, names, guard, a, b):
        truth = self.of(guard, state, names)
        if truth is None:
            raise Unsettled  # the `if` term and the `if` rule differ here
        return self.of(a if truth else b, state, names)

    def keeps_invariants(self, state):
        return all(self.holds(guard, state, {}) for guard in self.machine.invariants)

    def perform(self, command, state):
        """The result and the next state. The invariants all hold at the start, so it does not
        matter that they are checked after every step."""
        call = (command.name, [literal(argument) for argument in command.arguments])
        if not self.machine.routines[command.name].is_procedure:
            return self.on_apply(state, {}, *call), state
        updates = self.on_call(state, {}, *call)
        if self.seen[CLASH]:
            return None, state
        result, dynamics = updates.pop(RESULT, None), self.machine.dynamics
        after = {(name, keys): value for (name, keys), value in {**state, **updates}.items()
                 if name not in dynamics or value != dynamics[name].start}
        if not self.keeps_invariants(after):
            raise Failure("invariant")
        return result, after


def outcome_of(meaning, command, state):
    """May raise Unsettled."""
    try:
        result, after = meaning.perform(command, state)
    except Failure as failure:
        return Outcome(str(failure), None, state, meaning.seen)
    except RecursionError:
        raise Unsettled from None
    return Outcome(CLASH if meaning.seen[CLASH] else None, result, after, meaning.seen)
