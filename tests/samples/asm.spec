-- One small machine a notation, for the tests that cover all four. Each lists commands for itself.
-- > stock("café", 3)
-- > paint(green, 'x', 1.5)
-- > file({1, 2}, [box(2, box(1, nothing))])
-- > level("café")
-- > :show count
type Colour = (red, green);
type Pile = spec [nothing: Pile; box: Nat, Pile -> Pile] {};

tasm Shop = spec
  dynamic function shelf: String -> Nat := 0;
  dynamic const count: Nat := 0; colour: Colour := red; piles: Seq(Pile) := [];
  proc stock: String, Nat;
    stock(item, n) ==
      seq
        shelf(item) := n,
        count := count + n
      end;
  proc paint: Colour, Char, Real;
    paint(c, mark, litres) == if litres > 0.5 & mark /= ' ' then colour := c;
  proc file: Set(Int), Seq(Pile);
    dom file(s, p): s /= {};
    file(s, p) == piles := p;
  depend function level: String -> Nat;
    level(item) == shelf(item);
end;
