"""Exploring a random chart must find what a naive search finds, which lets time pass a millisecond
at a time. Every other chart is explored through a machine that drives it.
SPECC_SEEDS and SPECC_FIRST_SEED say which charts to try."""
import tempfile
from collections import deque
from itertools import product
from pathlib import Path
from random import Random

import chart_maker
import harness
from chart_meaning import START, ChartMeaning, active_states, destination_leaves
from chart_syntax import chart_text, event_name, unit_name
from explorations import Findings, exploring_fault, seeds
from operations import Failure, Unsettled
from values import members

MOST_STEPS = 4000
LONGEST_CHAIN = 40
chart_maker.DELAYS = [0, 1, 2, 2, 3, 5]


class Search:
    """A node is a snapshot, and whether a wait is under way."""

    def __init__(self, chart):
        self.meaning = ChartMeaning(chart)
        self.inputs = [(event, arguments) for event in chart.events if "input" in event.sorts
                       for arguments in product(*map(members, event.types))]
        self.taken, self.reached, self.latest_arcs = set(), set(), []
        self.step_count = 0

    def untimed(self, now):
        remembered = [frozenset(destination_leaves(arc, now.last_leaves))
                      for arc in self.meaning.arcs if arc.history]
        return frozenset(now.leaves), frozenset(now.env.items()), *remembered

    def after(self, now, events):
        self.meaning.now, self.meaning.steps = now, []
        self.latest_arcs = self.meaning.enabled(*events[0]) if events != START else []
        self.meaning.drain(events)
        self.step_count += len(self.meaning.steps)
        for step in self.meaning.steps:
            self.taken.update(map(id, step.arcs))
            self.reached.update(active_states(step.after.leaves))
        return self.meaning.now

    def moves(self, now, is_waiting):
        """Triples of the snapshot before a step or None, its events, and whether a wait goes on."""
        due = [timer for state in self.meaning.states for timer, left in now.timers.items()
               if timer.state is state and left == 0]
        if due:
            timers = {timer: left for timer, left in now.timers.items() if timer != due[0]}
            yield now._replace(timers=timers), [(due[0], ())], True
        elif now.timers:
            yield now._replace(timers={t: left - 1 for t, left in now.timers.items()}), [], True
        for event in self.inputs if not (due and is_waiting) else []:
            self.meaning.now = now
            if self.meaning.enabled(*event):
                yield now, [event], False

    def stops_time(self, now):
        """Whether timers of 0 ms go on expiring. A failure among them is a later step's."""
        counts = self.step_count, set(self.taken), set(self.reached), self.latest_arcs
        try:
            for _ in range(LONGEST_CHAIN):
                if 0 not in now.timers.values():
                    return False
                now = self.after(*next(self.moves(now, True))[:2])
        except Failure:
            return False
        finally:
            self.step_count, self.taken, self.reached, self.latest_arcs = counts
        return True

    def findings(self):
        steps, seen, states, stuck = -1, set(), set(), set()
        try:
            waiting = deque([(0, self.after(self.meaning.now, START), False)])
            while waiting and self.step_count < MOST_STEPS:
                steps, now, is_waiting = waiting.popleft()
                node = self.untimed(now), frozenset(now.timers.items()), is_waiting
                if node not in seen:
                    seen.add(node)
                    states.add(node[0])
                    stuck.update([] if self.expand(steps, now, is_waiting, waiting) else [node[0]])
        except Failure:
            return Findings(trace=steps + 1)
        except Unsettled:
            return None
        missed = (len(self.meaning.arcs) - len(self.taken),
                  len(self.meaning.states) - len(self.reached))
        return None if waiting else Findings(len(states), deadlocks=len(stuck), missed=missed)

    def expand(self, steps, now, is_waiting, waiting):
        moves = list(self.moves(now, is_waiting))
        for before, events, goes_on in moves:
            if events:
                waiting.append((steps + 1, self.after(before, events), goes_on))
                if goes_on and self.stops_time(waiting[-1][1]):
                    raise Unsettled()  # at which of its expiries the trace ends is left open
            else:
                waiting.appendleft((steps, before, goes_on))
        return moves


def findings_of(chart, most_removals):
    """Nearly every random chart can fail, so this first removes arcs that lead to a failure."""
    for _ in range(most_removals):
        search = Search(chart)
        findings = search.findings()
        if not findings or not findings.trace:
            return findings
        for state in chart.root.subtree:
            state.items[:] = [item for item in state.items
                              if not any(item is arc for arc in search.latest_arcs)]
    return Search(chart).findings()


def driver_text(chart):
    lines = [f"tasm Driver = spec import {unit_name(chart.root)};"]
    for event in chart.events:
        if "input" in event.sorts:
            types = ", ".join(type_.name for type_ in event.types)
            names = ", ".join(f"p{i}" for i in range(len(event.types)))
            call = event_name(event, chart.root) + (f"({names})" if names else "")
            lines.append(f"proc to_{event_name(event, chart.root)}{': ' if types else ''}{types}; "
                         f"to_{call} == {unit_name(chart.root)}.{call};")
    return "\n".join([*lines, "end;\n"])


def main():
    tap = harness.Tap()
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "chart.spec"
        for seed in seeds(7):
            chart = chart_maker.random_chart(Random(seed)).chart
            wanted = findings_of(chart, 40 if seed % 3 else seed % 7)
            path.write_text(chart_text(chart) + ("" if seed % 2 else driver_text(chart)))
            if wanted and not seed % 2:
                wanted = wanted._replace(deadlocks=None)  # a procedure is always enabled
            if wanted:
                tap.report(f"seed {seed}: {wanted}", exploring_fault(path, wanted))
            else:
                tap.skip(f"seed {seed}", "too large for the naive search")
    tap.finish()


main()
