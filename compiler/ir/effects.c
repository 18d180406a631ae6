#include "compiler/ir/effects.h"

#include "compiler/ir/walk.h"

/* The locations from index 64 * `number` on, a bit each. */
typedef struct {
    size_t number;
    uint64_t bits;
} Word64;

/* Most functions touch few of a large program's locations, so only the words with a bit are kept,
 * in order. */
struct IrLocationSet {
    Arena *arena;
    LIST(Word64) words;
};

IrFootprint ir_new_footprint(const IrProgram *program) {
    return NEW(program->arena, struct IrLocationSet, .arena = program->arena);
}

/* Where the first word of at least that number is. */
static size_t place_of(IrFootprint footprint, size_t number) {
    size_t low = 0, high = footprint->words.count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (footprint->words.items[middle].number < number)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static uint64_t bits_in(IrFootprint footprint, size_t number) {
    size_t at = place_of(footprint, number);
    return at < footprint->words.count && footprint->words.items[at].number == number
               ? footprint->words.items[at].bits
               : 0;
}

static void add_word(IrFootprint footprint, Word64 word) {
    size_t at = place_of(footprint, word.number), count = footprint->words.count;
    if (at < count && footprint->words.items[at].number == word.number) {
        footprint->words.items[at].bits |= word.bits;
        return;
    }
    PUSH(footprint->arena, footprint->words, word);
    for (size_t i = count; i > at; i--)
        footprint->words.items[i] = footprint->words.items[i - 1];
    footprint->words.items[at] = word;
}

bool ir_touches(IrFootprint footprint, const IrLocation *location) {
    return (bits_in(footprint, location->index / 64) >> location->index % 64 & 1) != 0;
}

void ir_add_location(IrFootprint footprint, const IrLocation *location) {
    if (location != NULL)
        add_word(footprint, (Word64){location->index / 64, (uint64_t)1 << location->index % 64});
}

void ir_add_footprint(IrFootprint footprint, IrFootprint more) {
    EACH (i, more->words)
        add_word(footprint, more->words.items[i]);
}

bool ir_overlap(IrFootprint a, IrFootprint b) {
    if (a->words.count > b->words.count)
        return ir_overlap(b, a);
    EACH (i, a->words)
        if ((a->words.items[i].bits & bits_in(b, a->words.items[i].number)) != 0)
            return true;
    return false;
}

IrLocation *ir_next_location(const IrProgram *program, IrFootprint footprint, size_t *at) {
    for (size_t i = place_of(footprint, *at / 64); i < footprint->words.count; i++) {
        Word64 word = footprint->words.items[i];
        *at = *at > 64 * word.number ? *at : 64 * word.number;
        uint64_t rest = word.bits >> *at % 64;
        if (rest != 0) {
            *at += (size_t)__builtin_ctzll(rest);
            return program->locations.items[(*at)++];
        }
    }
    return NULL;
}

IrLocation *ir_read_location(const IrExpr *expr) {
    if (expr->op == IR_POINTS)
        return expr->points->location;
    return expr->op == IR_LOAD || expr->op == IR_TAKE ? expr->location : NULL;
}

/* A function in Tarjan's search for strongly connected components. */
typedef struct {
    IrProgram *program;
    IrFunction *function;
    LIST(IrFunction *) callees, mentioned; /* the latter are called through the runtime */
    size_t number, lowest;
    bool on_stack, calls_itself;
} Node;

typedef struct {
    Node *nodes;
    Node **stack;
    size_t depth, numbered, cycles;
    LIST(const IrFunction *) roots;
} Search;

static void note_expr(void *context, const IrExpr *expr) {
    Node *node = context;
    ir_add_location(node->function->reads, ir_read_location(expr));
    if (expr->op == IR_CONSTANT)
        ir_walk_expr(expr->constant->value, note_expr, node);
    if (expr->op == IR_ONCE || expr->op == IR_BLAME)
        PUSH(node->program->arena, node->mentioned, expr->function);
    if (expr->op == IR_RECORD && expr->shape->code != NULL) {
        PUSH(node->program->arena, node->mentioned, expr->shape->code);
        PUSH(node->program->arena, node->mentioned, expr->shape->precondition);
    }
    if (expr->op == IR_CALL) {
        PUSH(node->program->arena, node->callees, expr->function);
        node->calls_itself |= expr->function == node->function;
    }
}

static void note_stmt(void *context, IrStmt *stmt) {
    Node *node = context;
    if (stmt->kind != IR_CLASH)
        ir_add_location(node->function->writes, stmt->location);
}

/* Its members share the footprints of the root, which has absorbed them all. */
static void close_component(Search *search, Node *root) {
    bool recursive = search->stack[search->depth - 1] != root || root->calls_itself;
    search->cycles += recursive;
    for (Node *member = NULL; member != root;) {
        member = search->stack[--search->depth];
        member->on_stack = false;
        member->function->reads = root->function->reads;
        member->function->writes = root->function->writes;
        member->function->cycle = recursive ? search->cycles : 0;
    }
}

static void visit(Search *search, Node *node) {
    IrProgram *program = node->program;
    node->number = node->lowest = ++search->numbered;
    node->on_stack = true;
    search->stack[search->depth++] = node;
    node->function->reads = ir_new_footprint(program);
    node->function->writes = ir_new_footprint(program);
    ir_walk(node->function->body, note_stmt, note_expr, node);
    EACH (i, node->mentioned)
        PUSH(program->arena, search->roots, node->mentioned.items[i]);
    EACH (i, node->callees) {
        Node *callee = &search->nodes[node->callees.items[i]->index];
        if (callee->number == 0)
            visit(search, callee);
        if (callee->on_stack && callee->lowest < node->lowest)
            node->lowest = callee->lowest;
        ir_add_footprint(node->function->reads, callee->function->reads);
        ir_add_footprint(node->function->writes, callee->function->writes);
    }
    if (node->lowest == node->number)
        close_component(search, node);
}

static Search new_search(IrProgram *program) {
    size_t count = program->functions.count;
    Search search = {NEW_ARRAY(program->arena, Node, count),
                     .stack = NEW_ARRAY(program->arena, Node *, count)};
    EACH (i, program->functions)
        search.nodes[i] = (Node){program, .function = program->functions.items[i]};
    return search;
}

static void visit_root(Search *search, const IrFunction *function) {
    if (function != NULL && search->nodes[function->index].number == 0)
        visit(search, &search->nodes[function->index]);
}

void ir_analyse(IrProgram *program) {
    Search search = new_search(program);
    EACH (i, program->functions)
        visit_root(&search, program->functions.items[i]);
}

void ir_drop_unreachable(IrProgram *program) {
    Search search = new_search(program);
    EACH (i, program->functions) {
        const IrFunction *function = program->functions.items[i];
        if ((function->kind >= IR_STEP && function->kind != IR_CODE) || function->is_root)
            PUSH(program->arena, search.roots, function);
    }
    EACH (i, search.roots)
        visit_root(&search, search.roots.items[i]);
    size_t kept = 0;
    EACH (i, program->functions) {
        IrFunction *function = program->functions.items[i];
        if (search.nodes[i].number != 0) {
            function->index = kept;
            program->functions.items[kept++] = function;
        }
    }
    program->functions.count = kept;
}
