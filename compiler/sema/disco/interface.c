/* A system's classes and visible actions, one a line. */
#include "compiler/sema/disco/system.h"

static void print_class(Arena *arena, SpText *text, const System *system, const Feature *root) {
    size_t count = 0;
    sp_text_put(text, "class");
    EACH (i, root->children) {
        const Feature *child = root->children.items[i];
        if (child->is_parameter && sees(system, child))
            sp_text_format(text, "%s%s: %s", count++ == 0 ? " (" : "; ", child->word.name,
                           type_name_in(arena, system, child->symbol->result));
    }
    sp_text_put(text, count > 0 ? ")" : "");
}

static void print_action(Arena *arena, SpText *text, const System *system, const Action *action) {
    Variables parameters = action_formals(arena, action, true, false);
    Variables roles = action_formals(arena, action, false, true);
    sp_text_put(text, "action");
    EACH (i, parameters)
        sp_text_format(text, "%s%s: %s", i == 0 ? " (" : "; ", parameters.items[i]->word.name,
                       type_name_in(arena, system, parameters.items[i]->type));
    sp_text_put(text, parameters.count > 0 ? ")" : "");
    EACH (i, roles)
        sp_text_format(text, "%s%s%s: %s", i == 0 ? " by " : "; ",
                       is_fair_role(action, roles.items[i]) ? "*" : "", roles.items[i]->word.name,
                       type_name_in(arena, system, roles.items[i]->type));
}

void print_system_interface(Arena *arena, SpText *text, const World *world) {
    const System *system = world->system;
    DiscoClasses classes = classes_of(arena, system);
    EACH (i, classes) {
        sp_text_format(text, "%s.%s: ", system->unit->name.name, name_in(system, classes.items[i]));
        print_class(arena, text, system, classes.items[i]->root);
        sp_text_put(text, "\n");
    }
    EACH (i, system->actions) {
        const Action *action = system->actions.items[i];
        if (!action->is_visible)
            continue;
        sp_text_format(text, "%s.%s: ", system->unit->name.name, action->word.name);
        print_action(arena, text, system, action);
        sp_text_put(text, "\n");
    }
}
