-- A parcel locker, with each part in the notation that suits it. What a code and a fee are is
-- plain mathematics, so it is VDM-SL. The hatch runs on a microcontroller, so it is a statechart.
-- The bookkeeping is tables, so it is a typed ASM, which drives the hatch. The hatch and the books
-- share one definition of a valid code, and cannot come to disagree about it.
--
--   specc run examples/locker.spec                       the whole station
--   specc --firmware --main Hatch examples/locker.spec -o hatch.c
--
-- Try `deliver(mk_Parcel(<small>, 900), 1236)`, then `collect(1236, 4)`. A parcel that is too heavy
-- for its size, or a code with a wrong last digit, is refused before the hatch moves.
module Post
exports all
definitions
types
  Size = <small> | <medium> | <large>;
  Code = nat
  inv c == c <= 9999 and c mod 10 = check_digit(c div 10);
  Parcel :: size  : Size
            grams : nat1
  inv p == p.grams <= heaviest(p.size);
values
  heaviest : map Size to nat = {<small> |-> 1000, <medium> |-> 5000, <large> |-> 20000};
  free_days = 2;
functions
  check_digit: nat -> nat
  check_digit(n) == (n div 100 + n div 10 mod 10 + n mod 10) mod 10;

  fee: Size * nat -> nat
  fee(size, days) ==
    let daily = cases size: <small> -> 1, <medium> -> 2, <large> -> 4 end
    in if days <= free_days then 0 else daily * (days - free_days)
  pre days <= 14
  post days <= free_days <=> RESULT = 0;
end Post

pcm Hatch is
  import Post;
  input unlock(code: Post.Code), push;
  output release(code: Post.Code), bolt, beep;

  state *Shut is on unlock(c) emit release(c) -> Ajar; end;
  state Ajar is
    on push emit bolt -> Shut;
    after 30000 ms emit beep -> Ajar;
  end;
end;

tasm Station = spec
  import Post, Hatch;
  dynamic function held: Post.Code -> Post.Parcel;
  dynamic const takings: Nat := 0;

  proc deliver: Post.Parcel, Post.Code;
    dom deliver(p, c): Hatch.Shut & not D(held(c));
    deliver(p, c) == set held(c) := p, Hatch.unlock(c) end;

  -- If the fee cannot be computed, the step fails as a whole, and the hatch stays shut.
  proc collect: Post.Code, Nat -> Nat;
    dom collect(c, days): Hatch.Shut & D(held(c));
    collect(c, days) ==
      seq Hatch.unlock(c), takings := takings + Post.fee(held(c).size, days), held(c) := undef
      res takings end;

  proc close;
    dom close: Hatch.Ajar;
    close == Hatch.push;
end;
