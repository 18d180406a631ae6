-- A specification as a part of a build; see the Makefile.

import Limits;

tasm Account = spec
  dynamic const balance: Int := 0;
  dynamic const refusals: Nat := 0;

  proc withdraw: Amount -> Int;
    withdraw(amount) ==
      seq
        if covers(amount) then
          balance := balance - amount
        else
          refusals := refusals + 1
      res balance end;

  depend function covers: Amount -> Boolean;
    covers(amount) ==
      balance - amount >= -Overdraft;
end;
