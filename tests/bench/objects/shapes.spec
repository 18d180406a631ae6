-- Late-bound calls: 1,000 shapes of three classes, drawn at random, grow and are measured.
class Shape = spec
[initializer start: Nat;
 mutator grow;
 observer area: Nat;
 attribute size: Nat]
{forall s: Var(Shape), n: Nat.
 s.start(n) == s.size := n;
 s.grow == s.size := (s.size + 1) mod 100;
 s.area == s.size * s.size};

class Oblong = spec
[initializer start: Nat;
 mutator grow;
 observer area: Nat;
 attribute size, width: Nat]
{forall s: Var(Oblong), n: Nat.
 s.start(n) == set s.size := n, s.width := n + 1 end;
 s.grow == set s(Shape).grow, s.width := (s.width + 2) mod 100 end;
 s.area == s.size * s.width};

class Triangle = spec
[initializer start: Nat;
 mutator grow;
 observer area: Nat;
 attribute size, height: Nat]
{forall s: Var(Triangle), n: Nat.
 s.start(n) == set s.size := n, s.height := n + 2 end;
 s.area == s.size * s.height div 2};

dynamic shapes: 0..999 -> Var(Shape);
dynamic seed: Nat := 1;
dynamic done, sum: Nat := 0;

proc make: 0..999;
make(i) ==
  if i mod 3 = 0 then let s = new_var(Shape) in set s.start(i mod 100), shapes(i) := s end
  else if i mod 3 = 1 then let s = new_var(Oblong) in set s.start(i mod 100), shapes(i) := s end
  else let s = new_var(Triangle) in set s.start(i mod 100), shapes(i) := s end;

proc run: Nat -> Nat;
run(operations) == seq
  if not D(shapes(0)) then forall i: 0..999. make(i),
  done := 0,
  while done < operations do let shape = shapes(seed div 256 mod 1000) in set
    sum := sum + shape.area,
    shape.grow,
    seed := (seed * 1103515245 + 12345) mod 2147483648,
    done := done + 1
  end
res sum end;
