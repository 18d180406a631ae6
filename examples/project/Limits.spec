const Overdraft = 100;
type Amount = 1..1000;
