-- An algebraic type: formulas in one variable, with their values and derivatives.
--
--   specc run examples/formulas.spec -e 'slope(times(x, x))' -e 'value(plus(x, num(1)), 41)'
--
-- The operations without equations (num, x, plus, times) are the constructors. Equations are tried
-- from the top, so a special case stands before the general one.

type Formula = spec
[num: Int -> Formula;
 x: Formula;
 plus, times: Formula, Formula -> Formula;
 value: Formula, Int -> Int;
 slope: Formula -> Formula;
 sum, product: Formula, Formula -> Formula]
{forall a, b: Formula, m, n: Int.
 value(num(m), n) == m;
 value(x, n) == n;
 value(plus(a, b), n) == value(a, n) + value(b, n);
 value(times(a, b), n) == value(a, n) * value(b, n);

 slope(num(_)) == num(0);
 slope(x) == num(1);
 slope(plus(a, b)) == sum(slope(a), slope(b));
 slope(times(a, b)) == sum(product(slope(a), b), product(a, slope(b)));

 -- sum and product are plus and times, tidied up.
 sum(num(m), num(n)) == num(m + n);
 sum(num(0), a) == a;
 sum(a, num(0)) == a;
 sum(a, a) == times(num(2), a);  -- a variable that stands twice asks for equal values
 sum(a, b) == plus(a, b);

 product(num(0), _) == num(0);
 product(_, num(0)) == num(0);
 product(num(1), a) == a;
 product(a, num(1)) == a;
 product(a, b) == times(a, b)};
