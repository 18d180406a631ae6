-- A pedestrian crossing. The signals and the push-button box are concurrent regions, which talk
-- through internal events. An engineer can set how long people have to cross, in seconds.
type Colour = (green, amber, red);

parallel pcm Crossing is
  input press, set_time(seconds: 2..9);
  output cars(colour: Colour), walk(lit: Boolean), countdown(seconds: 1..9), wait_lamp(lit: Boolean);
  internal ready, request, served;

  state Signals is
    var allowed: 2..9 := 3;
    var left: 1..9 := 1;
    on set_time(s) do allowed := s;

    state *Driving is
      entry emit cars(green);
      state *Minimum is after 5000 ms emit ready -> Free; end;
      state Free is on request -> Stopping; end;
    end;
    state Stopping is
      entry emit cars(amber);
      after 2000 ms emit cars(red), walk(true), served do left := allowed -> Walking;
    end;
    state Walking is
      entry emit countdown(left);
      after 1000 ms when left > 1 do left -= 1 -> Walking;
      after 1000 ms when left = 1 emit walk(false) -> Driving;
    end;
  end;

  state Box is
    state *Dark is
      on press emit request -> Lit;
    end;
    state Lit is
      entry emit wait_lamp(true);
      exit emit wait_lamp(false);
      on ready emit request;
      on served -> Dark;
    end;
  end;
end;
