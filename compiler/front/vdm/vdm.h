/* What the rest of the front end asks of VDM-SL. */
#ifndef FRONT_VDM_VDM_H
#define FRONT_VDM_VDM_H

#include "compiler/front/parser.h"

/* Whether the name of the file says that all of it is VDM. */
bool vdm_is_source(const Source *source);

bool vdm_parse_file(Context *context, const Source *source, Units *units);

/* Reads the module at `start` in a file of another notation, and moves `outer` past it. Returns
 * NULL if nothing of it could be read. */
Unit *vdm_parse_module(Parser *outer, uint32_t start);

#endif
