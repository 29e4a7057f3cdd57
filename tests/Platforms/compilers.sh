# Sourced by .ci/platforms.

# compiled_by VERSION HOST: builds the probe with the compiler of that Microsoft.Net.Compilers.Toolset, and runs it.
compiled_by() {
  local name=roslyn-$1 csc
  dotnet restore tests/Platforms/Compilers.proj --verbosity quiet --artifacts-path "$out/build" >&2 || return 1
  csc=$(dotnet msbuild tests/Platforms/Compilers.proj -getProperty:NuGetPackageRoot "-p:ArtifactsPath=$out/build")
  csc=$csc/microsoft.net.compilers.toolset/$1/tasks

  local run=(mono "$csc/net472/csc.exe")
  [ "$2" = net472 ] || run=(dotnet --roll-forward Major "$csc/net6.0/bincore/csc.dll")

  # The same program as on Mono, from the libraries that its leg has built.
  rm -rf "${out:?}/$name" && cp -r "$out/mono" "$out/$name"
  "${run[@]}" -nologo -noconfig -nostdlib -warnaserror -checked -langversion:7.3 -target:library "-out:$out/$name/Probe.Library.dll" \
    "-analyzer:$out/build/bin/RobustCrt.Generators/release/RobustCrt.Generators.dll" "-reference:$out/mono/RobustCrt.Runtime.dll" \
    "-reference:${csc%/microsoft.net.*}/netstandard.library/2.0.3/build/netstandard2.0/ref/netstandard.dll" \
    tests/Platforms/Probe.Library/*.cs >&2 && mono "$out/$name/Probe.exe"
}
