// Calls SUBJECT CALLS times on sound readings and as often on any, and prints the deepest that its stack went.
#include "board.h"
#include "readings.h"

#define PAINT 0xC5C5C5C5u
#define PAINTED_WORDS 256

int32_t SUBJECT(int32_t left, int32_t right);
extern int32_t truth;

// The trace names the function of each instruction, so what runs between two of this one's is one call of the subject.
__attribute__((noipa)) static int32_t timed(int32_t left, int32_t right)
{
    int32_t value = SUBJECT(left, right);
    __asm__ volatile(""); // No tail call.
    return value;
}

int run(void)
{
    // The subject's stack starts below this function's and the two words that timed pushes. Nothing else here goes deeper than that.
    volatile uint32_t *top;
    __asm__ volatile("mov %0, sp" : "=r"(top));
    top -= 2;
    for (int i = 1; i <= PAINTED_WORDS; i++) top[-i] = PAINT;

    int wrong = 0;
    for (int call = 0; call < CALLS; call++)
    {
        truth = 819 * call - 409600;
        int32_t left = encoder(truth, 19, 50), right = encoder(truth, 21, 50);
        int32_t error = timed(left, right) - truth;
        wrong += error < -21 * 51 || error > 21 * 51;
    }

    for (int call = 0; call < CALLS; call++)
    {
        // The hand-written loop takes only readings of 12 bits.
        int32_t mask = ANY_NUMBER && call % 2 ? -1 : 4095;
        int32_t left = next() >> 8, right = next() >> 8;
        timed(left & mask, right & mask);
    }

    uint32_t words = PAINTED_WORDS;
    while (words > 0 && top[-(int)words] == PAINT) words--;
    put_hex(4 * words);
    return wrong;
}
