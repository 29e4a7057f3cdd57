// The numbers that Program.cs draws.
#include <stdint.h>

static uint32_t state = 1;

static inline int32_t next(void) { return (int32_t)(state = state * 1664525u + 1013904223u); }

static inline int32_t draw(uint32_t count) { return (int32_t)(((uint32_t)next() >> 8) % count); }

// A 12-bit encoder on a pinion, off by no more than the error. The common period keeps the dividend positive.
static inline int32_t encoder(int32_t value, int32_t teeth, int32_t error)
{
    return ((value + 1634304) / teeth + draw((uint32_t)(2 * error)) - error + 1) & 4095;
}
