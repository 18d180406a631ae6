/* registers.spec by hand. */
#include "job.h"

typedef enum { LOAD, MOVE, ADD, SUB, MUL, HALVE, PARITY, JUMP, JUMP_ZERO, HALT } Opcode;

typedef struct {
    Opcode op;
    uint8_t a, b;
    int64_t n;
} Instruction;

static void interpret(const Instruction *code, int64_t *reg) {
    for (int64_t pc = 0;;) {
        const Instruction *i = &code[pc++];
        switch (i->op) {
        case LOAD:
            reg[i->a] = i->n;
            break;
        case MOVE:
            reg[i->a] = reg[i->b];
            break;
        case ADD:
            reg[i->a] += reg[i->b];
            break;
        case SUB:
            reg[i->a] -= reg[i->b];
            break;
        case MUL:
            reg[i->a] *= reg[i->b];
            break;
        case HALVE:
            reg[i->a] = reg[i->b] / 2;
            break;
        case PARITY:
            reg[i->a] = reg[i->b] & 1;
            break;
        case JUMP:
            pc = i->n;
            break;
        case JUMP_ZERO:
            pc = reg[i->a] == 0 ? i->n : pc;
            break;
        case HALT:
            return;
        }
    }
}

static int64_t run(int64_t limit) {
    const Instruction code[] = {
        {LOAD, 0, 0, limit},  {LOAD, 4, 0, 1}, {LOAD, 5, 0, 3},   {JUMP_ZERO, 0, 0, 18},
        {MOVE, 1, 0, 0},      {SUB, 0, 4, 0},  {MOVE, 2, 1, 0},   {SUB, 2, 4, 0},
        {JUMP_ZERO, 2, 0, 3}, {ADD, 3, 4, 0},  {PARITY, 2, 1, 0}, {JUMP_ZERO, 2, 0, 15},
        {MUL, 1, 5, 0},       {ADD, 1, 4, 0},  {JUMP, 0, 0, 6},   {HALVE, 1, 1, 0},
        {JUMP, 0, 0, 6},      {HALT, 0, 0, 0}, {HALT, 0, 0, 0}};
    int64_t reg[8] = {0};
    interpret(code, reg);
    return reg[3];
}
