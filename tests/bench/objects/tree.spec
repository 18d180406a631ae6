-- A binary search tree that counts random keys below 2^18, with three look-ups for each insertion.
class Tree = spec
[initializer start: Nat;
 mutator add: Nat;
 observer times: Nat -> Nat;
 indirect key, count: Nat;
   left, right: Var(Tree)]
{forall t: Var(Tree), k: Nat.
 t.start(k) == set t.key := k, t.count := 1, t.left := undef, t.right := undef end;
 t.add(k) ==
   if k = t.key then t.count := t.count + 1
   else if k < t.key then
     (if D(t.left) then t.left.add(k) else seq t.left := new_var(Tree), t.left.start(k) end)
   else if D(t.right) then t.right.add(k) else seq t.right := new_var(Tree), t.right.start(k) end;
 t.times(k) ==
   if k = t.key then t.count
   else let below = if k < t.key then t.left else t.right in if D(below) then below.times(k) else 0};

dynamic root: Var(Tree);
dynamic seed: Nat := 1;
dynamic done, sum: Nat := 0;

proc run: Nat -> Nat;
run(operations) == seq
  if not D(root) then seq root := new_var(Tree), root.start(131072) end,
  done := 0,
  while done < operations do set
    if done mod 4 = 0 then root.add(seed div 8192) else sum := sum + root.times(seed div 8192),
    seed := (seed * 1103515245 + 12345) mod 2147483648,
    done := done + 1
  end
res sum end;
