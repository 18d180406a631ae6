-- A garage door: eight states, no hierarchy. `tick` comes once a second.
pcm Door is
  input button, top, bottom, obstacle, tick, key, reset;
  output motor(direction: 0..2), lamp(lit: Boolean), bolt(shot: Boolean), alarm(sounds: Boolean), beep;
  const STOP = 0;
  const UP = 1;
  const DOWN = 2;
  const TRAVEL = 4;
  const HOLD = 3;
  var seconds: 0..4 := 0;
  var reversals: 0..2 := 0;

  state *Closed is
    on button emit lamp(true) -> Opening;
    on key emit bolt(true) -> Locked;
  end;
  state Locked is
    on button emit beep;
    on key emit bolt(false) -> Closed;
  end;
  state Opening is
    entry emit motor(UP) do seconds := 0;
    on button emit motor(STOP) -> Held_Opening;
    on top emit motor(STOP) do seconds := 0 -> Open;
    on tick when seconds < TRAVEL do seconds += 1;
    on tick when seconds >= TRAVEL -> Jammed;
  end;
  state Open is
    on button -> Closing;
    on obstacle do seconds := 0;
    on tick when seconds < HOLD do seconds += 1;
    on tick when seconds >= HOLD emit beep -> Closing;
  end;
  state Closing is
    entry emit motor(DOWN) do seconds := 0;
    on button emit motor(STOP) -> Held_Closing;
    on bottom emit motor(STOP), lamp(false) do reversals := 0 -> Closed;
    on obstacle when reversals < 2 do reversals += 1 -> Opening;
    on obstacle when reversals >= 2 -> Jammed;
    on tick when seconds < TRAVEL do seconds += 1;
    on tick when seconds >= TRAVEL -> Jammed;
  end;
  state Held_Opening is
    on button -> Closing;
  end;
  state Held_Closing is
    on button -> Opening;
  end;
  state Jammed is
    entry emit motor(STOP), alarm(true);
    exit emit alarm(false);
    on reset do reversals := 0 -> Held_Closing;
  end;
end;
