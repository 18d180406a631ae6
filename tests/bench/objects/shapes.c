/* shapes.spec by hand, with a table of functions for each class. */
#include "../job.h"

typedef struct Shape Shape;

typedef struct {
    void (*grow)(Shape *shape);
    int64_t (*area)(const Shape *shape);
} Methods;

struct Shape {
    const Methods *methods;
    int64_t size, other;
};

static void grow_shape(Shape *shape) {
    shape->size = (shape->size + 1) % 100;
}

static void grow_oblong(Shape *shape) {
    grow_shape(shape);
    shape->other = (shape->other + 2) % 100;
}

static int64_t shape_area(const Shape *shape) {
    return shape->size * shape->size;
}

static int64_t oblong_area(const Shape *shape) {
    return shape->size * shape->other;
}

static int64_t triangle_area(const Shape *shape) {
    return shape->size * shape->other / 2;
}

static const Methods classes[] = {
    {grow_shape, shape_area}, {grow_oblong, oblong_area}, {grow_shape, triangle_area}};

static int64_t run(int64_t operations) {
    static Shape *shapes[1000];
    static int64_t seed = 1, sum;
    for (int i = 0; i < 1000 && shapes[i] == NULL; i++) {
        shapes[i] = need(malloc(sizeof **shapes));
        *shapes[i] = (Shape){&classes[i % 3], i % 100, i % 100 + i % 3};
    }
    for (int64_t done = 0; done < operations; done++) {
        Shape *shape = shapes[seed / 256 % 1000];
        sum += shape->methods->area(shape);
        shape->methods->grow(shape);
        seed = next_seed(seed);
    }
    return sum;
}
