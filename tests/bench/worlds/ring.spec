-- One token goes round a ring, so few of the many objects can act at any time.
system token_ring is
  class station (next: station) is
    state *idle, holding (hops: integer);
    extend holding by
      state *arrived, served;
    end holding;
    visits: integer;
    assert visits >= 0;
  end station;

  action serve by s: station is
  when s.holding.arrived do
    s.visits := s.visits + 1;
    -> s.holding.served;
  end serve;

  action pass by s, t: station is
  when s.holding.served & s.next = t & t.idle do
    -> t.holding (s.holding.hops + 1) || -> s.idle;
  end pass;
end token_ring;

creation ring (objects: integer) of token_ring is
  last, first: station;
  last := new station (null);
  first := last;
  for i in 2 .. objects loop
    first := new station (first);
  end loop;
  last.next := first;
  -> first.holding (0);
end ring;
