-- > pay(t = till#1, amount = 3)
-- > close
-- > :show till#1.count
module money is
  function double (n: integer) return integer is 2 * n; end double;
end money;

system shop is
  class till is
    state *open, shut;
    count: integer := 0;
    history: sequence integer;
  end till;

  action pay (amount: integer) by t: till is
  when t.open & amount > 0 & amount < 9 do
    t.count := t.count + amount;
    t.history := t.history & <amount>;
  end pay;

  action close by t: till is
  when t.open & t.count > 0 do
    -> t.shut;
  end close;

  action reopen by t: till is
  when t.shut do
    -> t.open;
  end reopen;
end shop;

creation corner of shop is
  new till;
  new till;
end corner;
