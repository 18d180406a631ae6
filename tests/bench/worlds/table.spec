-- Philosophers who take both forks at once, so that the run never ends.
system dining is
  class fork is
    state *free, held;
  end fork;

  class philosopher (left, right: fork) is
    state *thinking, hungry, eating;
    meals: integer;
  end philosopher;

  action get_hungry by p: philosopher is
  when p.thinking do
    -> p.hungry;
  end get_hungry;

  action take by p: philosopher; l, r: fork is
  when p.hungry & p.left = l & p.right = r & l.free & r.free do
    -> l.held || -> r.held || -> p.eating;
  end take;

  action put_down by p: philosopher; l, r: fork is
  when p.eating & p.left = l & p.right = r do
    -> l.free || -> r.free || -> p.thinking;
    p.meals := p.meals + 1;
  end put_down;
end dining;

creation table (objects: integer) of dining is
  first, previous, current: fork;
  first := new fork;
  previous := first;
  for i in 2 .. objects / 2 loop
    current := new fork;
    new philosopher (previous, current);
    previous := current;
  end loop;
  new philosopher (previous, first);
end table;
