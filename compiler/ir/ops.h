/* The operations of IR expressions, a row each: the name, the number of operands (-1 for any), the
 * properties, the operands that it consumes as a bit mask, and the C that it becomes.
 *
 * In the C, $0 is an operand, $s the site, $* the number of operands and an array of them, and $r
 * the shape, $t the tag of the type that it tests for, $p the pool, and $f the function. A C text
 * without a `(` is an infix operator, and NULL is left to the emitter. */
#ifndef IR_OPS_H
#define IR_OPS_H

enum {
    IR_PURE = 0,
    IR_FAILS = 1,   /* it may fail, or has another effect, so it must be evaluated exactly once */
    IR_FRESH = 2,   /* its result is owned */
    IR_PASSES = 4,  /* its result is its last operand, owned or not */
    IR_ALL = 0xFFFF /* as a mask: every operand */
};

/* clang-format off */
#define IR_OPS(X)                                                                                  \
    X(INT,            0, IR_PURE,   0, NULL)                                                       \
    X(REAL,           0, IR_PURE,   0, NULL)                                                       \
    X(STRING,         0, IR_FRESH,  0, NULL)                                                       \
    X(UNDEF,          0, IR_PURE,   0, NULL)                                                       \
    X(ZERO,           0, IR_PURE,   0, NULL) /* of any type, and never used */                     \
    X(CONSTANT,       0, IR_PURE,   0, NULL)                                                       \
    X(LOCAL,          0, IR_PURE,   0, NULL)                                                       \
    X(LOAD,          -1, IR_PURE,   0, NULL)                                                       \
    X(TAKE,           0, IR_FRESH,  0, NULL)                                                       \
    X(CALL,          -1, IR_FAILS | IR_FRESH, 0, NULL)                                             \
    X(EXTERN,        -1, IR_FAILS,  0, NULL)                                                       \
    X(POINTS,        -1, IR_FRESH,  1, NULL)                                                       \
    X(CHOOSE,         1, IR_FAILS,  0, "sp_choose($0)")                                            \
    X(RETAIN,         1, IR_FRESH,  0, NULL)                                                       \
                                                                                                   \
    X(NOT,            1, IR_PURE,   0, NULL)                                                       \
    X(AND,            2, IR_PURE,   0, "&&")                                                       \
    X(OR,             2, IR_PURE,   0, "||")                                                       \
    X(COND,           3, IR_PURE,   0, NULL)                                                       \
                                                                                                   \
    X(IS_DEFINED,     1, IR_PURE,   0, NULL)                                                       \
    X(WRAP,           1, IR_PASSES, 0, NULL)                                                       \
    X(UNWRAP,         1, IR_PASSES, 0, NULL)                                                       \
    X(BOX,            1, IR_PASSES, 0, NULL)                                                       \
    X(UNBOX,          1, IR_PASSES, 0, NULL)                                                       \
    X(CAST,           1, IR_PURE,   0, NULL)                                                       \
    X(TO_REAL,        1, IR_PURE,   0, NULL)                                                       \
    X(CHECK,          1, IR_FAILS | IR_PASSES, 0, NULL)                                            \
                                                                                                   \
    X(ADD,            2, IR_FAILS,  0, "sp_add($0, $1, $s)")                                       \
    X(SUBTRACT,       2, IR_FAILS,  0, "sp_subtract($0, $1, $s)")                                  \
    X(MULTIPLY,       2, IR_FAILS,  0, "sp_multiply($0, $1, $s)")                                  \
    X(DIV,            2, IR_FAILS,  0, "sp_div($0, $1, $s)")                                       \
    X(MOD,            2, IR_FAILS,  0, "sp_mod($0, $1, $s)")                                       \
    X(ADD_SAFE,       2, IR_PURE,   0, "+")                                                        \
    X(SUBTRACT_SAFE,  2, IR_PURE,   0, "-")                                                        \
    X(MULTIPLY_SAFE,  2, IR_PURE,   0, "*")                                                        \
    X(DIV_SAFE,       2, IR_PURE,   0, "/")                                                        \
    X(MOD_SAFE,       2, IR_PURE,   0, "%")                                                        \
    X(MOD_POSITIVE,   2, IR_PURE,   0, "sp_mod_positive($0, $1)")                                  \
    X(MIN,            2, IR_PURE,   0, "sp_min($0, $1)")                                           \
    X(MAX,            2, IR_PURE,   0, "sp_max($0, $1)")                                           \
    X(ABS,            1, IR_FAILS,  0, "sp_abs($0, $s)")                                           \
                                                                                                   \
    X(ADD_REAL,       2, IR_FAILS,  0, "sp_add_real($0, $1, $s)")                                  \
    X(SUBTRACT_REAL,  2, IR_FAILS,  0, "sp_subtract_real($0, $1, $s)")                             \
    X(MULTIPLY_REAL,  2, IR_FAILS,  0, "sp_multiply_real($0, $1, $s)")                             \
    X(DIVIDE,         2, IR_FAILS,  0, "sp_divide($0, $1, $s)")                                    \
    X(MIN_REAL,       2, IR_PURE,   0, "sp_min_real($0, $1)")                                      \
    X(MAX_REAL,       2, IR_PURE,   0, "sp_max_real($0, $1)")                                      \
    X(ABS_REAL,       1, IR_PURE,   0, "sp_abs_real($0)")                                          \
    X(FLOOR,          1, IR_FAILS,  0, "sp_floor($0, $s)")                                         \
    X(WHOLE,          1, IR_FAILS,  0, "sp_whole($0, $s)")                                         \
    X(WHOLE_QUOTIENT, 2, IR_FAILS,  0, "sp_whole_quotient($0, $1, $s)")                            \
                                                                                                   \
    /* For a library. The operands are names or literals, and the result is not checked. */        \
    X(BARE_ADD,       2, IR_PURE,   0, "($0 + $1)")                                                \
    X(BARE_SUBTRACT,  2, IR_PURE,   0, "($0 - $1)")                                                \
    X(BARE_MULTIPLY,  2, IR_PURE,   0, "($0 * $1)")                                                \
    X(BARE_DIVIDE,    2, IR_PURE,   0, "($0 / $1)")                                                \
    X(TRUNCATE,       1, IR_PURE,   0, "((int64_t)$0)")                                            \
    X(HELPER,        -1, IR_PURE,   0, NULL) /* on packed values; the operands may be any */       \
                                                                                                   \
    X(EQ,             2, IR_PURE,   0, "==")                                                       \
    X(NE,             2, IR_PURE,   0, "!=")                                                       \
    X(LT,             2, IR_PURE,   0, "<")                                                        \
    X(GE,             2, IR_PURE,   0, ">=")                                                       \
    X(GT,             2, IR_PURE,   0, ">")                                                        \
    X(LE,             2, IR_PURE,   0, "<=")                                                       \
    X(SAME,           2, IR_PURE,   0, "sp_same($0, $1)")                                          \
    X(EQUAL,          2, IR_PURE,   0, "sp_equal($0, $1)")                                         \
    X(COMPARE,        2, IR_PURE,   0, "sp_compare($0, $1)")                                       \
                                                                                                   \
    X(RECORD,        -1, IR_FRESH,  IR_ALL, "sp_record($r, $*)")                                   \
    X(HAS_SHAPE,      1, IR_PURE,   0, NULL)                                                       \
    X(FIELD,          2, IR_PURE,   0, "sp_field($0, $1)")                                         \
                                                                                                   \
    X(SEQ,           -1, IR_FRESH,  IR_ALL, "sp_seq($*)")                                          \
    X(LENGTH,         1, IR_PURE,   0, "sp_length($0)")                                            \
    X(ITEM,           2, IR_PURE,   0, "sp_item($0, $1)")                                          \
    X(APPEND,         2, IR_FRESH,  3, "sp_append($0, $1)")                                        \
    X(PREPEND,        2, IR_FRESH,  3, "sp_prepend($0, $1)")                                       \
    X(CONCAT,         2, IR_FRESH,  3, "sp_concat($0, $1)")                                        \
    X(TRIM,           3, IR_FRESH,  1, "sp_trim($0, $1, $2)")                                      \
    X(SEQ_HAS,        2, IR_PURE,   0, "sp_seq_has($0, $1)")                                       \
    X(SORT_ROWS,      2, IR_FRESH,  1, "sp_sort_rows($0, $1)")                                     \
                                                                                                   \
    X(SET,           -1, IR_FRESH,  IR_ALL, "sp_set($*)")                                          \
    X(SET_RANGE,      2, IR_FAILS | IR_FRESH, 0, "sp_set_range($0, $1, $s)")                       \
    X(ELEMENTS,       1, IR_FRESH,  0, "sp_elements($0)")                                          \
    X(SIZE,           1, IR_PURE,   0, "sp_size($0)")                                              \
    X(ELEMENT,        2, IR_PURE,   0, "sp_element($0, $1)")                                       \
    X(SET_HAS,        2, IR_PURE,   0, "sp_set_has($0, $1)")                                       \
    X(INSERT,         2, IR_FRESH,  3, "sp_insert($0, $1)")                                        \
    X(REMOVE,         2, IR_FRESH,  1, "sp_tree_remove($0, $1)")                                   \
    X(UNION,          2, IR_FRESH,  3, "sp_union($0, $1)")                                         \
    X(DIFFERENCE,     2, IR_FRESH,  1, "sp_difference($0, $1)")                                    \
    X(INTERSECTION,   2, IR_FRESH,  0, "sp_intersection($0, $1)")                                  \
    X(SUBSET,         2, IR_PURE,   0, "sp_subset($0, $1)")                                        \
                                                                                                   \
    X(TUPLE,          -1, IR_FRESH,           IR_ALL, "sp_tuple($*)")                              \
    X(WITH_FIELD,      3, IR_FRESH,           5, "sp_with_field($0, $1, $2)")                      \
    X(APPLY,          -1, IR_FAILS | IR_FRESH, 0, "sp_apply($*, $s)")                              \
    X(PRECONDITION,   -1, IR_FAILS,           0, "sp_precondition($*)")                            \
    X(NATIVE,         -1, IR_FAILS | IR_FRESH, 0, NULL)                                            \
    X(ONCE,            1, IR_FAILS,           0, "sp_once(&values[$0], $f, $s)")                   \
    X(MEASURE,         2, IR_FAILS | IR_FRESH, 2, "sp_exchange(&measures[$0], $1)")                \
    X(RAISE,           1, IR_FAILS,           1, "sp_raise($0, $s)")                               \
    X(RAISED,          0, IR_FAILS,           0, "sp_is_raised()")                                 \
    X(CATCH,           0, IR_FAILS | IR_FRESH, 0, "sp_catch()")                                    \
    X(RAISE_AGAIN,     1, IR_FAILS,           1, "sp_raise_again($0)")                             \
    X(TAKE_TURN,       2, IR_FAILS,           0, "sp_take_turn($0, $1, $s)")                       \
    X(UNCAUGHT,        0, IR_FAILS,           0, "sp_fail_if_raised()")                            \
                                                                                                   \
    X(MARK,            1, IR_FAILS,           0, "sp_mark($0)")                                    \
    X(IS_TRACED,       0, IR_FAILS,           0, "sp_is_traced()")                                 \
    X(NOTE_ACTION,    -1, IR_FAILS,           0, "sp_note_action($*)")                             \
    X(REACH,           0, IR_FAILS,           0, "sp_reach_by_columns()")                          \
    X(REACH_BY_SUPPLY, 0, IR_FAILS,           0, "sp_reach_by_supply()")                           \
    X(GUESS,          -1, IR_FAILS,           0, "sp_guess($*)")                                   \
    X(EXPLORED_END,    2, IR_PURE,            0, "sp_explored_end($0, $1)")                        \
                                                                                                   \
    X(VIEW_SET,        3, IR_FAILS,           0, "sp_view_set($0, $1, $2)")                        \
    X(ADMIT,           0, IR_FAILS,           0, "sp_admit_objects()")                             \
    X(BLAME,           1, IR_FAILS,           0, "sp_blame($f, $0)")                               \
    X(VERDICT,         0, IR_FAILS,           0, "sp_fail_if_blamed()")                            \
    X(WATCH,           2, IR_FAILS,           0, "sp_watch($0, $1)")                               \
    X(WAKE,            2, IR_FAILS,           0, "sp_wake($0, $1)")                                \
    X(REINDEX,         3, IR_FAILS,           0, "sp_reindex($0, $1, $2)")                         \
    X(OFFER,          -1, IR_FAILS,           0, "sp_offer($*)")                                   \
    X(NOTE_STAGE,     -1, IR_FAILS,           0, "sp_note_stage($*, $s)")                          \
    X(ASK,             0, IR_FAILS,           0, "sp_ask($s)")                                     \
    X(TURNS,           2, IR_FAILS,           0, "sp_turns($0, $1)")                               \
    X(FIRST_TURN,      2, IR_FAILS,           0, "sp_first_turn($0, $1)")                          \
    X(ROTATE,          4, IR_PURE,            0, "sp_rotate($0, $1, $2, $3)")                      \
    X(FINITE_END,      2, IR_PURE,            0, "sp_finite_end($0, $1)")                          \
    X(REFERRER_COUNT,  2, IR_PURE,            0, "sp_referrer_count($0, $1)")                      \
    X(REFERRER,        3, IR_PURE,            0, "sp_referrer($0, $1, $2)")                        \
    X(SPAWN,           1, IR_FAILS,           0, "sp_spawn($p, $0, $s)")                           \
    X(LAST_OBJECT,     0, IR_PURE,            0, "sp_last_object($p)")                             \
                                                                                                   \
    X(NEW,             1, IR_FAILS,           0, "sp_new($p, $0, $s)")                             \
    X(KEEP,            1, IR_FAILS,           0, "sp_keep($p, $0)")                                \
    X(KEPT_COUNT,      0, IR_PURE,            0, "sp_kept_count($p)")                              \
    X(KEPT,            1, IR_PURE,            0, "sp_kept($p, $0)")                                \
    X(KIND,            1, IR_PURE,            0, "sp_kind($p, $0)")                                \
    X(NUMBERED,        2, IR_PURE,            0, "sp_object_numbered($p, $0, $1)")                 \
                                                                                                   \
    X(HAS_TAG,         1, IR_PURE,            0, "sp_has_tag($0, $t)")                             \
    X(IS_NUMBER,       1, IR_PURE,            0, "sp_is_number($0)")                               \
    X(IS_SET,          1, IR_PURE,            0, "sp_is_kind($0, SP_SET)")                         \
    X(IS_SEQ,          1, IR_PURE,            0, "sp_is_kind($0, SP_SEQ)")                         \
    X(IS_MAP,          1, IR_PURE,            0, "sp_is_kind($0, SP_MAP)")                         \
    X(IS_RECORD,       1, IR_PURE,            0, "sp_is_record($0, $r)")                           \
    X(IS_TUPLE,        2, IR_PURE,            0, "sp_is_tuple($0, $1)")                            \
    X(IS_CLOSURE,      2, IR_PURE,            0, "sp_is_closure($0, $1)")                          \
                                                                                                   \
    X(ADD_EXTENDED,    2, IR_FAILS,           0, "sp_add_extended($0, $1, $s)")                    \
    X(SUBTRACT_EXTENDED, 2, IR_FAILS,           0, "sp_subtract_extended($0, $1, $s)")             \
    X(FINITE,          1, IR_FAILS,           0, "sp_check_finite($0, $s)")                        \
    X(REM,             2, IR_FAILS,           0, "sp_rem($0, $1, $s)")                             \
    X(POWER,           2, IR_FAILS,           0, "sp_power($0, $1, $s)")                           \
    X(POWER_REAL,      2, IR_FAILS,           0, "sp_power_real($0, $1, $s)")                      \
    X(ADD_ANY,         2, IR_FAILS,           0, "sp_number_add($0, $1, $s)")                      \
    X(SUBTRACT_ANY,    2, IR_FAILS,           0, "sp_number_subtract($0, $1, $s)")                 \
    X(MULTIPLY_ANY,    2, IR_FAILS,           0, "sp_number_multiply($0, $1, $s)")                 \
    X(DIVIDE_ANY,      2, IR_FAILS,           0, "sp_number_divide($0, $1, $s)")                   \
    X(POWER_ANY,       2, IR_FAILS,           0, "sp_number_power($0, $1, $s)")                    \
    X(ABS_ANY,         1, IR_PURE,            0, "sp_number_abs($0)")                              \
    X(FLOOR_ANY,       1, IR_FAILS,           0, "sp_number_floor($0, $s)")                        \
                                                                                                   \
    X(AT,              2, IR_FAILS,           0, "sp_at($0, $1, $s)")                              \
    X(WITH_ITEM,       3, IR_FAILS | IR_FRESH, 5, "sp_with_item($0, $1, $2, $s)")                  \
    X(PUT_ITEM,        3, IR_FAILS | IR_FRESH, 5, "sp_put_item($0, $1, $2, $s)")                   \
    X(WITH_ITEMS,      2, IR_FAILS | IR_FRESH, 1, "sp_with_items($0, $1, $s)")                     \
    X(SUBSEQUENCE,     3, IR_FRESH,           1, "sp_subsequence($0, $1, $2)")                     \
    X(REVERSE,         1, IR_FRESH,           0, "sp_reverse($0)")                                 \
    X(CONC,            1, IR_FRESH,           0, "sp_conc($0)")                                    \
    X(POWER_SET,       1, IR_FAILS | IR_FRESH, 0, "sp_power_set($0, $s)")                          \
    X(DUNION,          1, IR_FRESH,           0, "sp_dunion($0)")                                  \
    X(DINTER,          1, IR_FAILS | IR_FRESH, 0, "sp_dinter($0, $s)")                             \
    X(SPLIT_POINT,     2, IR_PURE,            0, "sp_split_point($0, $1)")                         \
    X(LAST_SPLIT,      1, IR_PURE,            0, "sp_last_split($0)")                              \
    X(SPLIT,           3, IR_FRESH,           0, "sp_split($0, $1, $2)")                           \
                                                                                                   \
    X(MAP,            -1, IR_FAILS | IR_FRESH, IR_ALL, "sp_map($*, $s)")                           \
    X(EMPTY_MAP,       0, IR_FRESH,           0, "sp_tree_empty(SP_MAP)")                          \
    X(LOOKUP,          2, IR_FAILS,           0, "sp_lookup($0, $1, $s)")                          \
    X(HAS_VALUE,       2, IR_PURE,            0, "sp_map_has_value($0, $1)")                       \
    X(IS_INJECTIVE,    2, IR_PURE,            0, "sp_stays_injective($0, &values[$1])")            \
    X(PUT,             3, IR_FRESH,           7, "sp_put($0, $1, $2)")                             \
    X(PUT_NEW,         3, IR_FAILS | IR_FRESH, 7, "sp_put_new($0, $1, $2, $s)")                    \
    X(OVERRIDE,        2, IR_FRESH,           3, "sp_override($0, $1)")                            \
    X(MUNION,          2, IR_FAILS | IR_FRESH, 3, "sp_munion($0, $1, $s)")                         \
    X(MERGE,           1, IR_FAILS | IR_FRESH, 0, "sp_merge($0, $s)")                              \
    X(DOM,             1, IR_FRESH,           0, "sp_dom($0)")                                     \
    X(RNG,             1, IR_FRESH,           0, "sp_rng($0)")                                     \
    X(INVERSE,         1, IR_FAILS | IR_FRESH, 0, "sp_inverse($0, $s)")                            \
    X(DOM_TO,          2, IR_FRESH,           0, "sp_dom_to($0, $1)")                              \
    X(DOM_BY,          2, IR_FRESH,           2, "sp_dom_by($0, $1)")                              \
    X(RNG_TO,          2, IR_FRESH,           0, "sp_rng_filter($0, $1, true)")                    \
    X(RNG_BY,          2, IR_FRESH,           0, "sp_rng_filter($0, $1, false)")                   \
    X(COMPOSE,         2, IR_FAILS | IR_FRESH, 0, "sp_compose($0, $1, $s)")                        \
    X(ITERATE,         2, IR_FAILS | IR_FRESH, 0, "sp_iterate($0, $1, $s)")
/* clang-format on */

typedef enum {
#define X(id, arity, properties, consumes, c) IR_##id,
    IR_OPS(X)
#undef X
} IrOp;

typedef struct {
    const char *name;
    int arity, properties, consumes;
    const char *c;
} IrOpInfo;

extern const IrOpInfo ir_ops[];

#endif
