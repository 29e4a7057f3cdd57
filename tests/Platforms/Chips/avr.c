// An ATmega2560 under simavr, which shows what the first serial port sends, and stops at a sleep that nothing can end.
#include "board.h"
#include <avr/interrupt.h>
#include <avr/io.h>
#include <avr/sleep.h>

void board_put(char letter)
{
    loop_until_bit_is_set(UCSR0A, UDRE0);
    UDR0 = (uint8_t)letter;
}

int main(void)
{
    UCSR0B = 1 << TXEN0;
    run();
    cli();
    sleep_cpu();
    return 0;
}
