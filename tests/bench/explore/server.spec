-- A lock server grants its n clients in the order in which they have asked.  Every order of
-- waiting clients is a different queue.
system server is

  class client is
    state *away, present;
    extend away by
      state *resting, preparing, ready;
    end away;
    extend present by
      state *waiting, holding;
      extend holding by
        state *working, cleaning;
      end holding;
    end present;
  end client;

  class lock is
    queue: sequence client;
    state *free, taken;
  end lock;

  assert one_holder is
    (+/ c: client | c.present.holding :: 1) <= 1;

  action wake by c: client is
  when c.away.resting do
    -> c.away.preparing;
  end wake;

  action prepare by c: client is
  when c.away.preparing do
    -> c.away.ready;
  end prepare;

  action request by c: client; l: lock is
  when c.away.ready do
    l.queue := l.queue & <c>;
    -> c.present;
  end request;

  action grant by c: client; l: lock is
  when l.free & c = head (l.queue) do
    l.queue := tail (l.queue);
    -> l.taken || -> c.present.holding;
  end grant;

  action finish by c: client is
  when c.present.holding.working do
    -> c.present.holding.cleaning;
  end finish;

  action release by c: client; l: lock is
  when c.present.holding.cleaning do
    -> l.free || -> c.away;
  end release;

end server;

creation office (n: integer) of server is
  new (n) client;
  new lock;
end office;
