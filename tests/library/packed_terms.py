"""Random terms of records, algebraic types and sets, for random_firmware.py."""
TYPES = """type Cell = record x: 1..4; lit: Boolean end;
type Mode = spec [off: Mode; on: Mode; next: Mode -> Mode] {next(off) == on; next(on) == off};
type Order = spec
  [stop: Order; go: Cell -> Order; span: -1..2, {1, 2, 4} -> Order; weight: Order -> Int]
  {forall c: Cell, i: -1..2, j: {1, 2, 4}. dom span(i, j): i < j;
   weight(stop) == 0; weight(go(c)) == c.x; weight(span(i, j)) == 10 * j + i};
type Note = record at: Cell; count: Int; level: Real; marks: Set(1..4) end;
type Sample = spec [none: Sample; one: Int -> Sample; two: Note, Mode -> Sample;
  worth: Sample -> Int]
  {forall i: Int, n: Note. worth(one(i)) == i; worth(two(n, on)) == n.count + n.at.x};"""
STATE = """dynamic const cell: Cell := Cell(2, true); mode: Mode := off; order: Order;
  sample: Sample := none; few: Set(1..4) := {2}; many: Set(-3..70); cells: Set(Cell) := {};
dynamic function note: 1..4 -> Note; tally: Order -> 0..9 := 0; pick: Set(1..4) -> Mode;
dynamic const far: Set({-7, 2, 3, 90000}) := {90000};"""
PARAMETERS = "Order, Set(1..4), Note"
ARGUMENTS = "o, s, n"
POINTS = ["cell.x", "if cell.lit then 1 else 0", "if mode = on then 1 else 0", "weight(order)",
          "worth(sample)", "size(few)", "min(few)", "max(few)", "size(many)", "min(many)",
          "max(many)", "size({i : i in many with i mod 3 = 0})", "size(cells)",
          "max({c.x : c in cells with c.lit})", "size({o : o: Order with tally(o) > 1})",
          "tally(stop)", "size(far)", "min(far)", "max(far)",
          "if pick(few) = on then 1 else 0",
          *[f"note({i}).count + note({i}).level + size(note({i}).marks)" for i in range(1, 5)]]
TARGETS = {"cell": "Cell", "mode": "Mode", "order": "Order", "sample": "Sample", "few": "Set",
           "many": "Set", "cells": "Cells", "note(<key>)": "Note", "tally(<Order>)": "Int",
           "pick(<Set>)": "Mode", "far": "Far"}

# A word in angle brackets stands for a term of that sort. The forms before None are the simplest.
FORMS = {
    "Cell": ["cell", "n.at", "Cell(<key>, true)", None, "Cell(<key>, <Bool>)", "<Note>.at",
             "(if <Bool> then <Cell> else <Cell>)"],
    "Mode": ["mode", "on", None, "next(<Mode>)", "pick(<Set>)"],
    "Order": ["o", "stop", "order", None, "go(<Cell>)", "span(<key> mod 4 - 1, 2)"],
    "Note": ["n", "n", "note(<key>)", None, "Note(<Cell>, <Int>, <Int> / 2, <Set>)",
             "(if <Bool> then <Note> else <Note>)"],
    "Sample": ["sample", "none", None, "one(<Int>)", "two(<Note>, <Mode>)"],
    "Set": ["few", "s", "many", "{<key>}", "{1..<key>}", "{<key>, 3}", None, "(<Set> + <Set>)",
            "(<Set> - <Set>)", "(<Set> * <Set>)", "(<Set> - {<Int>})", "(<Set> + {<key>})",
            "<Note>.marks", "{e * 17 - 20 : e in <Set> * {1..4}}", "{c.x : c in <Cells>}",
            "{e : e in <Set> with e /= <Int>}", "(if <Bool> then <Set> else {})",
            "(let w = <Set> in w + {e + 1 : e in w})"],
    "Far": ["far", "{<key>, 90000}", "{-7}", None, "(<Far> + <Far>)", "(<Far> - <Far>)",
            "(<Far> - <Set>)", "(<Far> * few + s)", "{e : e in <Far> with e /= <Int>}"],
    "Cells": ["cells", "{<Cell>}", None, "(<Cells> + {<Cell>})", "(<Cells> - <Cells>)",
              "{c : c: Cell with c.x in <Set>}"],
    "Int": ["<key>", "n.count", None, "<Cell>.x", "size(<Set>)", "min(<Set>)", "weight(<Order>)",
            "worth(<Sample>)", "tally(<Order>)", "<Note>.count"],
    "Bool": ["cell.lit", "(<key> in few)", None, "(<Int> in <Set>)", "(<Set> <= <Set>)",
             "(<Set> > <Set>)", "(<Cell> in <Cells>)", "(<Int> in <Far>)",
             "D(<Note>)",
             "(exists p: Order. weight(p) = <Int>)", "(forall e in <Set>. e < <Int>)",
             *[f"(<{sort}> = <{sort}>)" for sort in "Cell Order Note Sample Set Far".split()]],
}


def expand(random, text, key, depth):
    for sort in ["key", *FORMS]:
        while f"<{sort}>" in text:
            part = key() if sort == "key" else term(random, sort, key, depth - 1)
            text = text.replace(f"<{sort}>", f"({part})" if sort == "key" else part, 1)
    return text


def term(random, sort, key, depth=2):
    forms = FORMS[sort]
    usable = forms[:forms.index(None)] if depth <= 0 else [form for form in forms if form]
    return expand(random, random.choice(usable), key, depth)


def update(random, key):
    target, sort = random.choice(list(TARGETS.items()))
    return f"{expand(random, target, key, 1)} := {term(random, sort, key)}"


def arguments(random):
    """Values for PARAMETERS, as a command has them and as C does."""
    def marks():
        elements, made = random.sample(range(1, 5), random.randrange(4)), "M_Set_1_4_empty()"
        for element in elements:
            made = f"M_Set_1_4_with({made}, {element})"
        return "{" + ", ".join(map(str, elements)) + "}", made

    cell = f"({random.randint(1, 4)}, {random.choice(['false', 'true'])})"
    span, count = f"({random.randint(-1, 1)}, {random.choice([2, 4])})", random.randint(-2, 9)
    order = random.choice([("stop", "M_Order_stop()"), (f"span{span}", f"M_Order_span{span}"),
                           (f"go(Cell{cell})", f"M_Order_go(M_Cell_make{cell})")])
    first, second = marks(), marks()
    return (f"{order[0]}, {first[0]}, Note(Cell{cell}, {count}, 0.5, {second[0]})",
            f"{order[1]}, {first[1]}, M_Note_make(M_Cell_make{cell}, {count}, 0.5, {second[1]})")
