"""Random DisCo systems in two layers, with a creation. Parameters in guards are in braces."""
from collections import namedtuple

from world_terms import INTEGER, MODULUS, Component, Function, TermMaker

Action = namedtuple("Action", "name parameters roles")
# No object's `m` and `n` may both be the first, and the `n` of all cats may not sum to the second.
BANNED_PAIR, BANNED_SUM = 3, 7


def formals(scope):
    return "; ".join(f"{name}: {type_}" for name, type_ in scope.items())


class WorldMaker(TermMaker):
    def __init__(self, random):
        super().__init__(random)
        self.layer = 0
        self.actions = []
        self.counts = {}
        self.classes = {name: [] for name in ["cat", "dog", "elk"][:self.one_of(2, 2, 3)]}
        self.endless = self.one_of(None, None, "dog")
        self.text = self.base_layer() + self.upper_layer() + self.creation()

    def add(self, owner, kind, name, type_, within=""):
        path = f"{within}.{name}" if within else name
        self.classes[owner].append(Component(kind, path, type_, within, self.layer))
        return path

    def variable(self, owner, within=""):
        element = self.one_of(INTEGER, self.any_class(), self.any_class())
        type_ = self.one_of("", "", "", "set ", "sequence ") + element
        name = self.fresh("v")
        self.add(owner, "variable", name, type_, within)
        return f"{name}: {type_};"

    def region(self, owner, within=""):
        first, second, datum = self.fresh("s"), self.fresh("s"), self.fresh("d")
        type_ = self.one_of(None, INTEGER, self.any_class())
        self.add(owner, "state", first, None, within)
        path = self.add(owner, "state", second, type_, within)
        hidden = "hide " if self.layer > 0 and self.chance(0.3) else ""
        text = f"state *{first}, {hidden}{second}"
        if type_:
            self.add(owner, "constant", datum, type_, path)
            text += f" ({datum}: {type_})"
        if within or self.chance(0.4):
            return text + ";"
        inner = f"{self.variable(owner, path)} {self.region(owner, path)}"
        return f"{text}; extend {second} by {inner} end;"

    def base_class(self, name):
        friend, peer = self.any_class(), self.any_class()
        self.add(name, "constant", "friend", friend)
        for counter in "mn":
            self.add(name, "variable", counter, INTEGER)
        self.add(name, "variable", "peer", peer)
        parts = [f"peer: {peer};", self.variable(name), self.variable(name)]
        parts += ["purrs: boolean;"] * (name == "cat")
        parts += [self.region(name) for _ in range(self.one_of(1, 2))]
        return (f"  class {name} (friend: {friend} := null) is\n    m, n: integer;\n    "
                + "\n    ".join(parts)
                + f"\n    assert m <> {BANNED_PAIR} | n <> {BANNED_PAIR};\n  end;\n")

    def function(self):
        name, result = self.fresh("f"), self.one_of("boolean", "boolean", INTEGER, self.any_class())
        scope = {"a": self.any_class(), "b": self.any_class()}
        if result != "boolean":
            body = (f"if {self.test(scope, 0)} then {self.term(scope, result, 1)} "
                    f"else {self.term(scope, result, 0)} end if")
        else:
            body = self.join({"a": scope["a"]}, "b", scope["b"])
        text = f"  function {name} ({formals(scope)}) return {result} is {body}; end;\n"
        self.functions.append(Function(name, list(scope.values()), result))
        if result == "boolean" and scope["a"] == scope["b"] != self.endless:
            text += (f"  function {name}c ({formals(scope)}) return boolean is\n"
                     f"    closure {name} (a, b);\n  end;\n")
            self.functions.append(Function(f"{name}c", list(scope.values()), result))
        return text

    def value(self, scope, type_):
        """What a body may read: only participants' own components, which may not exist."""
        known = [name for name, own in scope.items() if own == type_] * 3
        known += [f"{name}.{each.path}" for name, own in scope.items()
                  for each in self.classes.get(own, [])
                  if each.type == type_ and each.kind != "state"
                  and (not each.within or self.chance(0.03))]
        if type_ == INTEGER:
            return f"({self.one_of(*known, '0')} + {self.random.randrange(MODULUS)}) mod {MODULUS}"
        return self.one_of(*known * 2, "null")

    def new_value(self, scope, old, type_):
        container, _, element = type_.rpartition(" ")
        value = self.value(scope, element)
        if container == "set":
            return f"{old} {self.one_of('+', '+', '-')} {{{{{value}}}}}"
        if container == "sequence":
            return self.one_of(f"<{value}>", f"{old} & <{value}>", f"<{value}> & {old}", "<>")
        return value

    def statement(self, scope, is_derived):
        """Empty if this layer has nothing to change."""
        targets = [(name, each) for name, type_ in scope.items()
                   for each in self.classes.get(type_, [])
                   if each.layer == self.layer and each.kind in ("variable", "state")
                   and not (is_derived and each.path in ("shut", "ajar"))]
        if not targets:
            return ""
        role, target = self.one_of(*targets)
        path = f"{role}.{target.path}"
        if target.kind == "variable":
            text = f"{path} := {self.new_value(scope, path, target.type)};"
        elif target.type:
            text = f"if not {path} then -> {path} ({self.value(scope, target.type)}); end if;"
        else:
            text = f"-> {path};"
        if target.within:
            return f"if {role}.{target.within} then {text} end if;"
        if self.chance(0.2):
            return f"if {self.value(scope, INTEGER)} > 0 then {text} end if;"
        return text

    def body(self, scope, is_derived=False):
        count = self.one_of(3, 5, 7)
        return "".join(f"    {self.statement(scope, is_derived)}\n" for _ in range(count))

    def guard(self, old, roles, parameters):
        tests, scope = [], dict(old)
        for name, class_name in roles.items():
            tests += [self.join(scope, name, class_name)] if scope and self.chance(0.85) else []
            scope[name] = class_name
        tests += [self.test(scope, self.one_of(0, 0, 1, 2))
                  for _ in range(self.one_of(0, 1, 1, 1, 2))]
        for name in parameters:
            others = [other for other in parameters if other != name]
            tests += [self.bound(scope, name, others) for _ in range(self.one_of(1, 1, 2))]
        self.random.shuffle(tests)
        return "\n     & ".join(tests) or "true"

    def action(self, is_unguarded=False):
        roles = {self.fresh("r"): self.any_class() for _ in range(self.one_of(1, 2, 2, 2, 3))}
        parameters = {self.fresh("k"): INTEGER for _ in range(self.one_of(0, 0, 0, 1, 1, 2))}
        if is_unguarded or len(roles) + len(parameters) > 3:
            parameters = {}
        action = Action(self.fresh("act"), parameters, roles)
        self.actions.append(action)
        guard = "true" if is_unguarded else self.guard({}, roles, parameters)
        return (f"  action {action.name} {f'({formals(parameters)}) ' if parameters else ''}"
                f"by {self.one_of('', '', '*')}{formals(roles)} is\n"
                f"  when {guard} do\n{self.body(roles | parameters)}  end;\n")

    def derivation(self, action):
        adds = len(action.roles) < 3 and self.chance(0.4)
        added = {self.fresh("r"): self.any_class()} if adds else {}
        heading = f"refined {action.name}" + (f" by ... {formals(added)}" if added else "")
        guard = self.guard(action.roles, added, {})
        inner = [(role, part) for role, type_ in action.roles.items()
                 for part in self.classes.get("box", [])
                 if part.kind == "part" and part.type == type_]
        if inner and self.chance(0.5):
            (role, part), added = self.one_of(*inner), {"whole": "box"}
            heading = (f"specialized {self.fresh('act')} of {action.name} "
                       f"by ... whole: box, {role} = whole.{part.path}")
            guard = self.guard(action.roles | added, {}, {})
        body = self.body(action.parameters | action.roles | added, is_derived=True)
        return f"  {heading} is\n  when ... {guard} do\n    ...\n{body}  end;\n"

    def base_layer(self):
        parts = [self.base_class(name) for name in self.classes]
        parts += [self.function() for _ in range(3)]
        parts += [f"  assert total is (+/ c: cat :: c.n) <> {BANNED_SUM};\n"]
        parts += [self.action(is_unguarded=number < 2) for number in range(7)]
        return f"system base is\n{''.join(parts)}end;\n"

    def box(self):
        fixed, passing = self.finite_class(), self.finite_class()
        self.classes["box"] = []
        self.add("box", "part", "core", fixed)
        self.add("box", "state", "shut", None)
        self.add("box", "part", "guest", passing, self.add("box", "state", "ajar", None))
        return (f"  class box is\n    inherit {fixed} as core; {self.variable('box')}\n"
                f"    state *shut, ajar; extend ajar by inherit {passing} as guest; end;\n  end;\n")

    def upper_layer(self):
        self.layer = 1
        extended, imported = self.any_class(), self.random.sample(self.actions[1:], 3)
        parts = [self.box()] if self.chance(0.6) else []
        extension = f"{self.variable(extended)} {self.region(extended)}"
        parts += [f"  extend {extended} by {extension} end;\n"]
        parts += [self.derivation(action) for action in imported] + [self.action(), self.action()]
        if "box" in self.classes:
            parts += ["  action swing by b: box is when true do\n"
                      "    if b.shut then -> b.ajar; else -> b.shut; end if;\n  end;\n"]
        return f"system upper import base; is\n{''.join(parts)}end;\n"

    def creation(self):
        self.counts = {name: self.one_of(1, 2) if name == "box" else self.one_of(2, 3, 4)
                       for name in self.classes}
        objects = {f"{name}{number}": name for name, count in self.counts.items()
                   for number in range(count)}
        lines = [f"{name}: {type_};" for name, type_ in objects.items()]
        lines += [f"{name} := new {type_};" for name, type_ in objects.items()]
        for name, type_ in objects.items():
            for each in self.classes[type_]:
                others = [other for other, own in objects.items() if own == each.type]
                is_data = each.kind in ("variable", "constant") and not each.within
                if is_data and others and self.chance(0.85):
                    lines.append(f"{name}.{each.path} := {self.one_of(*others)};")
        lines += [f"new (infinity) {self.endless};"] if self.endless else []
        return "creation world of upper is\n  " + "\n  ".join(lines) + "\nend;\n"
