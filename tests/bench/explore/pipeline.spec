-- Jobs of two kinds pass through n stations, each of which has a queue of two.
system pipeline is

  class station (next: station; is_first: boolean) is
    waiting: sequence integer;
    state *idle, busy (job: integer);
    extend busy by
      state *loading, working, finished;
    end busy;
  end station;

  assert queues_are_short is
    &/ s: station :: size (s.waiting) <= 2;

  action feed (kind: integer) by s: station is
  when s.is_first & size (s.waiting) < 2 & 1 <= kind <= 2 do
    s.waiting := s.waiting & <kind>;
  end feed;

  action take by s: station is
  when s.idle & size (s.waiting) > 0 do
    -> s.busy (head (s.waiting));
    s.waiting := tail (s.waiting);
  end take;

  action start by s: station is
  when s.busy.loading do
    -> s.busy.working;
  end start;

  action finish by s: station is
  when s.busy.working do
    -> s.busy.finished;
  end finish;

  action hand_on by s, t: station is
  when s.busy.finished & s.next = t & size (t.waiting) < 2 do
    t.waiting := t.waiting & <s.busy.job>;
    -> s.idle;
  end hand_on;

  action deliver by s: station is
  when s.busy.finished & s.next = null do
    -> s.idle;
  end deliver;

end pipeline;

creation line (n: integer) of pipeline is
  later: station;
  for i in 1 .. n loop
    later := new station (later, i = n);
  end loop;
end line;
