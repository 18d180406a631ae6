-- A machine with every kind of storage, for the drivers.
type Colour = (red, green, blue);
type Crate = record weight: 1..50; colour: Colour; label: String end;

class Cell = spec
[attribute content: Int; next: Var(Cell);
 mutator fill: Int; link: Var(Cell)]
{forall a, c: Var(Cell), n: Int.
 a.fill(n) == a.content := n;
 a.link(c) == a.next := c};

tasm Depot = spec
  dynamic const crates: Seq(Crate) := [];
  dynamic const total: Nat := 0;
  dynamic function count: String -> Nat;
  dynamic function grid: Nat, Nat -> Int;
  dynamic const seen: Set(Int) := {};
  dynamic const first: Var(Cell);
  invariant light: total <= 100;

  proc add: Crate -> Nat;
    add(c) == seq crates := append(crates, c), total := total + c.weight res size(crates) end;
  proc note: String;
    note(s) == count(s) := if D(count(s)) then count(s) + 1 else 1;
  proc grow: Nat;
    grow(n) == seq
      forall i: 1..n. set grid(i mod 7, i * 1000) := i, grid(7 + i mod 3, i * i) := i end,
      forall i: 1..n. grid(i * i mod 5, 1) := 0,
      seen := seen + {i * 3 : i: 1..n},
      let stop = size(seen) + n in
        while size(seen) < stop do seq
          seen := seen + {0 - size(seen)},
          note([chr(65 + size(seen) mod 26)]),
          let c = new_var(Cell) in seq c.fill(size(seen)), if D(first) then c.link(first), first := c end
        end
    end;
  proc cell: Int -> Var(Cell);
    cell(n) == let c = new_var(Cell) in seq c.fill(n) res c end;
  proc roll: -> Nat;
    roll == seq choose n: 0..100 do total := n res total end;

  depend function all: Seq(Crate);           all == crates;
  depend function weight: Nat;               weight == total;
  depend function noted: String -> Nat;      noted(s) == count(s);
  depend function content_of: Var(Cell) -> Int; content_of(c) == c.content;
  depend function after: Colour -> Colour;
    after(red) == green; after(green) == blue; after(blue) == red;
  depend function shout: String, Char -> String; shout(s, c) == s + [c];
  depend function half: Real, Boolean -> Real;   half(x, up) == if up then x / 2 + 1 else x / 2;
  depend function sum: Set(1..9) -> Nat;
    sum({}) == 0; sum(s) == min(s) + sum(s - {min(s)});
  depend function endless: Int -> Int;       endless(n) == 1 + endless(n + 1);
  depend function summary: Seq(Int);
    summary == [size(seen), if D(first) then first.content else 0,
                size({s : s: String with D(count(s))}),
                size([grid(i, j) : i: Nat, j: Nat with D(grid(i, j))])];
end;
