# Sourced by .ci/platforms.

# compiled_by HOST: builds the probe with the oldest Roslyn, or with the net472 compiler that Visual Studio runs, and runs it.
compiled_by() {
  local name=roslyn-$1 project=tests/Platforms/Roslyn packages version
  dotnet build $project --verbosity quiet --artifacts-path "$out/build" --output "$out/roslyn" >&2 || return 1
  packages=$(dotnet msbuild $project -getProperty:NuGetPackageRoot "-p:ArtifactsPath=$out/build")
  version=$(dotnet msbuild $project -getProperty:RoslynForTests "-p:ArtifactsPath=$out/build")

  local run=(mono "$packages/microsoft.net.compilers.toolset/$version/tasks/net472/csc.exe")
  [ "$1" = net472 ] || run=(dotnet "$out/roslyn/Roslyn.dll")

  # The same program as on Mono, from the libraries that its leg has built.
  rm -rf "${out:?}/$name" && cp -r "$out/mono" "$out/$name"
  "${run[@]}" -nologo -noconfig -nostdlib -warnaserror -checked -langversion:7.3 -target:library "-out:$out/$name/Probe.Library.dll" \
    "-analyzer:$out/build/bin/RobustCrt.Generators/release/RobustCrt.Generators.dll" "-reference:$out/mono/RobustCrt.Runtime.dll" \
    "-reference:$packages/netstandard.library/2.0.3/build/netstandard2.0/ref/netstandard.dll" \
    tests/Platforms/Probe.Library/*.cs >&2 && mono "$out/$name/Probe.exe"
}
