#include "compiler/draw/rows.h"

typedef struct {
    Arena *arena;
    Band *bands;
    Arrows *arrows; /* by id: those of the parent that meet the box, or something within it */
} Placer;

Course course_of(const Band *bands, const Box *home, const Arrow *arrow) {
    const Box *source = box_toward(home, arrow->from), *target = box_toward(home, arrow->to);
    return bands[source->id].order > bands[target->id].order
               ? (Course){arrow->to, arrow->from, target, source}
               : (Course){arrow->from, arrow->to, source, target};
}

static bool is_detour(Course course) {
    return course.upper_sibling == course.lower_sibling;
}

static void reach(const Placer *p, Boxes *reached, Box *box) {
    if (p->bands[box->id].order != 0)
        return;
    PUSH(p->arena, *reached, box);
    p->bands[box->id].order = reached->count;
}

/* Breadth first from the default, so that most arcs lead downwards. */
static Boxes order_children(const Placer *p, const Box *parent) {
    Boxes reached = {0};
    EACH (i, parent->children)
        if (parent->children.items[i]->kind == BOX_START)
            reach(p, &reached, parent->children.items[i]);
    for (size_t done = 0, next = 0; done < parent->children.count; done++) {
        while (done == reached.count)
            reach(p, &reached, parent->children.items[next++]);
        Arrows arrows = p->arrows[reached.items[done]->id];
        EACH (i, arrows)
            reach(p, &reached, box_toward(parent, arrows.items[i]->to));
    }
    return reached;
}

/* Graphviz leaves little room above and below a cluster, so an empty row is added there. */
static int clearance(const Box *box) {
    return box->children.count > 0;
}

int label_row(const Band *bands, Course course) {
    return bands[course.lower_sibling->id].top - clearance(course.lower_sibling) - 1;
}

static int first_free_row(const Placer *p, const Box *box) {
    int row = 0;
    EACH (i, p->arrows[box->id]) {
        Course course = course_of(p->bands, box->parent, p->arrows[box->id].items[i]);
        Band upper = p->bands[course.upper_sibling->id];
        int free =
            (is_detour(course) ? 0 : upper.offset + upper.rows + clearance(course.upper_sibling)) +
            (course.upper->kind != BOX_START) + clearance(box);
        row = course.lower_sibling == box && free > row ? free : row;
    }
    return row;
}

static void mark_pierced(const Placer *p, const Box *home, const Box *end) {
    for (const Box *box = end->parent; box != home; box = box->parent)
        p->bands[box->id].is_pierced = true;
}

static void place_children(const Placer *p, const Box *parent) {
    EACH (i, parent->children)
        place_children(p, parent->children.items[i]);
    EACH (i, parent->arrows) {
        Arrow *arrow = parent->arrows.items[i];
        PUSH(p->arena, p->arrows[box_toward(parent, arrow->from)->id], arrow);
        PUSH(p->arena, p->arrows[box_toward(parent, arrow->to)->id], arrow);
    }
    Boxes children = order_children(p, parent);
    EACH (i, parent->arrows) {
        Course course = course_of(p->bands, parent, parent->arrows.items[i]);
        mark_pierced(p, parent, course.lower);
        mark_pierced(p, parent, is_detour(course) ? course.upper : course.lower);
    }
    int rows = 1;
    EACH (i, children) {
        Band *band = &p->bands[children.items[i]->id];
        band->offset = first_free_row(p, children.items[i]);
        rows = band->offset + band->rows > rows ? band->offset + band->rows : rows;
    }
    p->bands[parent->id].rows = rows;
}

const Band *place_in_rows(const Diagram *diagram) {
    size_t count = diagram->boxes.count + 1;
    Placer p = {diagram->arena, NEW_ARRAY(diagram->arena, Band, count),
                NEW_ARRAY(diagram->arena, Arrows, count)};
    place_children(&p, &diagram->page);
    EACH (i, diagram->boxes) {
        const Box *box = diagram->boxes.items[i];
        p.bands[box->id].top = p.bands[box->parent->id].top + p.bands[box->id].offset;
    }
    return p.bands;
}
