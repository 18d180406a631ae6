-- A doubly linked queue of 10,000 items: one joins at the back, the front one leaves, and now and
-- then the whole queue is walked. Each item that leaves is garbage.
class Item = spec
[initializer start: Nat;
 attribute value: Nat;
   before, after: Var(Item)]
{forall i: Var(Item), v: Nat.
 i.start(v) == set i.value := v, i.before := undef, i.after := undef end};

class Queue = spec
[initializer start;
 mutator put: Nat;
   take: -> Nat;
   total: -> Nat;
 indirect first, last: Var(Item);
   count: Nat]
{forall q: Var(Queue), item: Var(Item), v, sum: Nat.
 dom q.take: q.count > 1;
 q.start == set q.first := undef, q.last := undef, q.count := 0 end;
 q.put(v) == seq
   item := new_var(Item),
   item.start(v),
   set if D(q.last) then q.last.after := item else q.first := item,
       item.before := q.last, q.last := item, q.count := q.count + 1
   end end;
 q.take == set q.first := q.first.after, q.first.after.before := undef, q.count := q.count - 1
           res q.first.value end;
 q.total == seq
   set item := q.first, sum := 0 end,
   while D(item) do set sum := sum + item.value, item := item.after end
   res sum end};

dynamic queue: Var(Queue);
dynamic seed: Nat := 1;
dynamic done, sum, taken: Nat := 0;

proc run: Nat -> Nat;
run(operations) == seq
  if not D(queue) then seq queue := new_var(Queue), queue.start end,
  done := 0,
  while done < operations do seq
    queue.put(seed div 65536),
    if queue.count > 10000 then seq taken := queue.take, sum := sum + taken end,
    if done mod 2500 = 0 then seq taken := queue.total, sum := sum + taken end,
    set seed := (seed * 1103515245 + 12345) mod 2147483648, done := done + 1 end
  end
res sum end;
