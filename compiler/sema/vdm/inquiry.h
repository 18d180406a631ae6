/* Whether a definition narrows what it has from a protected import, or from an actual: are there
 * arguments, and results that the hosts allow, for which the importer has no result of its own?
 *
 * The question is put for one point. That is all there is to it where implicit functions that
 * constrain each other do so at the same arguments; elsewhere, one of the two answers is void. */
#ifndef SEMA_VDM_INQUIRY_H
#define SEMA_VDM_INQUIRY_H

#include "compiler/sema/logic/symbolic.h"
#include "compiler/sema/vdm/vdm.h"

/* A function at some arguments. */
typedef struct {
    Symbol *function;
    Symbolics arguments;
    const Symbolic *result;
    bool is_asked; /* by the importer, rather than to complete the host */
} Point;

typedef struct {
    Prover prover; /* first, so that its callback finds the rest */
    Symbol *subject;
    Map choosers; /* the modules on the importer's side */
    LIST(Point) points;
    const Point *within; /* whose postcondition is being evaluated */
    Map *uses;           /* by an implicit function: its Symbols, not through parameters */
} Inquiry;

Inquiry new_inquiry(Sema *sema, Symbol *subject, Map choosers, Map *uses);
/* Whether the symbol is on the importer's side. */
bool is_chooser(const Inquiry *q, const Symbol *symbol);
/* Gives the prover its assumptions and requirements, and returns the subject's arguments. */
Symbolics pose_inquiry(Inquiry *q);

#endif
