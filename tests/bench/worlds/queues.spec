-- Four clients share each server's queue. The job is a parameter that the guard bounds or fixes.
system serving is
  class server is
    jobs: sequence integer;
    work: integer;
  end server;

  class client (host: server) is
    state *ready, resting;
  end client;

  action submit (job: integer) by c: client; s: server is
  when c.ready & c.host = s & size (s.jobs) < 4 & 1 <= job <= 9 do
    s.jobs := s.jobs & <job>;
    -> c.resting;
  end submit;

  action wake by c: client is
  when c.resting do
    -> c.ready;
  end wake;

  action serve (job: integer) by s: server is
  when job = head (s.jobs) do
    s.jobs := tail (s.jobs) || s.work := s.work + job;
  end serve;
end serving;

creation queues (objects: integer) of serving is
  host: server;
  for i in 1 .. objects / 5 loop
    host := new server;
    new (4) client (host);
  end loop;
end queues;
