#include "compiler/ir/effects.h"

#include "compiler/ir/walk.h"

static size_t word_count(const IrProgram *program) {
    return program->locations.count / 64 + 1;
}

IrFootprint ir_new_footprint(const IrProgram *program) {
    return NEW_ARRAY(program->arena, uint64_t, word_count(program));
}

bool ir_touches(IrFootprint footprint, const IrLocation *location) {
    return (footprint[location->index / 64] >> location->index % 64 & 1) != 0;
}

void ir_add_location(IrFootprint footprint, const IrLocation *location) {
    if (location != NULL)
        footprint[location->index / 64] |= (uint64_t)1 << location->index % 64;
}

bool ir_overlap(const IrProgram *program, IrFootprint a, IrFootprint b) {
    for (size_t i = 0; i < word_count(program); i++)
        if ((a[i] & b[i]) != 0)
            return true;
    return false;
}

IrLocation *ir_next_location(const IrProgram *program, IrFootprint footprint, size_t *at) {
    while (*at < program->locations.count) {
        uint64_t rest = footprint[*at / 64] >> *at % 64;
        if (rest != 0) {
            *at += (size_t)__builtin_ctzll(rest);
            return program->locations.items[(*at)++];
        }
        *at = (*at / 64 + 1) * 64;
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

static void absorb(const IrProgram *program, IrFunction *into, const IrFunction *from) {
    for (size_t i = 0; i < word_count(program); i++) {
        into->reads[i] |= from->reads[i];
        into->writes[i] |= from->writes[i];
    }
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
        absorb(program, node->function, callee->function);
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
