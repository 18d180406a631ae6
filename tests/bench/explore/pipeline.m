-- Twin of pipeline.spec.  An empty place in a queue holds 0.
const N: 3;
type Id: 0 .. N - 1;
     Job: 0 .. 2;
var front, back, job: array [Id] of Job;
    phase: array [Id] of enum { idle, loading, working, finished };

procedure enqueue(s: Id; kind: Job);
begin
  if front[s] = 0 then front[s] := kind; else back[s] := kind; end;
end;

startstate begin
  for s: Id do front[s] := 0; back[s] := 0; job[s] := 0; phase[s] := idle; end;
end;

ruleset kind: 1 .. 2 do
  rule "feed" back[0] = 0 ==> begin enqueue(0, kind); end;
end;

ruleset s: Id do
  rule "take" phase[s] = idle & front[s] != 0 ==>
    begin job[s] := front[s]; front[s] := back[s]; back[s] := 0; phase[s] := loading; end;
  rule "start" phase[s] = loading ==> begin phase[s] := working; end;
  rule "finish" phase[s] = working ==> begin phase[s] := finished; end;
  rule "hand_on" phase[s] = finished & (s = N - 1 | back[(s + 1) % N] = 0) ==>
    begin if s < N - 1 then enqueue(s + 1, job[s]); end; job[s] := 0; phase[s] := idle; end;
end;

invariant "queues_are_short" forall s: Id do front[s] = 0 -> back[s] = 0 end;
