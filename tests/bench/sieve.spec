-- A sieve over Nat -> Boolean: how many primes there are up to n.
tasm Sieve = spec
  dynamic function prime: Nat -> Boolean;
  dynamic const i, count: Nat;

  proc run: Nat -> Nat;
    run(n) == seq
      set forall k: 2..n. prime(k) := true, i := 2, count := 0 end,
      while i <= n do set
        if prime(i) then set
          count := count + 1,
          if i <= n div i then forall k: i..n div i. prime(k * i) := false
        end,
        i := i + 1
      end
    res count end;
end;
