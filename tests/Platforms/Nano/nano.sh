# Sourced by .ci/platforms. It installs the packed package from packages.config, as NuGet does for projects that have one.

nano=$out/nano
nano_sources=$PWD/tests/Platforms/Nano

# install_packages CONFIG: runs NuGet's own command line, on what the SDK has already downloaded.
install_packages() {
  local cache tool
  cache=$(dotnet msbuild "$nano_sources/Usual.csproj" -getProperty:NuGetPackageRoot "-p:ArtifactsPath=$out/build")
  tool=$cache/nuget.commandline/8.0.0/tools/NuGet.exe
  mono "$tool" install "$1" -OutputDirectory "$nano/packages" -Source "$nano/feed" -Source "$cache" -NoHttpCache -DirectDownload -Verbosity quiet
}

prepare_nano() {
  rm -rf "$nano"
  publish nano-usual "$nano_sources/Usual.csproj"
  dotnet pack src/RobustCrt.Runtime --artifacts-path "$out/build" --output "$nano/feed" --verbosity quiet -warnaserror
  cp -r samples/NanoTurret "$nano/sample"
  mkdir "$nano/spread"
  cp "$nano_sources"/*.cs samples/NanoTurret/{NanoTurret.nfproj,packages.config} "$nano/spread"
  install_packages samples/NanoTurret/packages.config
}

# build_and_run FOLDER: builds against nanoFramework's core library with no warning, and runs that very assembly on Mono's.
build_and_run() {
  dotnet msbuild "$nano/$1/NanoTurret.nfproj" "-p:NanoFrameworkProjectSystemPath=$nano_sources/ProjectSystem/" \
    -verbosity:quiet -nologo -warnaserror >&2 || return 1
  rm "$nano/$1/bin/mscorlib.dll"
  mono "$nano/$1/bin/NanoTurret.exe"
}

# 45 teeth are 184,320 counts, and the two opposite errors nearly cancel.
nano_sample_finds_the_turret() {
  build_and_run sample >"$nano/sample.txt" && grep -Eq '^At tooth 45 the position is 184[23][0-9]{2}\.$' "$nano/sample.txt"
}

nano_agrees() {
  build_and_run spread >"$nano/answers.txt" || return 1
  dotnet "$out/nano-usual/Usual.dll" | diff - "$nano/answers.txt" && ! grep WRONG "$nano/answers.txt"
}

# A generic type has a backtick in its name, and a generic method's parameters start with two exclamation marks.
nano_code_is_plain() {
  ikdasm "$nano/spread/bin/NanoTurret.exe" >"$nano/spread.il" && grep -q 'FindFolds' "$nano/spread.il" || return 1
  [ "$(grep '^\.assembly extern' "$nano/spread.il")" = '.assembly extern mscorlib' ] || return 1
  ! grep -E '`[0-9]|!!|: +(box|unbox|constrained)\b|\.cctor|System\.Math' "$nano/spread.il"
}

framework_project_gets_the_generator() {
  cp -r tests/Platforms/Classic "$nano/classic"
  install_packages "$nano/classic/packages.config" || return 1
  dotnet msbuild "$nano/classic/Classic.csproj" -verbosity:quiet -nologo -warnaserror || return 1
  [ "$(mono "$nano/classic/bin/Classic.exe")" = "123457 123457" ]
}
