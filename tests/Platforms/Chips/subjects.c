// The functions whose cost is measured. They are apart from their caller, so that nothing of them is inlined into it.
#include "turret.h"

int32_t reconstruct(int32_t left, int32_t right) { return turret_reconstruct(left, right); }

int32_t try_reconstruct(int32_t left, int32_t right)
{
    int32_t value;
    return turret_try_reconstruct(left, right, &value) ? value : TURRET_MIN;
}

// What one would write by hand: try each turn of the left pinion, and keep the one that the right encoder fits best.
// It has no division, and neither averages the readings nor clamps the value.
int32_t each_turn(int32_t left, int32_t right)
{
    const int32_t left_period = 77824, right_period = 86016;
    const int32_t reach = TURRET_MAX + 19 * TURRET_MAX_ERROR_0;
    int32_t best = 0, least = right_period;
    int32_t gap = 19 * left - 21 * right - 6 * left_period + 6 * right_period;
    for (int32_t value = 19 * left - 6 * left_period; value <= reach; value += left_period, gap += left_period)
    {
        while (gap > right_period / 2) gap -= right_period;
        int32_t miss = gap < 0 ? -gap : gap;
        if (value >= -reach && miss < least)
        {
            least = miss;
            best = value;
        }
    }

    return best;
}

int32_t truth;

int32_t near(int32_t left, int32_t right) { return turret_reconstruct_near(left, right, truth + 3000, 5000); }

int32_t wide(int32_t left, int32_t right) { return turret_reconstruct_near(left, right, truth, 400000); }

int32_t track(int32_t left, int32_t right)
{
    static turret_tracker tracker;
    static bool has_started;
    if (!has_started) turret_tracker_init(&tracker, 1000);
    has_started = true;
    return turret_tracker_update(&tracker, left, right).value;
}
