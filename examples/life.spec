-- Conway's Game of Life on a small torus.
--
--   specc run examples/life.spec < examples/life.commands
--
-- A `forall` rule updates all cells at once, and each update reads the old generation. There is no
-- second board to copy to and no order of visits to get right.

const Rows = 5;
const Columns = 6;
type Row = 0..Rows - 1;
type Column = 0..Columns - 1;

tasm Life = spec
  export glider, tick, shoot, film, population;

  dynamic function alive: Row, Column -> Boolean := false;
  dynamic function frames: Row -> String := "";  -- the generations so far, side by side

  proc glider;
    glider == set
      alive(0, 1) := true,
      alive(1, 2) := true,
      forall c: 0..2. alive(2, c) := true
    end;

  proc tick;
    tick == forall r: Row, c: Column.
      let n = neighbours(r, c) in
      alive(r, c) := n = 3 | n = 2 & alive(r, c);

  -- In a `seq` each rule reads what the one before it leaves. All of it is still one step.
  proc shoot: Nat;
    shoot(0) == skip;
    shoot(n + 1) == seq
      forall r: Row. frames(r) := frames(r) + " " + picture(r) + " ",
      tick,
      shoot(n)
    end;

  depend function neighbours: Row, Column -> 0..8;
    neighbours(r, c) == size([1 : i, j: -1..1
      with (i /= 0 | j /= 0) & alive((r + i) mod Rows, (c + j) mod Columns)]);

  depend function picture: Row -> String;
    picture(r) == [if alive(r, c) then '#' else '.' : c: Column];

  depend function film: Row -> String;
    film(r) == frames(r);

  depend function population: Nat;
    population == size([1 : r: Row, c: Column with alive(r, c)]);
end;
