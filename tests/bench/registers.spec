-- A register-machine interpreter. Its program adds up the lengths of Collatz sequences.
type Register = 0..7;
type Opcode = (load, move, add, sub, mul, halve, parity, jump, jump_zero, halt);
type Instruction = record op: Opcode; a, b: Register; n: Nat end;

tasm Registers = spec
  dynamic function code: Nat -> Instruction;
  dynamic function reg: Register -> Int;
  dynamic const pc: Nat;
  dynamic const running: Boolean;

  proc assemble: Nat;
    assemble(limit) == set
      code(0) := Instruction(load, 0, 0, limit),     -- r0: the next start
      code(1) := Instruction(load, 4, 0, 1),
      code(2) := Instruction(load, 5, 0, 3),
      code(3) := Instruction(jump_zero, 0, 0, 18),
      code(4) := Instruction(move, 1, 0, 0),         -- r1: the number at hand
      code(5) := Instruction(sub, 0, 4, 0),
      code(6) := Instruction(move, 2, 1, 0),
      code(7) := Instruction(sub, 2, 4, 0),
      code(8) := Instruction(jump_zero, 2, 0, 3),
      code(9) := Instruction(add, 3, 4, 0),          -- r3: the total
      code(10) := Instruction(parity, 2, 1, 0),
      code(11) := Instruction(jump_zero, 2, 0, 15),
      code(12) := Instruction(mul, 1, 5, 0),
      code(13) := Instruction(add, 1, 4, 0),
      code(14) := Instruction(jump, 0, 0, 6),
      code(15) := Instruction(halve, 1, 1, 0),
      code(16) := Instruction(jump, 0, 0, 6),
      code(18) := Instruction(halt, 0, 0, 0),
      forall r: Register. reg(r) := 0,
      pc := 0,
      running := true
    end;

  proc assign: Register, Int;
    assign(r, value) == set reg(r) := value, pc := pc + 1 end;

  proc step;
    step == let i = code(pc) in
      if i.op = load then assign(i.a, i.n)
      else if i.op = move then assign(i.a, reg(i.b))
      else if i.op = add then assign(i.a, reg(i.a) + reg(i.b))
      else if i.op = sub then assign(i.a, reg(i.a) - reg(i.b))
      else if i.op = mul then assign(i.a, reg(i.a) * reg(i.b))
      else if i.op = halve then assign(i.a, reg(i.b) div 2)
      else if i.op = parity then assign(i.a, reg(i.b) mod 2)
      else if i.op = jump then pc := i.n
      else if i.op = jump_zero then pc := if reg(i.a) = 0 then i.n else pc + 1
      else running := false;

  proc run: Nat -> Int;
    run(limit) == seq assemble(limit), while running do step res reg(3) end;
end;
