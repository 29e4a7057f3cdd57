# shellcheck shell=bash
# The microcontroller legs of .ci/platforms, which sets $out. They compile the headers that building Chips.csproj writes.
chips=tests/Platforms/Chips
strict=(-std=c99 -Os -Wall -Wextra -Wconversion -pedantic -Werror -I "$out/headers" -ffunction-sections -fdata-sections "-Wl,--gc-sections")

# A wrong program could spin for ever.
patience=60

arm_gcc() {
  arm-none-eabi-gcc -mcpu=cortex-m0 -mthumb "${strict[@]}" -nostartfiles -T $chips/cortex-m0.ld "$@" -lm
}

# on_cortex_m0 PROGRAM OPTION...: what it prints goes to PROGRAM.txt.
on_cortex_m0() {
  timeout $patience qemu-system-arm -machine microbit -display none -monitor none -serial none \
    -chardev "file,id=host,path=$1.txt" -semihosting-config enable=on,chardev=host -kernel "$@"
}

cortex_m0_agrees() {
  arm_gcc $chips/probe.c $chips/cortex-m0.c -o "$out/m0.elf" && on_cortex_m0 "$out/m0.elf" && diff "$out/chips.txt" "$out/m0.elf.txt"
}

# simavr shows the serial port in colour, with a dot for each line end.
avr_agrees() {
  avr-gcc -mmcu=atmega2560 "${strict[@]}" $chips/probe.c $chips/avr.c -o "$out/avr.elf" -lm &&
    timeout $patience simavr --mcu atmega2560 --freq 16000000 "$out/avr.elf" 2>&1 |
    sed 's/\x1b\[[0-9]*m//g' | grep -Eo '^.*: [0-9a-f]{8}' | diff "$out/chips.txt" -
}

# measure FUNCTION CALLS ANY_NUMBER: prints the cost of one of subjects.c, and sets $flash, $stack and $usual.
measure() {
  local program=$out/$1.elf worst

  # Alone in a program, with the library routines that it calls. None of them may be for floating point.
  arm_gcc $chips/subjects.c "-Wl,--entry=$1" -o "$program" || return 1
  flash=$(arm-none-eabi-size "$program" | awk 'NR == 2 { print $1 + $2 }')
  if arm-none-eabi-nm "$program" | grep -E '__aeabi_(c?[fd]|u?[il]2[fd])'; then return 1; fi

  # With one instruction to a block, qemu's trace has a line for each instruction that is run.
  local step=(-singlestep)
  if qemu-system-arm -help | grep -c one-insn-per-tb >/dev/null; then step=(-accel "tcg,one-insn-per-tb=on"); fi
  arm_gcc $chips/{measure,subjects,cortex-m0}.c "-DSUBJECT=$1" "-DCALLS=$2" "-DANY_NUMBER=$3" -o "$program" &&
    on_cortex_m0 "$program" "${step[@]}" -d exec,nochain -D /dev/stdout |
    awk -v subject="$1" '$NF == subject { inside = 1 } inside && $NF == "timed" { print count; count = inside = 0 } inside { count++ }' \
      >"$out/counts.txt" || return 1
  [ "$(wc -l <"$out/counts.txt")" = $((2 * $2)) ] || return 1

  usual=$(head -n "$2" "$out/counts.txt" | sort -n | sed -n "$(($2 / 2))p")
  worst=$(sort -n "$out/counts.txt" | tail -n 1)
  stack=$((16#$(cat "$program.txt")))
  echo "        $1: $flash bytes of flash, $stack of stack, $usual instructions as a median and $worst at most"
}

cortex_m0_fits() {
  local flash stack usual
  measure each_turn 1000 0 && measure try_reconstruct 1000 1 && measure wide 20 1 &&
    measure near 200 1 && [ "$usual" -lt 2500 ] && measure track 200 1 && [ "$usual" -lt 2500 ] && measure reconstruct 1000 1 &&
    [ "$flash" -lt 2000 ] && [ "$stack" -lt 128 ] && [ "$usual" -lt 150 ]
}
