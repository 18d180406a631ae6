-- Objects: a latch of two gates, each of which feeds the other, and a lamp.
--
--   specc run examples/latch.spec
--
-- Then type initialize, press(on), lit, press(off), lit, :state. Last, try slam: it lets go of both
-- buttons at once, and the gates chase each other for ever, as real ones nearly do.

-- A part has a level, and takes its next one at each tick.
class Part = spec
[indirect level: Boolean;
 observer next: Boolean;
 initializer start: Boolean;
 mutator tick]
{p.start(b) == p.level := b;
 p.next == p.level;
 p.tick == p.level := p.next};

-- Nothing says that a button is a part: it is one because it has all the members of one. It takes
-- the equations that it lacks from Part.
class Button = spec
[indirect level: Boolean;
 observer next: Boolean;
 mutator tick;
   hold: Boolean]
{b.hold(down) == b.level := down};

-- Part's `tick` calls this `next`, since a method is chosen by the class of its object.
class Nor = spec
[indirect level: Boolean;
   left, right: Part;
 observer next: Boolean;
 initializer wire: Part, Part, Boolean;
 mutator tick]
{g.wire(a, b, start) == set g.left := a, g.right := b, g.level := start end;
 g.next == not (g.left.level | g.right.level)};

-- A lamp counts how often it has come on. `l(Part).tick` is the supertype's own method.
class Lamp = spec
[indirect level: Boolean;
   source: Part;
   flashes: Nat;
 observer next: Boolean;
 initializer wire: Part;
 mutator tick]
{l.wire(p) == set l(Part).start(false), l.source := p, l.flashes := 0 end;
 l.next == l.source.level;
 l.tick == set l(Part).tick, if l.next & not l.level then l.flashes := l.flashes + 1 end};

type Side = (on, off);

tasm Latch = spec
  export initialize, press, slam, lit;

  dynamic function button: Side -> Var(Button);
  dynamic const lamp: Var(Lamp);
  dynamic const ticks: Nat;

  -- The gates refer to each other, so both are made before either is wired.
  proc initialize;
    dom initialize: not D(lamp);
    initialize ==
      let q = new_var(Nor), not_q = new_var(Nor) in
      seq
        set lamp := new_var(Lamp), forall s: Side. button(s) := new_var(Button) end,
        set q.wire(button(off), not_q, false), not_q.wire(button(on), q, true),
            lamp.wire(q), hold_all(false) end
      end;

  proc hold_all: Boolean;
    hold_all(down) == forall b: Var(Button). b.hold(down);

  -- All parts tick at once: each reads the levels that the others had before.
  depend function stable: Boolean;
    stable == forall p: Part. p.next = p.level;
  proc settle;
    settle == seq
      ticks := 0,
      while not stable & ticks < 20 do set ticks := ticks + 1, forall p: Var(Part). p.tick end
    end;

  proc press: Side;
    press(s) == seq button(s).hold(true), settle, button(s).hold(false), settle end;
  proc slam;
    slam == seq hold_all(true), settle, hold_all(false), settle end;

  depend function lit: Boolean;
    lit == lamp.level;

  invariant comes_to_rest: stable;
end;
