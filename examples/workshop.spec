-- A system of several machines: instances of a generic one, import and union.
--
--   specc interface examples/workshop.spec
--   specc run examples/workshop.spec
--
-- Then type order(Job("Ida", 2)), work, collect.

type Job = record customer: String; hours: 1..8 end;
type Bill = record customer: String; amount: Nat end;

-- No file given defines Queue, so it is read from Queue.spec. Each instance has its own state.
tasm Inbox = Queue(Job);
tasm Outbox = Queue(Bill);

-- An importer sees only what the others export, never their variables.
tasm Mechanic = spec
  import Inbox, Outbox;
  dynamic const job: Job;  -- undefined while there is none

  proc work;
    dom work: Inbox.waiting > 0;
    work == seq
      job := Inbox.take,
      Outbox.put(Bill(job.customer, 40 * job.hours)),
      job := undef
    end;
end;

-- A union puts machines behind one interface. Its Inbox and Outbox are the very ones that the
-- mechanic uses. The renamings keep their names apart, and `export` picks what customers may do.
tasm Workshop = union
  Inbox (order = put), Mechanic, Outbox (collect = take, ready = waiting)
  export Inbox.order, Mechanic.work, Outbox.collect, Outbox.ready
end;
