#include "runtime/control.h"

#include "runtime/system.h"

typedef struct {
    SpCode *make;
    SpValue value;
} SpMaking;

static void sp_run_maker(void *context) {
    SpMaking *making = context;
    making->value = making->make(sp_machine.state, NULL);
}

/* While its value is being made, a cell is undefined with a payload of 1. */
SP_SLOW void sp_make_once(SpValue *cell, SpCode *make, const SpSite *site) {
    if (cell->as.integer != 0)
        sp_fail(site, site->message, sp_undefined());
    cell->as.integer = 1;
    SpMaking making = {make, sp_undefined()};
    int status = sp_try(sp_run_maker, &making);
    *cell = status == SP_EXIT_OK ? making.value : sp_undefined();
    if (status != SP_EXIT_OK)
        sp_unwind(status);
}

/* The second field holds the bytes of the site's address. */
void sp_raise(SpValue value, const SpSite *site) {
    SpValue fields[2];
    fields[0] = value;
    fields[1] = sp_int(0);
    memcpy(&fields[1].as, &site, sizeof site);
    sp_raise_again(sp_tuple(2, fields));
}

void sp_fail_if_raised(void) {
    if (!sp_is_raised())
        return;
    SpValue value = sp_field(sp_machine.raised, 0), address = sp_field(sp_machine.raised, 1);
    const SpSite *site;
    memcpy(&site, &address.as, sizeof site);
    if (!sp_is_defined(value))
        sp_fail(site, "nothing traps this exit");
    sp_fail(site, "nothing traps the exit with the value %v", value);
}
