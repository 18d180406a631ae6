-- > :set lid_shut = true
-- > fill(2) switch_on
-- > :wait 1000
-- > fill(3)
-- > :show count
parallel pcm Kettle is
  input switch_on, fill(cups: 1..4);
  output boiled(cups: 0..8);
  extern function lid_shut: Boolean;
  var count: 0..8 := 0;
  state Heater is
    state *Cold is
      on fill(n) when count + n <= 8 do count += n;
      on switch_on when lid_shut -> Heating;
    end;
    state Heating is
      after 1000 ms emit boiled(count) do count := 0 -> Cold;
    end;
  end;
  state Lamp is
    state *Dark is on switch_on -> Lit; end;
    state Lit is on switch_on -> Dark; end;
  end;
end;
