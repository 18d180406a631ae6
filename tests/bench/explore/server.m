-- Twin of server.spec.  The places of the queue beyond its length hold 0.
const N: 3;
type Id: 0 .. N - 1;
var client: array [Id] of enum { resting, preparing, ready, waiting, working, cleaning };
    queue: array [Id] of Id;
    length: 0 .. N;
    taken: boolean;

startstate begin
  for c: Id do client[c] := resting; queue[c] := 0; end;
  length := 0; taken := false;
end;

ruleset c: Id do
  rule "wake" client[c] = resting ==> begin client[c] := preparing; end;
  rule "prepare" client[c] = preparing ==> begin client[c] := ready; end;
  rule "request" client[c] = ready ==>
    begin queue[length] := c; length := length + 1; client[c] := waiting; end;
  rule "grant" !taken & length > 0 & queue[0] = c ==>
    begin
      for i: 0 .. N - 2 do queue[i] := queue[i + 1]; end;
      queue[N - 1] := 0; length := length - 1; taken := true; client[c] := working;
    end;
  rule "finish" client[c] = working ==> begin client[c] := cleaning; end;
  rule "release" client[c] = cleaning ==> begin taken := false; client[c] := resting; end;
end;

function holders(): 0 .. N;
var count: 0 .. N;
begin
  count := 0;
  for c: Id do
    if client[c] = working | client[c] = cleaning then count := count + 1; end;
  end;
  return count;
end;

invariant "one_holder" holders() <= 1;
