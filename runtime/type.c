#include "runtime/type.h"

bool sp_is_member(int64_t integer, const SpType *type) {
    size_t low = 0, high = type->count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (type->members[middle] < integer)
            low = middle + 1;
        else
            high = middle;
    }
    return low < type->count && type->members[low] == integer;
}

bool sp_conforms(SpValue value, const SpType *type) {
    if (type->tag == SP_INT) {
        if (value.tag != SP_INT || value.as.integer < type->low || value.as.integer > type->high)
            return false;
        return type->members == NULL || sp_is_member(value.as.integer, type);
    }
    if (type->identity != NULL)
        return type->identity->is_of(value, type);
    const SpType *element = type->element;
    if (element != NULL &&
        (element->tag == SP_INT || element->element != NULL || element->identity != NULL))
        for (SpCursor elements = sp_cursor(value.as.ref); sp_more(&elements);)
            if (!sp_conforms(sp_next(&elements), element))
                return false;
    return true;
}
