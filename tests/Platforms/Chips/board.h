// What a test program needs of its chip.
#include <stdint.h>

int run(void);
void board_put(char letter);

static inline void put_text(const char *text)
{
    while (*text) board_put(*text++);
}

static inline void put_hex(uint32_t number)
{
    for (int shift = 28; shift >= 0; shift -= 4) board_put("0123456789abcdef"[number >> shift & 15]);
}
