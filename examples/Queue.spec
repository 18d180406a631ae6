-- A generic machine: a queue of any type T. workshop.spec uses it.

tasm Queue(T) = spec
  dynamic const items: Seq(T) := [];

  proc put: T;
    put(item) == items := append(items, item);

  -- A procedure may give a result. That of a `set` is read in the state before the step.
  proc take: -> T;
    dom take: items /= [];
    take == set items := tail(items) res head(items) end;

  depend function waiting: Nat;
    waiting == size(items);
end;
