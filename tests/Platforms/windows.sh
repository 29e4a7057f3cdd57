# Sourced by .ci/platforms: what the tool does differently on Windows. Each test runs in a new folder that has log.csv.

windows_tests=(decodes_a_log writes_to_NUL keeps_hard_links refuses_another_case stops_when_its_reader_does calibrates_and_simulates)

# With write-xor-execute, the runtime crashes under wine 8 as it frees any dynamic method, in any program.
export WINEPREFIX=$out/wine WINEDEBUG=-all

tool() { DOTNET_EnableWriteXorExecute=0 timeout 120 wine "$out/windows/RobustCrt.Cli.exe" "$@"; }

under_wine() (
  [ -d "$WINEPREFIX" ] || wineboot --init >/dev/null 2>&1
  root=$PWD
  rm -rf "$out/folder" && mkdir "$out/folder" && cd "$out/folder" || exit 1
  printf 'a,b\n154,134\n' >log.csv
  "$1" >output.txt 2>&1 || { cat output.txt; exit 1; }
)

decodes_a_log() { tool decode log.csv --moduli 180 220 | grep '^154,134,1234,Ok,0'; }

writes_to_NUL() { tool decode log.csv --moduli 180 220 -o NUL && [ "$(ls -A)" = "$(printf 'log.csv\noutput.txt')" ]; }

keeps_hard_links() { ln log.csv twin.csv && tool decode log.csv --moduli 180 220 -o log.csv && grep 1234,Ok twin.csv; }

refuses_another_case() {
  ln log.csv twin.csv
  for call in "calibrate log.csv -o LOG.csv" "decode log.csv --report LOG.CSV" "decode log.csv --report twin.csv"; do
    # shellcheck disable=SC2086
    { tool $call --moduli 180 220 2>&1 || true; } | grep 'would be overwritten' || return 1
  done
}

stops_when_its_reader_does() {
  yes 154,134 | tool decode --moduli 180 220 | head -1
  [ "${PIPESTATUS[1]}" = 141 ]
}

calibrates_and_simulates() {
  cp "$root/samples/Turret/raw.csv" .
  tool calibrate raw.csv --periods 19/200 21/200 --min -0.5 --max 0.5 --full-scale 4096 --columns left right -o unit.json &&
    grep '"Direction": -1' unit.json && tool simulate --moduli 560 480 210
}
