"""Makes a random machine, and commands for it together with their outcomes."""
from class_meaning import ClassMeaning
from classes import is_about_objects, random_objects
from operations import Failure, Unsettled
from rule_maker import RuleMaker
from rule_meaning import outcome_of
from syntax import Command, Dynamic, Machine, Routine, is_member, literal
from values import (BOOLEAN, HUE, INT, ITEM, LEAF, NAT, NAT_SEQ, NAT_SET, REAL, SEQ, SET, STRING,
                    TREE, interval, random_value)

FUNCTIONS, PROCEDURES, COMMANDS = 4, 16, 120

DIGIT = interval(0, 7)
INTEGERS = [INT, INT, INT, NAT, NAT, DIGIT, interval(-3, 4), interval(0, 255)]
OTHERS = [BOOLEAN, HUE, REAL, STRING, SET, NAT_SET, SEQ, NAT_SEQ, ITEM, TREE]
SHORT_KEYS = [[DIGIT], [DIGIT], [interval(-2, 9)], [HUE], [BOOLEAN], [DIGIT, DIGIT], [HUE, DIGIT]]
LONG_KEYS = [[interval(0, 40)], [interval(0, 299)], [interval(-5, 699)], [interval(0, 70), DIGIT]]
ENDLESS_KEYS = [[NAT], [NAT], [INT], [INT], [STRING], [NAT, INT], [STRING, DIGIT], [INT, STRING]]
VALUE_KEYS = [[SET], [ITEM], [TREE], [SEQ, BOOLEAN]]
RESTORE = "restore"


def random_type(random):
    return random.choice(INTEGERS if random.random() < 0.55 else OTHERS)


def random_dynamics(random):
    shapes = [([], type_) for type_ in [INT, NAT, random.choice(INTEGERS)]]
    shapes += [([], type_) for type_ in random.sample(OTHERS, 5)]
    for keys in (SHORT_KEYS, LONG_KEYS, ENDLESS_KEYS):
        shapes += [(random.choice(keys), random_type(random)) for _ in range(2)]
    # Two functions of one shape can be copied to each other.
    shapes += [shapes[-1], (random.choice(VALUE_KEYS + ENDLESS_KEYS), random_type(random))]
    for i, (keys, type_) in enumerate(shapes):
        starts = random.random() < (0.3 if keys in ENDLESS_KEYS else 0.7)
        yield Dynamic(f"{'f' if keys else 'v'}{i}", keys, type_,
                      random_value(random, type_) if starts else None)


class MachineMaker(RuleMaker):
    def variables(self, types):
        return tuple((("variable", self.fresh()), type_) for type_ in types)

    def cases(self, type_):
        """For each equation: its first pattern, what that binds, and the smaller values."""
        if type_.kind == "int" and type_.low == 0:
            bound = self.variables([type_])
            return [(literal(0), (), ()), (("successor", bound[0][0]), bound, bound)]
        if type_.kind == "seq":
            bound = self.variables([INT, type_])
            return [(literal(()), (), ()), (("first_rest", bound[0][0], bound[1][0]), bound,
                                            bound[1:])]
        if type_ == TREE:
            bound = self.variables([TREE, INT, TREE])
            return [(literal(LEAF), (), ()),
                    (("builtin", "node", [term for term, _ in bound]), bound, bound[::2])]
        bound = self.variables([type_])
        special = [(self.constant(type_), (), ())] if type_.kind in ("int", "hue", "string") else []
        return special + [(bound[0][0], bound, ())]

    def body(self, routine, scope):
        if not routine.is_procedure:
            return self.result(routine.result, scope, 3)
        depth = self.pick({1: 3, 2: 4, 3: 2, 4: 1})
        if routine.result:
            return self.transition(routine.result, scope, depth)
        return self.rule(scope, depth)

    def equations(self, routine):
        scope = self.variables(routine.parameters)
        patterns = [term for term, _ in scope]
        if not scope or self.chance(0.5):
            return [(patterns, self.body(routine, scope))]
        equations = []
        for pattern, bound, smaller in self.cases(routine.parameters[0])[self.chance(0.05):]:
            self.recursion = smaller and (routine, [term for term, _ in smaller])
            equations.append(([pattern] + patterns[1:], self.body(routine, scope[1:] + bound)))
        self.recursion = None
        return equations or self.equations(routine)

    def parameter(self):
        return random_type(self.random)

    def refocus(self):
        self.focus = self.random.sample(list(self.machine.dynamics.values()),
                                        self.random.randint(2, 5))

    def add_routine(self, name, is_procedure):
        self.refocus()
        parameters = [self.parameter() for _ in range(self.pick({0: 1, 1: 3, 2: 3, 3: 1}))]
        result = self.dynamic().type if not is_procedure or self.chance(0.3) else None
        routine = Routine(name, is_procedure, parameters, result, [], [])
        if self.chance(0.15):
            scope = self.variables(parameters)
            routine.domains.append(([term for term, _ in scope], self.guard(scope)))
        routine.equations.extend(self.equations(routine))
        self.machine.routines[name] = routine

    def restoration(self):
        """Gives the variables tame values again, or a run would get stuck at undef and overflow."""
        return ("set", [("update", self.read(dynamic, ()), ("plain", self.constant(dynamic.type)))
                        for dynamic in self.machine.dynamics.values()
                        if not dynamic.keys and not is_about_objects(dynamic.type)])

    def add_restore(self):
        self.machine.routines[RESTORE] = Routine(RESTORE, True, [], None, [],
                                                 [([], self.restoration())])

    def add_invariant(self):
        """Only one that is true at the start, and seldom false later."""
        self.focus = list(self.machine.dynamics.values())
        limit = ("binary", "<", self.atom(INT, ()), literal(self.random.randint(5, 12)))
        self.machine.invariants.append(("logic", "|", limit, self.guard(())))
        try:
            if ClassMeaning(self.machine).keeps_invariants({}):
                return
        except (Failure, Unsettled):
            pass
        self.machine.invariants.pop()

    def add_routines(self, functions, procedures):
        for i in range(functions):
            self.add_routine(f"g{i}", False)
        for _ in range(self.random.randint(0, 2)):
            self.add_invariant()
        for i in range(procedures):
            self.add_routine(f"p{i}", True)
        self.add_restore()


def random_machine(random):
    dynamics = {dynamic.name: dynamic for dynamic in random_dynamics(random)}
    machine = Machine(dynamics, {}, [], {}, set())
    MachineMaker(random, machine).add_routines(FUNCTIONS, PROCEDURES)
    return machine


def random_command(random, machine, name, state):
    """None if there is no object to pass."""
    arguments = [random_objects(random, machine, type_, state) if is_about_objects(type_)
                 else random_value(random, type_) for type_ in machine.routines[name].parameters]
    return None if None in arguments else Command(name, arguments)


def random_run(random, machine):
    """Yields (command, outcome), leaving out the commands whose outcome is unsettled."""
    state, names = {}, [name for name in machine.routines if not is_member(name)]
    # Little can be done before there are objects.
    first_restore = 1 if machine.classes else 7
    for i in range(COMMANDS):
        name = RESTORE if i % 15 == first_restore else random.choice(names)
        command = random_command(random, machine, name, state)
        if command is None:
            continue
        try:
            outcome = outcome_of(ClassMeaning(machine), command, state)
        except Unsettled:
            continue
        state = outcome.state
        yield command, outcome
