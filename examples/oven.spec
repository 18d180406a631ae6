-- A microwave oven, which goes on where it was when its door is closed again.
--
--   specc draw examples/oven.spec -o oven.svg
--   specc run examples/oven.spec
--
-- Then type close, start, open, close, :wait 30000.

pcm Oven is
  input start, open, close;
  output heat(lit: Boolean), ping;

  state *Open is on close -> history Closed; end;
  state Closed is
    on open -> Open;
    state *Idle is on start -> Heating; end;
    state Heating is
      entry emit heat(true);
      exit emit heat(false);
      after 30000 ms emit ping -> Idle;
    end;
  end;
end;
