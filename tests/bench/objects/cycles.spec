-- Each step makes a ring of three objects, and drops the ring of the step before.
class Link = spec
[initializer start: Var(Link);
 attribute next: Var(Link);
   label: String]
{forall l, n: Var(Link).
 l.start(n) == set l.next := n, l.label := "link" + "ed" end};

dynamic ring: Var(Link);
dynamic rings: Nat := 0;

proc replace;
replace == let a = new_var(Link), b = new_var(Link), c = new_var(Link) in
  set a.start(b), b.start(c), c.start(a), ring := a, rings := rings + 1 end;
