// Program.cs in C: it prints digests of the headers' answers.
#include "board.h"
#include "lattice.h"
#include "odometer.h"
#include "readings.h"
#include "real_turret.h"
#include "turret.h"

#define ROWS 500

static uint32_t digest;

static void mix(int64_t answer) { digest = (digest * 31 + (uint32_t)answer) * 31 + (uint32_t)(answer >> 32); }

static void report(const char *name)
{
    put_text(name);
    put_text(": ");
    put_hex(digest);
    put_text("\n");
}

int run(void)
{
    for (int row = 0; row < ROWS; row++)
    {
        bool is_sound = row % 2 == 0;
        int32_t truth = is_sound ? draw(819201) - 409600 : 0;
        int32_t left = is_sound ? encoder(truth, 19, 51) : next();
        int32_t right = is_sound ? encoder(truth, 21, 51) : next();
        mix(turret_reconstruct(left, right));
        mix(turret_decode(left, right).status);
    }

    report("turret");

    for (int row = 0; row < ROWS; row++)
    {
        int32_t r0 = next(), r1 = next(), r2 = next(), value;
        mix(lattice_try_reconstruct(r0, r1, r2, &value));
        mix(value);
    }

    report("lattice");

    for (int row = 0; row < ROWS; row++)
    {
        int32_t r0 = next(), r1 = next();
        int64_t value;
        mix(odometer_try_reconstruct(r0, r1, &value));
        mix(value);
    }

    report("64 bits");

    turret_tracker tracker;
    turret_tracker_init(&tracker, 300);
    for (int32_t row = 0; row < ROWS; row++)
    {
        int32_t truth = 300 * row - 70000;
        int32_t left = encoder(truth, 19, 70), right = encoder(truth, 21, 70);
        mix(turret_reconstruct_near(left, right, truth + 5000, 10000));
        mix(turret_tracker_update(&tracker, left, right).value);
    }

    report("guess and tracker");

    for (int row = 0; row < ROWS; row++)
    {
        int32_t truth = draw(800001) - 400000;
        int32_t left = encoder(truth, 19, 45), right = encoder(truth, 21, 45);
        real_turret_result angle = real_turret_decode((float)left, (float)right);
        mix(fabsf(angle.value - (float)truth / 819200.0f) < 0.0012f);
        mix(angle.status);
    }

    report("reals");
    return 0;
}
