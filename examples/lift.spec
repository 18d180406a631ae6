-- A first machine: a lift in a house of four floors.
--
--   specc run examples/lift.spec
--
-- Then type commands: call(2), move, move, position, :enabled, :state, :undo, :help.

type Floor = 0..3;

tasm Lift = spec
  -- The state. A step changes it, and nothing else does.
  dynamic const at: Floor := 0;
  dynamic const waiting: Set(Floor) := {};

  -- A procedure is a kind of step. Its `dom` says when the step may be made.
  proc call: Floor;
    dom call(f): f /= at;
    call(f) == waiting := waiting + {f};

  -- The rules of a `set` happen at once: each reads the state as it was before the step.
  proc move;
    dom move: waiting /= {};
    move ==
      let next = if max(waiting) > at then at + 1 else at - 1 in
      set at := next, waiting := waiting - {next} end;

  -- A dependent function looks at the state.
  depend function position: Floor;
    position == at;

  -- A step that would break an invariant fails, and changes nothing.
  invariant served: not (at in waiting);
end;
