#include "compiler/sema/disco/system.h"
void print_system_interface(Arena *arena, SpText *text, const World *world) {
    (void)arena;
    (void)text;
    (void)world;
}
void print_flat_system(Arena *arena, SpText *text, const World *world) {
    (void)arena;
    (void)text;
    (void)world;
}
