-- The alternating bit protocol, as a layer on a reliable channel.
--
--   specc run examples/courier.spec -- count=5 --steps 1000
--   specc flatten examples/courier.spec
--
-- Delivery says what the user sees. Protocol says how it is done over wires that lose packets. It
-- cannot change Delivery's variables, so it can delay a delivery but never spoil one.
--
-- To see a mistake caught, remove `& w.bit = s.bit` from the guard of `finish`.

system Delivery is
  class sender (count: integer) is
    sent: integer;
    state *ready, waiting (message: integer);
  end;

  class receiver (peer: sender) is
    received: sequence integer;
  end;

  assert nothing_lost is &/ r: receiver :: 0 <= r.peer.sent - size (r.received) <= 1;

  action submit by s: sender is
  when s.ready & s.sent < s.count do
    s.sent := s.sent + 1;
    -> s.waiting (s.sent * s.sent);
  end;

  -- These two guards look at both ends at once, which no real program can.
  action deliver (m: integer) by *r: receiver is
  when m = r.peer.message & size (r.received) < r.peer.sent do
    r.received := r.received & <m>;
  end;

  action finish by *s: sender is
  when s.waiting & |/ r: receiver :: r.peer = s & size (r.received) = s.sent do
    -> s.ready;
  end;
end Delivery;

system Protocol import Delivery; is
  class wire is
    state *quiet, busy (bit: boolean; data: integer := 0);
  end;

  extend sender (... out, back: wire := null) by
    bit: boolean;
  end;

  extend receiver (... out, back: wire := null) by
    expected: boolean;
  end;

  action transmit by *s: sender; w: wire is
  when s.waiting & w = s.out & w.quiet do
    -> w.busy (s.bit, s.message);
  end;

  action lose by w: wire is
  when w.busy do
    -> w.quiet;
  end;

  -- Without `...` a guard replaces the old one, and each step checks that it implies that. So a run
  -- tests the claim of the protocol: one bit is enough to know what the other end has done.
  refined deliver by ... w: wire is
  when w = r.out & w.bit = r.expected & m = w.data do
    ...
    r.expected := not r.expected;
  end;

  action acknowledge by *r: receiver; w, back: wire is
  when w = r.out & back = r.back & w.bit <> r.expected & back.quiet do
    -> back.busy (w.bit) || -> w.quiet;
  end;

  refined finish by ... w: wire is
  when s.waiting & w = s.back & w.busy & w.bit = s.bit do
    ...
    s.bit := not s.bit;
    -> w.quiet;
  end;
end Protocol;

creation link (count: integer) of Protocol is
  out, back: wire := new wire;
  new receiver (new sender (count, out, back), out, back);
end link;
