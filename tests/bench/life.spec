-- A grid updated by forall: Conway's Life on a torus.
const Side = 512;
type Index = 0..Side - 1;

tasm Life = spec
  dynamic function cell: Index, Index -> 0..1;
  dynamic const seed, count: Nat;

  proc initialize;
    initialize == seq
      seed := 1,
      count := 0,
      while count < Side * Side do set
        cell(count div Side, count mod Side) := seed div 65536 mod 2,
        seed := (seed * 1103515245 + 12345) mod 2147483648,
        count := count + 1
      end
    end;

  depend function neighbours: Index, Index -> Nat;
    neighbours(x, y) ==
      let up = (x + Side - 1) mod Side, down = (x + 1) mod Side,
          left = (y + Side - 1) mod Side, right = (y + 1) mod Side
      in cell(up, left) + cell(up, y) + cell(up, right) + cell(x, left) + cell(x, right)
         + cell(down, left) + cell(down, y) + cell(down, right);

  proc generation;
    generation == forall x, y: Index.
      let n = neighbours(x, y) in cell(x, y) := if n = 3 | n = 2 & cell(x, y) = 1 then 1 else 0;

  proc population: -> Nat;
    population == seq
      count := 0,
      seed := 0,
      while count < Side * Side do
        set seed := seed + cell(count div Side, count mod Side), count := count + 1 end
    res seed end;

  proc run: Nat -> Nat;
    run(generations) == seq
      initialize,
      count := 0,
      while count < generations do set generation, count := count + 1 end,
      seed := population
    res seed end;
end;
