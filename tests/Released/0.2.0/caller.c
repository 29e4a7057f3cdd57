// A caller written against the headers of 0.2.0, which commands.txt generates. It uses every name in them, and must
// build without a warning and print caller.expected.txt under every later release. Never edit it to fit.
#include <stdio.h>
#include "turret.h"
#include "scanner.h"
#include "pulses.h"
#include "blind.h"
#include "unit.h"

static void integers(void)
{
    int32_t position;
    bool fits = turret_try_reconstruct(1177, 656, &position);
    turret_result result = turret_decode(1222, 611);
    turret_status status = result.status;
    printf("%d %ld %ld %ld\n", fits, (long)position, (long)turret_reconstruct(1167, 666), (long)result.value);
    printf("%d %d %d %d %d\n", status == TURRET_OK, TURRET_OK, TURRET_INCONSISTENT, TURRET_INVALID_INPUT, TURRET_RECOVERED);
    printf("%ld %ld %ld %.1f %ld %d\n", (long)TURRET_MIN, (long)TURRET_MAX, (long)TURRET_PERIOD, (double)TURRET_ERROR_BOUND,
        (long)TURRET_MAX_ERROR_1, TURRET_FOLDS);
    printf("%ld %ld\n", (long)turret_reconstruct_near(1222, 611, 100000, 500), (long)turret_reconstruct_near(1177, 656, 0, 0));

    turret_tracker tracker;
    turret_tracker_init(&tracker, 100);
    turret_tracker_update(&tracker, 1177, 656);
    turret_tracked tracked = turret_tracker_update(&tracker, 1222, 611);
    int32_t margin = tracked.margin;
    printf("%ld %d %d\n", (long)tracked.value, margin > 0, TURRET_HISTORIES);
    printf("%ld ", (long)turret_tracker_update_near(&tracker, 1167, 666, 100000, 500).value);
    printf("%ld ", (long)turret_tracker_latest(&tracker).value);
    turret_tracker_reset(&tracker);
    printf("%ld\n", (long)turret_tracker_latest(&tracker).margin);
}

static void reals(void)
{
    scanner_result result = scanner_decode(0.5f, 0, 0.75f);
    printf("%.3f %d %.2f %d\n", (double)result.value, (int)result.status, (double)result.residual, (int)scanner_decode(NAN, 0, 0).status);
    printf("%.0f %.0f %.4f\n", (double)SCANNER_MIN, (double)SCANNER_MAX, (double)SCANNER_ERROR_BOUND_2);
    printf("%.3f\n", (double)scanner_reconstruct_near(0.5f, 0, 0.75f, 0.25f, 0.001f));

    scanner_tracker tracker;
    scanner_tracker_init(&tracker, 0.001f);
    scanner_tracker_update(&tracker, 0.5f, 0, 0.75f);
    printf("%.3f\n", (double)scanner_tracker_update(&tracker, NAN, NAN, NAN).value);
}

static void extras(void)
{
    int32_t range;
    pulses_result wild = pulses_decode(50, 7, 70, 10, 0);
    bool fits = pulses_try_reconstruct(0, 40, 70, 10, 1, &range);
    printf("%ld %d %lu %d %ld %ld\n", (long)wild.value, (int)wild.status, (unsigned long)wild.ignored, fits, (long)range,
        (long)pulses_reconstruct(50, 40, 0, 0, 12));
    blind_result gap = blind_decode(NAN, 8.75f, 6.75f, 4.75f);
    printf("%.2f %d %lu\n", (double)gap.value, gap.status == BLIND_RECOVERED, (unsigned long)gap.ignored);
    printf("%.3f\n", (double)unit_reconstruct(unit_correct_0(1000), unit_correct_1(2000)));
}

int main(void)
{
    integers();
    reals();
    extras();
    return 0;
}
