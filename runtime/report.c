#include "runtime/report.h"

#include "runtime/points.h"
#include "runtime/print.h"
#include "runtime/seq.h"

static void sp_report_point(SpText *text, const SpLocation *location, const SpValue *keys,
                            SpValue value) {
    sp_print_point(text, location, keys, SP_WRITTEN);
    sp_text_put(text, " = ");
    sp_print(text, value, location->type, SP_WRITTEN);
}

/* Those of one object, unless that is undefined. */
static SpRef sp_sorted_points(const SpCells *cells, SpValue object) {
    return sp_sort_rows(sp_points_at(sp_seq(0, NULL), cells, object),
                        (int64_t)cells->location->arity);
}

void sp_report_attribute(SpText *text, int location, SpValue object) {
    SpCells cells = sp_cells(location);
    size_t arity = cells.location->arity;
    if (arity == cells.location->is_attribute) {
        sp_report_point(text, cells.location, &object, sp_cells_get(&cells, &object));
        sp_text_put(text, "\n");
        return;
    }
    SpRef points = sp_sorted_points(&cells, object);
    for (size_t at = 0; at < points->count; at += arity) {
        const SpValue *keys = ((SpSeq *)points)->items + at;
        sp_report_point(text, cells.location, keys, sp_cells_get(&cells, keys));
        sp_text_put(text, "\n");
    }
    sp_release(points);
}

void sp_report_location(SpText *text, int location) {
    sp_report_attribute(text, location, sp_undefined());
}

static void sp_report_json_rows(SpText *text, const SpCells *cells, SpValue object) {
    const SpLocation *location = cells->location;
    SpRef points = sp_sorted_points(cells, object);
    sp_text_put(text, "[");
    for (size_t at = 0; at < points->count; at += location->arity) {
        const SpValue *keys = ((SpSeq *)points)->items + at;
        sp_text_put(text, at == 0 ? "[" : ", [");
        for (size_t i = location->is_attribute; i < location->arity; i++) {
            sp_print(text, keys[i], location->keys[i], SP_JSON);
            sp_text_put(text, ", ");
        }
        sp_print(text, sp_cells_get(cells, keys), location->type, SP_JSON);
        sp_text_put(text, "]");
    }
    sp_text_put(text, "]");
    sp_release(points);
}

void sp_report_json_member(SpText *text, int location, SpValue object) {
    SpCells cells = sp_cells(location);
    sp_text_format(text, "\"%s\": ", cells.location->name);
    if (cells.location->arity == cells.location->is_attribute)
        sp_print(text, sp_cells_get(&cells, &object), cells.location->type, SP_JSON);
    else
        sp_report_json_rows(text, &cells, object);
}

void sp_report_json_state(SpText *text) {
    const SpProgram *program = sp_machine.program;
    const char *separator = "";
    sp_text_put(text, "{");
    for (int i = 0; i < (int)program->location_count; i++) {
        if (!sp_is_listed(&program->locations[i]))
            continue;
        sp_text_put(text, separator);
        separator = ", ";
        sp_report_json_member(text, i, sp_undefined());
    }
    if (program->objects != NULL)
        program->objects->report(text, true);
    sp_text_put(text, "}");
}

/* The keys of every point of a function that the step may have changed. */
static SpRef sp_suspect_points(int location) {
    SpCells now = sp_cells(location), saved = sp_saved_cells(location);
    const SpValues *trail = &sp_machine.watches[location].trail;
    size_t arity = now.location->arity;
    SpRef points = sp_seq(0, NULL);
    if (saved.root != NULL)
        points = sp_points_at(sp_points_at(points, &saved, sp_undefined()), &now, sp_undefined());
    for (size_t i = 0; i < sp_machine.write_count; i++)
        if (sp_machine.writes[i].location == location)
            points = sp_append(points,
                               sp_tagged(now.location->keys[0]->tag, sp_machine.writes[i].object));
    for (size_t at = 0; at < trail->count; at++)
        if (at % (arity + 1) < arity)
            points = sp_append(points, sp_retain_value(trail->items[at]));
    return sp_sort_rows(points, (int64_t)arity);
}

/* Pushes the location, the keys and the present value. */
static void sp_push_point(SpValues *rows, int location, const SpValue *keys, size_t arity) {
    sp_values_push(rows, sp_int(location));
    for (size_t i = 0; i < arity; i++)
        sp_values_push(rows, sp_retain_value(keys[i]));
    sp_values_push(rows, sp_retain_value(sp_load(location, keys)));
}

static SpValues sp_suspect_rows(void) {
    SpValues rows = {0};
    for (int i = 0; i < (int)sp_machine.program->location_count; i++) {
        size_t arity = sp_machine.program->locations[i].arity;
        if (arity == 0) {
            sp_push_point(&rows, i, NULL, 0);
            continue;
        }
        SpRef points = sp_suspect_points(i);
        for (size_t at = 0; at < points->count; at += arity)
            sp_push_point(&rows, i, ((SpSeq *)points)->items + at, arity);
        sp_release(points);
    }
    return rows;
}

static size_t sp_row_length(const SpValues *rows, size_t at) {
    return sp_machine.program->locations[rows->items[at].as.integer].arity + 2;
}

/* The new value follows the keys. */
static void sp_report_change(SpText *text, int index, const SpValue *keys) {
    const SpLocation *location = &sp_machine.program->locations[index];
    if (location->is_attribute && sp_machine.program->objects->print_change != NULL) {
        sp_machine.program->objects->print_change(text, index, keys, keys[location->arity]);
        return;
    }
    sp_text_put(text, text->length > 0 ? ", " : "");
    sp_report_point(text, location, keys, keys[location->arity]);
}

/* Only rolling back shows the old values plainly, so the step is taken back and made again. */
void sp_report_changes(SpText *text) {
    SpValues rows = sp_suspect_rows();
    sp_machine.chance_before = sp_machine.chance;
    sp_step_roll_back();
    for (size_t at = 0; at < rows.count; at += sp_row_length(&rows, at)) {
        SpCells cells = sp_cells((int)rows.items[at].as.integer);
        const SpValue *keys = &rows.items[at + 1];
        SpValue value = keys[cells.location->arity];
        bool differs = !sp_equal(value, sp_cells_get(&cells, keys));
        /* Equal values may still differ in fields that equality ignores. */
        if (differs || cells.location->arity == 0)
            sp_cells_set(&cells, keys, sp_retain_value(value));
        rows.items[at].tag =
            differs && cells.location->visibility == SP_SHOWN ? SP_INT : SP_UNDEFINED;
    }
    for (size_t at = 0; at < rows.count; at += sp_row_length(&rows, at))
        if (sp_is_defined(rows.items[at]))
            sp_report_change(text, (int)rows.items[at].as.integer, &rows.items[at + 1]);
    sp_values_free(&rows);
}
