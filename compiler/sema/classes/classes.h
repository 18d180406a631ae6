/* The checking of a typed ASM's classes. */
#ifndef SEMA_CLASSES_CLASSES_H
#define SEMA_CLASSES_CLASSES_H

#include "compiler/sema/checker.h"
#include "compiler/sema/class.h"

/* classes.c */

Class *new_class(Sema *sema, const Unit *unit);
Class *declare_class(Sema *sema, const Unit *unit);
void declare_class_members(Sema *sema, Class *class_of);
/* The instance of a generic class that the type names. */
const Type *instantiate_class(Checker *c, Class *generic, const TypeExpr *type);
/* An instance goes by the first name that it is given. */
void name_instance(const Type *type, Name name);

/* hierarchy.c */

/* Once everything else is checked: relates the classes, and binds the calls of methods. */
void finish_classes(Sema *sema);

/* confinement.c */

/* Notes a term for `check_confinement`, if it stands where there are no objects. Returns it. */
Term *confine(Checker *c, Term *term);
void check_confinement(Sema *sema);

/* constancy.c */

void check_constancy(Sema *sema, const Term *call);

/* misfit.c */

/* With its article. */
const char *member_kind_name(const Symbol *member);
/* Adds a note to the latest error if it is about classes, or collections of their objects. */
void explain_class_misfit(Checker *c, const Type *from, const Type *to);
void note_near_miss(Sema *sema, const Class *sub, const Class *super);

/* initialising.c */

void warn_if_never_initialised(Sema *sema, const Class *class_of);

/* members.c */

/* The type of a term, without a word of its faults. */
const Type *trial_type(Checker *c, const Expr *expr);
/* The class that the expression must name, as a type. */
const Type *named_class(Checker *c, const Expr *expr);
/* Whether some class is a subtype of both. */
bool may_be_both(const Model *model, const Class *a, const Class *b);
bool is_type_guard(Checker *c, const Expr *expr);
Term *check_type_guard(Checker *c, const Expr *expr);
Term *check_numbered_object(Checker *c, const Expr *expr, const Type *hint);
/* `expr` is `object.name`, perhaps with arguments, and `object` is checked already. */
Term *check_member(Checker *c, const Expr *expr, Term *object);
Symbol *find_member(Checker *c, const Class *class_of, Word word);
Term *apply_member(Checker *c, Symbol *member, Term *object, Span span, Exprs arguments);
/* The mutator or initializer that the expression calls, or NULL. */
Symbol *called_transformer(Checker *c, const Expr *expr);
Term *check_transformer_call(Checker *c, const Expr *expr, Symbol *transformer);
/* Whether that attribute of the object may be updated here; if not, it says why. */
bool permits_update(Checker *c, const Symbol *attribute, Term *object, Span span);

/* object_rules.c */

bool is_creation(Checker *c, const Expr *expr);
Rule *check_creation(Checker *c, const Expr *expr, Wanted *wanted);
/* For `o^ := p^`, or the update of a whole attribute that has arguments; otherwise NULL. */
Rule *check_copy(Checker *c, const Expr *update);

/* locals.c */

/* Brings into scope the variables that the class declares and the equation's left side does not
 * bind; and once the right side is checked, declares for it those that it uses. */
void bind_locals(Checker *c);
Rule *declare_locals(Checker *c, Rule *rule);
/* `seq variable := first, then end`, for a variable that nothing else assigns. */
Rule *bind_result(Checker *c, Variable *variable, Rule *first, Rule *then);

#endif
