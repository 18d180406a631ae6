-- A scoped symbol table, driven by a random mix of declarations, look-ups, and blocks.
tasm Scopes = spec
  export open, close, declare, meaning, depth;
  dynamic function entry: String, Nat -> Nat;
  dynamic const level: Nat := 0;

  proc open;
    open == level := level + 1;
  proc close;
    dom close: level > 0;
    close == set level := level - 1, forall name: String. entry(name, level) := undef end;
  proc declare: String, Nat;
    declare(name, value) == entry(name, level) := value;
  depend function depth: Nat;
    depth == level;
  depend function meaning: String -> Nat;
    meaning(name) == search(name, level);
  depend function search: String, Nat -> Nat;
    search(name, k) ==
      let value = entry(name, k) in if D(value) | k = 0 then value else search(name, k - 1);
end;

const Names = 4096;

tasm Symbols = spec
  import Scopes;
  dynamic function names: 0..Names - 1 -> String;
  dynamic const seed: Nat := 1;
  dynamic const done, sum: Nat := 0;

  depend function letter: Nat -> Char;
    letter(n) == chr(ord('a') + n mod 16);

  proc act: 0..255, String;
    act(kind, name) ==
      if kind < 2 then (if Scopes.depth < 12 then Scopes.open)
      else if kind < 4 then (if Scopes.depth > 0 then Scopes.close)
      else if kind < 64 then Scopes.declare(name, done)
      else let value = Scopes.meaning(name) in
        if D(value) then sum := (sum + value) mod 1000000007;

  proc run: Nat -> Nat;
    run(operations) == seq
      forall i: 0..Names - 1. names(i) := "name_" + [letter(i div 256), letter(i div 16), letter(i)],
      while done < operations do set
        act(seed div 8388608 mod 256, names(seed div 256 mod Names)),
        seed := (seed * 1103515245 + 12345) mod 2147483648,
        done := done + 1
      end
    res sum end;
end;
