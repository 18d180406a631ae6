"""How soon `specc run` answers beside cc, and how compile time grows with the specification."""
import os
import subprocess
import sys
from pathlib import Path

from measure import best_of, table

SPECC = os.environ["SPECC"]
CC = os.environ.get("CC", "cc").split()

# Twenty lines. Each part calls the one before, so that all are compiled.
PART = """\
  dynamic const count{n}: Nat := 0;
  dynamic function table{n}: Nat -> Int;
  dynamic const names{n}: Set(String) := {{}};
  depend function total{n}: Nat -> Int;
    total{n}(0) == 0;
    total{n}(k) == total{n}(k - 1) + (if D(table{n}(k)) then table{n}(k) else {n});
  proc put{n}: String, Int;
    dom put{n}(name, value): not name in names{n};
    put{n}(name, value) == set
      count{n} := count{n} + 1,
      table{n}(count{n} + 1) := value * 2,
      names{n} := names{n} + {{name}}
    end;
  proc scale{n}: Int;
    scale{n}(factor) == seq
      forall k: Nat. table{n}(k) := table{n}(k) * factor,
      while count{n} > 10 do set count{n} := count{n} - 1, table{n}(count{n}) := undef end,
      if total{n}(count{n}) > 100 then {earlier}
    end;
  -- the end of part {n}
"""


# Twenty lines of DisCo: a layer that extends a class, and adds another with two actions.
LAYER = """\
system S{n} import S{earlier}; is
  extend hub by load{n}: integer; end;
  class part{n} (owner: hub) is
    wear: integer;
    state *idle, busy (job: integer);
    assert wear >= 0;
  end;
  assert sound{n} is &/ p: part{n} :: p.wear < 100;
  action take{n} by p: part{n}; h: hub is
  when p.idle & p.owner = h & h.turn = {n} do
    -> p.busy (h.turn);
    h.load{n} := h.load{n} + 1;
  end;
  action finish{n} by p: part{n} is
  when p.busy do
    -> p.idle;
    p.wear := p.wear + 1;
  end;
end;

"""


def write_layers(folder: Path, lines: int) -> Path:
    count = lines // 20
    path = folder / f"layers{lines}.spec"
    path.write_text(
        "system S0 is class hub is turn: integer; end;\n"
        "  action pass by h: hub is when true do h.turn := h.turn + 1; end; end;\n"
        + "".join(LAYER.format(n=n, earlier=n - 1) for n in range(1, count + 1))
        + f"creation world of S{count} is new hub; end;\n")
    return path


def write_specification(folder: Path, lines: int) -> Path:
    parts = [PART.format(n=n, earlier=f"scale{n - 1}(2)" if n else "skip")
             for n in range(lines // 20)]
    path = folder / f"lines{lines}.spec"
    path.write_text("tasm Large = spec\n" + "".join(parts) + "end;\n")
    return path


def main(folder: Path) -> None:
    small, output = write_specification(folder, 200), folder / "lines.c"
    subprocess.run([SPECC, small, "-o", output], check=True)
    run, cc = best_of([[SPECC, "run", small], [*CC, output, "-o", folder / "lines"]])
    table(["200 lines", "specc run", "cc on its output", "Ratio"],
          [["", f"{run.seconds:.3f} s", f"{cc.seconds:.2f} s", f"{run.seconds / cc.seconds:.3f}"]])
    sizes = [2000, 5000, 10000, 20000]
    for notation, write in ("a typed ASM", write_specification), ("DisCo", write_layers):
        runs = best_of([[SPECC, write(folder, lines), "-o", output] for lines in sizes])
        table([f"Lines of {notation}", "specc", "A line"],
              [[lines, f"{run.seconds:.3f} s", f"{1e6 * run.seconds / lines:.1f} us"]
               for lines, run in zip(sizes, runs)])


if __name__ == "__main__":
    main(Path(sys.argv[1]))
