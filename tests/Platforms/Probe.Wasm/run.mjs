// Runs the probe's WebAssembly build. The argument is the path of its dotnet.js.
const { dotnet } = await import(process.argv[2]);
process.exit(await dotnet.run());
