// A caller written against the headers of 0.3.0, which commands.txt generates. It uses every name that this release added,
// and must build without a warning and print caller.expected.txt under every later one. Never edit it to fit.
#include <stdio.h>
#include "turret.h"
#include "scanner.h"
#include "unit.h"
#include "counts.h"
#include "disc.h"

static void trackers(void)
{
    turret_tracker axis;
    turret_tracker_init(&axis, 100);
    turret_tracked whole = turret_tracker_update(&axis, 1177, 656);
    bool elapsed = turret_tracker_elapse(&axis, 2);
    turret_tracked single = turret_tracker_update_one(&axis, 0, 1180);
    printf("%d %d %d %ld %d\n", whole.status == TURRET_OK, elapsed, turret_tracker_elapse(&axis, -1), (long)single.value, single.status == TURRET_RECOVERED);

    scanner_tracker beam;
    scanner_tracker_init(&beam, 0.001f);
    scanner_tracker_update(&beam, 0.5f, 0.0f, 0.75f);
    scanner_tracker_elapse(&beam, 0.5f);
    scanner_tracked next = scanner_tracker_update_one(&beam, 1, 0.032f);
    printf("%.4f %d\n", (double)next.value, next.status == SCANNER_RECOVERED);
}

static void raw_readings(void)
{
    unit_result result = unit_decode_raw(3587, 1860);
    printf("%.3f %.3f %d\n", (double)unit_reconstruct_raw(3587, 1860), (double)result.value, unit_try_reconstruct_raw(3587, 1860, &result.value));
    printf("%.3f %.0f\n", (double)unit_reconstruct_near_raw(3587, 1860, 0.25f, 0.01f), (double)unit_correct_0(3587));

    unit_tracker tracker;
    unit_tracker_init(&tracker, 0.002f);
    printf("%.3f ", (double)unit_tracker_update_raw(&tracker, 3587, 1860).value);
    printf("%.3f ", (double)unit_tracker_update_near_raw(&tracker, 3587, 1860, 0.25f, 0.01f).value);
    printf("%.3f\n", (double)unit_tracker_update_one_raw(&tracker, 0, 3630).value);

    printf("%ld %ld\n", (long)counts_reconstruct_raw(3587, 1860), (long)counts_correct_1(1860));
    printf("%.4f\n", (double)disc_reconstruct_raw(0.252f, 0.752f));
}

int main(void)
{
    trackers();
    raw_readings();
    return 0;
}
