/* Drives the firmware of pump.spec. */
#define Pump_TRACE 1
#include "pump.h"

#include "check.h"

static uint32_t choice, offered;

uint32_t Pump_ext_choose(Pump *m, uint32_t count) {
    (void)m;
    offered = count;
    return choice;
}

static int has_levels(const Pump *m, int first, int second, int third) {
    return m->v_level[0] == first && m->v_level[1] == second && m->v_level[2] == third;
}

int main(void) {
    static Pump pump, other;
    int64_t number = 0;
    int32_t mode;
    double share;
    OK(Pump_init(&pump));
    OK(Pump_init(&other));
    CHECK(Pump_share(&pump, 1, &share) == Pump_no_result);
    CHECK(Pump_fill(&pump, 2, 50, &number) == Pump_no_result && has_levels(&pump, 0, 50, 0));
    OK(Pump_calibrate(&pump, -3));
    CHECK(Pump_fill(&pump, 2, 10, &number) == Pump_assertion_failed);
    CHECK(has_levels(&pump, 0, 50, 0) && pump.v_last[Pump_k_filling][false] == -1);
    CHECK(Pump_fill(&pump, 4, 10, NULL) == Pump_range_error);
    CHECK(Pump_fill(&pump, 1, 20, NULL) == Pump_range_error);
    OK(Pump_fill(&pump, 1, 10, &number));
    CHECK(number == 7);
    OK(Pump_rotate(&pump));
    CHECK(has_levels(&pump, 50, 0, 10) && has_levels(&other, 0, 0, 0));
    OK(Pump_share(&pump, 3, &share));
    CHECK(share == 0.2);
    CHECK(Pump_funnel(&pump) == Pump_inconsistent_updates && has_levels(&pump, 50, 0, 10));
    CHECK(Pump_scaled(&pump, INT64_MAX, &number) == Pump_arithmetic_error);
    choice = 2;
    CHECK(Pump_drain(&pump) == Pump_range_error && offered == 2);
    choice = 1;
    OK(Pump_drain(&pump));
    OK(Pump_now(&pump, &mode));
    CHECK(has_levels(&pump, 50, 0, 0) && mode == Pump_k_draining);
    puts(Pump_status_name(Pump_fill(&pump, 1, 10, NULL)));
    return 0;
}
