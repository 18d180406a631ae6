-- The stalks on a steering column: three concurrent regions, which share `tick` and `park`.
parallel pcm Stalks is
  input wipe, left, right, hazard, cruise, faster, slower, brake, tick, park;
  output wiper(runs: Boolean), flash(sides: 0..3), hold(kmh: 30..130), release;

  state Wipers is
    const PAUSE = 2;
    var waited: 0..2 := 0;
    state *Resting is
      on wipe emit wiper(true) -> Sweeping;
    end;
    state Sweeping is
      on wipe -> Steady;
      on tick emit wiper(false) do waited := 0 -> Pausing;
      on park emit wiper(false) -> Resting;
    end;
    state Pausing is
      on wipe emit wiper(true) -> Steady;
      on tick when waited < PAUSE do waited += 1;
      on tick when waited >= PAUSE emit wiper(true) -> Sweeping;
      on park -> Resting;
    end;
    state Steady is
      on wipe emit wiper(false) -> Resting;
      on park emit wiper(false) -> Resting;
    end;
  end;

  state Indicators is
    const NONE = 0;
    const LEFT = 1;
    const RIGHT = 2;
    const BOTH = 3;
    var flashes: 0..3 := 0;
    state *Straight is
      on left do flashes := 3 -> Turning_Left;
      on right do flashes := 3 -> Turning_Right;
      on hazard -> Warning;
    end;
    state Turning_Left is
      on right emit flash(NONE) -> Straight;
      on hazard -> Warning;
      on tick when flashes > 0 emit flash(LEFT) do flashes -= 1;
      on tick when flashes = 0 emit flash(NONE) -> Straight;
      on park emit flash(NONE) -> Straight;
    end;
    state Turning_Right is
      on left emit flash(NONE) -> Straight;
      on hazard -> Warning;
      on tick when flashes > 0 emit flash(RIGHT) do flashes -= 1;
      on tick when flashes = 0 emit flash(NONE) -> Straight;
      on park emit flash(NONE) -> Straight;
    end;
    state Warning is
      on hazard emit flash(NONE) -> Straight;
      on tick emit flash(BOTH);
    end;
  end;

  state Cruise is
    var speed: 30..130 := 80;
    state *Off is
      on cruise -> Standby;
    end;
    state Standby is
      on cruise -> Off;
      on faster emit hold(speed) -> Holding;
      on park -> Off;
    end;
    state Holding is
      on cruise emit release -> Off;
      on faster when speed <= 125 emit hold(speed + 5) do speed += 5;
      on slower when speed >= 35 emit hold(speed - 5) do speed -= 5;
      on brake emit release -> Standby;
      on park emit release -> Off;
    end;
  end;
end;
