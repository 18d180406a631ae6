"""Makes DisCo systems that import each other. The compiler says which classes and actions a union
has, and a layer that it rejects is dropped."""
import re
from collections import defaultdict

import harness


class LayerMaker:
    def __init__(self, rng, path):
        self.rng, self.path = rng, path
        self.text, self.count = "", 0
        self.sees = {}  # by system: its predecessors and itself
        self.lists = {}  # by system: what follows its name in an import
        self.interfaces = {}
        self.components = defaultdict(list)  # by class: (system, is data, name)
        self.name, self.visible = "", set()

    def fresh(self, prefix):
        self.count += 1
        return f"{prefix}{self.count}"

    def interface(self, text):
        """The classes, and the roles of each action; None if the text is rejected."""
        self.path.write_text(self.text + text)
        done = harness.specc("interface", self.path)
        assert done.returncode in (0, 1), self.text + text + done.stderr
        actions = re.findall(r"\.(\w+): action.* by (.*)", done.stdout)
        return None if done.returncode else (
            re.findall(r"\.(\w+): class", done.stdout),
            {name: re.findall(r"(\w+): (\w+)", roles) for name, roles in actions})

    def components_of(self, roles, systems):
        """A renamed class keeps its first name as a prefix."""
        return [(f"{role}.{name}", is_data) for role, class_name in roles
                for system, is_data, name in self.components[class_name.split("_")[0]]
                if system in systems]

    def condition(self, roles):
        tests = [f"{path} <> {self.rng.randrange(3)}" if is_data else f"not {path}"
                 for path, is_data in self.components_of(roles, self.visible)] + ["true"]
        return f" {self.rng.choice('&||')} ".join(self.rng.choices(tests, k=2))

    def statements(self, roles):
        own = self.components_of(roles, {self.name})
        values = [path for path, is_data in self.components_of(roles, self.visible)
                  if is_data and ".v" in path] + ["0"]
        return " ".join(
            f"{path} := ({self.rng.choice(values)} + 1) mod 3;" if is_data else f"-> {path};"
            for path, is_data in self.rng.sample(own, min(len(own), self.rng.randrange(3))))

    def class_body(self, class_name, parts):
        own = self.components[class_name.split("_")[0]]
        states = [name for system, is_data, name in own if system in self.visible and not is_data]
        variable, first, second = self.fresh("v"), self.fresh("s"), self.fresh("s")
        own += [(self.name, True, variable), (self.name, False, first), (self.name, False, second)]
        region = f"state *{first}, {self.rng.choice(['', '', 'hide '])}{second};"
        if states and self.rng.random() < 0.3:
            region = f"extend {self.rng.choice(states)} by {region} end;"
        return f"{variable}: integer; {region} {parts}"

    def new_roles(self, classes, count):
        return [(self.fresh("r"), self.rng.choice(classes)) for _ in range(count)]

    def derivation(self, kind, base, old, classes, nesting):
        new = self.new_roles(classes, len(old) < 3 and self.rng.random() < 0.3)
        formals = [f"{role}: {class_name}" for role, class_name in new]
        for role, class_name in old:
            if nesting and nesting[1] == class_name and len(formals) == len(new):
                whole = self.fresh("r")
                formals.append(f"{whole}: {nesting[0]}, {role} = {whole}.part")
        roles = old + new
        return (f"{kind} {self.fresh('a')} of {base} by ... {'; '.join(formals)} is when "
                f"{'...' if self.rng.random() < 0.9 else ''} {self.condition(roles)} do "
                f"{self.statements(roles)} ... {self.statements(roles)} end;")

    def action(self, name, classes):
        roles = self.new_roles(classes, self.rng.choice([1, 1, 2]))
        formals = "; ".join(f"{role}: {class_name}" for role, class_name in roles)
        return (f"action {name} by {formals} is when {self.condition(roles)} do "
                f"{self.statements(roles)} end;")

    def import_part(self, imports):
        text = f"import {', '.join(name + self.lists[name] for name in imports)};"
        own = [list(self.interfaces[name][1]) for name in imports]
        if len(imports) > 1 and all(own) and self.rng.random() < 0.6:
            listed = ", ".join(f"{name}.{actions[-1]}" for name, actions in zip(imports, own))
            return f"{text} combined {self.fresh('a')} of {listed};"
        if len(imports) == 1 and self.rng.random() < 0.3:
            old = self.rng.choice(self.interfaces[imports[0]][0] + own[0])
            return f"{text} rename {old} as {old}_{self.fresh('n')};"
        return text

    def body(self, classes, actions, own_class, own_action):
        rng = self.rng
        nesting = (own_class, rng.choice(classes)) if classes and rng.random() < 0.2 else None
        part = f"inherit {nesting[1]} as part;" if nesting else ""
        lines = [f"class {own_class} is {self.class_body(own_class, part)} end;"]
        lines += [f"extend {name} by {self.class_body(name, '')} end;"
                  for name in classes if rng.random() < 0.5]
        classes = [*classes, own_class]
        for base in rng.sample(sorted(actions), min(len(actions), 2)):
            kind = rng.choice(["refined", "specialized"])
            lines += [self.derivation(kind, base, actions[base], classes, nesting)
                      for _ in range(rng.choice([1, 1, 2]))]
        return "\n  ".join([*lines, self.action(own_action, classes)])

    def add_layer(self):
        rng, self.name = self.rng, self.fresh("L")
        known = list(self.sees)[-4:]
        chosen = rng.sample(known, min(len(known), rng.choice([0, 1, 1, 1, 2, 2, 2])))
        imports = [name for name in chosen
                   if not any(name in self.sees[other] - {other} for other in chosen)]
        self.visible = {self.name}.union(*(self.sees[name] for name in imports))
        is_module = rng.random() < 0.15
        heading = (f"{'module' if is_module else 'system'} {self.name} "
                   f"{self.import_part(imports) if imports else ''} is\n  ")
        union = self.interface(f"{heading}end;\n")
        if union is None:
            return
        own_class, own_action = self.fresh("c"), self.fresh("a")
        listed = ", ".join([*union[0], own_class])
        export = f"export e is class {listed}; action {own_action}; end;\n  " * is_module
        text = f"{heading}{export}{self.body(*union, own_class, own_action)}\nend;\n"
        if interface := self.interface(text):
            self.text += text
            self.sees[self.name], self.interfaces[self.name] = self.visible, interface
            self.lists[self.name] = " (e)" * is_module

    def specification(self):
        for _ in range(7):
            self.add_layer()
        main = max(self.sees, key=lambda name: len(self.sees[name]))
        objects = " ".join(f"new ({self.rng.choice([1, 2])}) {name};"
                           for name in self.interfaces[main][0])
        used = [unit for unit in re.findall(r"(?ms)^\w+ L.*?^end;\n", self.text)
                if unit.split()[1] in self.sees[main]]
        return f"{''.join(used)}creation world of {main} is {objects} end;\n"
