// The Cortex-M0 of qemu's micro:bit, which prints and exits by semihosting.
#include "board.h"

enum { WRITE_LETTER = 0x03, EXIT = 0x18, FINISHED = 0x20026, FAILED = 0x20023 };

extern uint32_t data_image[], data_start[], data_end[], bss_end[], stack_top[];

static void host(uint32_t operation, uintptr_t argument)
{
    __asm__ volatile("mov r0, %0; mov r1, %1; bkpt 0xab" : : "r"(operation), "r"(argument) : "r0", "r1", "memory");
}

void board_put(char letter) { host(WRITE_LETTER, (uintptr_t)&letter); }

void reset(void)
{
    const uint32_t *from = data_image;
    for (uint32_t *to = data_start; to < bss_end; to++) *to = to < data_end ? *from++ : 0;
    host(EXIT, run() == 0 ? FINISHED : FAILED);
}

static void fault(void) { host(EXIT, FAILED); }

__attribute__((section(".vectors"), used)) static const struct
{
    uint32_t *stack;
    void (*handlers[3])(void);
} vectors = { stack_top, { reset, fault, fault } };
