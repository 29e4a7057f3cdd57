# Sourced by .ci/platforms. It needs the repository's history.

# binary_runs RELEASE COMMIT: builds a release's program against that release, and runs it on today's library.
binary_runs() {
  local old=$out/release-$1
  rm -rf "$old" && mkdir -p "$old/app"
  git archive "$2" src 'Directory.*' .editorconfig | tar -x -C "$old" || return 1
  cp "tests/Released/$1/Program.cs.txt" "$old/app/Program.cs"
  cat >"$old/app/app.csproj" <<'PROJECT'
<Project Sdk="Microsoft.NET.Sdk">
  <PropertyGroup>
    <OutputType>Exe</OutputType>
    <TargetFramework>net10.0</TargetFramework>
    <Nullable>disable</Nullable>
    <UsesRobustCrt>true</UsesRobustCrt>
    <GenerateDependencyFile>false</GenerateDependencyFile>
  </PropertyGroup>
</Project>
PROJECT
  dotnet build "$old/app" --output "$old/out" --verbosity quiet -p:RunAnalyzers=false >"$old/build.log" || { cat "$old/build.log"; return 1; }
  cp "$out/x64/RobustCrt.Runtime.dll" "$old/out"
  dotnet "$old/out/app.dll" | diff "tests/Released/$1/Program.expected.txt" -
}
