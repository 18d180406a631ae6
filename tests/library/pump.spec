-- A machine with finite state, for the driver of firmware.
type Mode = (idle, filling, draining);

tasm Pump = spec
  dynamic const mode: Mode := idle;
  dynamic const offset: -5..5;
  dynamic function level: 1..3 -> 0..200 := 0;
  dynamic function last: Mode, Boolean -> 1..3;
  invariant balanced: forall t: 1..3. level(t) <= level(1) + 50;

  proc calibrate: -5..5;
    calibrate(n) == offset := n;
  proc fill: 1..3, {10, 50} -> Int;
    dom fill(t, n): mode /= draining;
    fill(t, n) == seq
      set mode := filling, last(mode, n = 50) := t end,
      level(t) := level(t) + n
      res level(t) + offset
    end;
  proc rotate;
    rotate == forall t: 1..3. level(t) := level(t mod 3 + 1);
  proc funnel;
    funnel == forall t: 1..3. level(1 + level(t) mod 2) := level(t);
  proc drain;
    drain == choose t: 1..3 with level(t) > 0 do set level(t) := 0, mode := draining end;

  depend function now: Mode;            now == mode;
  depend function share: 1..3 -> Real;
    dom share(t): level(1) > 0;
    share(t) == level(t) / level(1);
  depend function scaled: Int -> Int;   scaled(n) == n * level(1);
end;
