-- Testing a design with random runs: philosophers who share forks around a table.
--
--   specc run examples/philosophers.spec -- --steps 10000
--   specc run examples/philosophers.spec -- --steps 10 --trace --seed 7
--
-- The invariant is checked after every step. To see it catch a mistake, take `& free(right(p))` out
-- of `can_eat`. With --trace the run prints the commands that lead there.

const Seats = 5;
type Seat = 0..Seats - 1;
type Mood = (thinking, hungry, eating);

tasm Philosophers = spec
  export wake, serve, finish;

  dynamic function mood: Seat -> Mood := thinking;
  dynamic function holder: Seat -> Seat;  -- who has the fork left of a seat; undefined if nobody

  -- A random run picks among the calls that are within their domains.
  proc wake: Seat;
    dom wake(p): mood(p) = thinking;
    wake(p) == mood(p) := hungry;

  -- `choose` leaves open whom the waiter serves, so the invariant must hold for every choice.
  proc serve;
    dom serve: exists p: Seat. can_eat(p);
    serve == choose p: Seat with can_eat(p) do
      set mood(p) := eating, holder(p) := p, holder(right(p)) := p end;

  proc finish: Seat;
    dom finish(p): mood(p) = eating;
    finish(p) == set mood(p) := thinking, holder(p) := undef, holder(right(p)) := undef end;

  depend function right: Seat -> Seat;
    right(p) == (p + 1) mod Seats;

  depend function free: Seat -> Boolean;
    free(fork) == not D(holder(fork));

  depend function can_eat: Seat -> Boolean;
    can_eat(p) == mood(p) = hungry & free(p) & free(right(p));

  invariant elbow_room: forall p: Seat. mood(p) = eating => mood(right(p)) /= eating;
end;
