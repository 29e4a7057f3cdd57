using System.Runtime.Versioning;

namespace RobustCrt.Tests.Tool;

/// <summary>The tool as a process among links, pipes and signals. Each script waits for events, and only a hang meets its time limit.</summary>
[UnsupportedOSPlatform("windows")]
public sealed class ShellTests : IDisposable
{
    private const string Decoded = "a,b,value,status,residual\n154,134,1234,Ok,0\n";

    private readonly Scratch _scratch = new();

    public ShellTests()
    {
        _scratch.Write("log.csv", "a,b\n154,134\n");
        _scratch.Variables["TOOL"] = typeof(Cli.Tool).Assembly.Location;
    }

    [LinuxTheory]
    [InlineData(
        "mkdir -p real/run; ln -s real/run cur; ln -s ../latest.csv real/run/out.csv; echo mine >latest.csv",
        "cur/out.csv",
        "cat latest.csv real/latest.csv",
        "mine\n"
    )]
    [InlineData("mkdir -p real/run; ln -s real/run cur; echo mine >out.csv", "cur/../out.csv", "cat out.csv real/out.csv", "mine\n")]
    [InlineData("mkfifo pipe; cat pipe >got &", "pipe", "wait; stat -c %F pipe; cat got", "fifo\n")]
    [InlineData("echo mine >file; exec 3>>file", "/dev/fd/3", "cat file", "mine\n")]
    [InlineData("seq 1000 >file; ln file twin", "file", "cat twin", "")]
    [InlineData("touch file; chmod 640 file", "file", "stat -c %a file; cat file", "640\n")]
    public void OutputGoesWhereTheShellWouldPutIt(string before, string output, string after, string first) =>
        Assert.Equal(first + Decoded, Shell($"{before}\n decode log.csv -o {output} >/dev/null\n {after}"));

    [LinuxFact]
    public void StandardOutputIsAppendedTo() =>
        Assert.StartsWith("mine\n" + Decoded + "1 row", Shell("echo mine >file; decode log.csv -o /dev/stdout >>file; cat file"));

    [LinuxFact]
    public void AReadOnlyFileIsRefused() =>
        Assert.Equal(
            "robustcrt: Cannot write 'file': it is read-only.\nmine\n",
            Shell("echo mine >file; chmod 444 file; decode log.csv -o file 2>&1; cat file")
        );

    [LinuxFact(NeedsRoot = true)]
    public void AnotherOwnersFileKeepsItsOwnerAndADeviceStaysOne()
    {
        const string Script = """
            touch file; chown 4321:1234 file; decode log.csv -o file >/dev/null; stat -c %u:%g file
            mknod sink c 1 3; decode log.csv -o sink >/dev/null 2>&1; stat -c %F sink
            """;
        Assert.Equal("4321:1234\ncharacter special file\n", Shell(Script));
    }

    [LinuxTheory]
    [InlineData("TERM", 143)]
    [InlineData("INT", 130)]
    public void OneSignalOnAQuietPipeEndsItAndLeavesNoFile(string signal, int code)
    {
        string script = $"""
            set -m; mkdir out; echo mine >out/file; mkfifo pipe
            env --default-signal=INT dotnet "$TOOL" decode --moduli 180 220 -o out/file <pipe &
            exec 3>pipe; cat log.csv >&3
            until [ "$(ls -A out | wc -l)" = 2 ]; do sleep 0.05; done
            kill -{signal} $!; wait $!; echo $?; ls -A out; cat out/file
            """;
        Assert.Equal($"{code}\nfile\nmine\n", Shell(script));
    }

    [LinuxFact]
    public void EachRowOfALivePipeComesOutBeforeTheNextGoesIn()
    {
        const string Script = """
            mkfifo in out; decode <in >out 2>/dev/null &
            exec 3>in 4<out; cat log.csv >&3; read -r row <&4; read -r row <&4; echo "$row"
            echo 155,135 >&3; read -r row <&4; echo "$row"
            """;
        Assert.Equal("154,134,1234,Ok,0\n155,135,1235,Ok,0\n", Shell(Script));
    }

    /// <summary>A stop and a continue cut a write short once the pipe is full, which it is by the time that a byte can be read.</summary>
    [LinuxTheory]
    [InlineData("-o /dev/stdout")]
    [InlineData("-o out")]
    [InlineData("")]
    [Trait(Effort.Length, Effort.Lengthy)]
    public void NoRowIsLostWhenAWriteIsCutShort(string output)
    {
        string script = $"""
            yes 154,134 | head -50000 >long.csv; mkfifo out
            dotnet "$TOOL" decode long.csv --moduli 180 220 {output} 2>/dev/null >out &
            exec 3<out
            for pause in 1 2 3 4 5; do head -c 5400 <&3 >>got; sleep 0.1; kill -STOP $!; sleep 0.1; kill -CONT $!; done
            cat <&3 >>got; grep -c '^154,134,1234,Ok,0$' got
            """;
        Assert.Equal("50000\n", Shell(script));
    }

    [LinuxFact]
    public void ANonBlockingPipeIsWaitedFor() =>
        Assert.Equal(
            "50000\n",
            Shell(
                "yes 154,134 | head -50000 >long.csv; { dd oflag=nonblock count=0 status=none; decode long.csv; } | { read -r row; sleep 0.5; echo \"$row\"; cat; } | grep -c Ok"
            )
        );

    [LinuxTheory]
    [InlineData("-o out/file")]
    [InlineData("-o /dev/stdout >plain")]
    [InlineData(">plain")]
    public void AFileSizeLimitFailsTheRun(string output)
    {
        // The runtime maps its code through a file, which the limit would stop.
        _scratch.Variables["DOTNET_EnableWriteXorExecute"] = "0";
        string script = $"""
            yes 154,134 | head -1000 >long.csv; mkdir out; echo mine >out/file
            (ulimit -f 8; decode long.csv {output} 2>error); echo $?; grep -o 'File too large' error; ls -A out; cat out/file
            """;
        Assert.Equal("1\nFile too large\nfile\nmine\n", Shell(script));
    }

    [LinuxTheory]
    [InlineData("calibrate log.csv -o twin")]
    [InlineData("decode log.csv --report twin")]
    [InlineData("calibrate -o log.csv <log.csv")]
    public void TheLogIsNotOverwrittenUnderAnotherName(string call) =>
        Assert.EndsWith(
            "would be overwritten. Choose another file.\na,b\n154,134\n",
            Shell($"ln log.csv twin; dotnet \"$TOOL\" {call} --moduli 180 220 2>&1; cat log.csv")
        );

    [LinuxFact]
    public void ACopyOfTheLogIsAnotherFile() =>
        Assert.StartsWith("<!doctype", Shell("cp -p log.csv copy; decode log.csv --report copy >/dev/null; cat copy"));

    [LinuxFact]
    public void ItEndsWhenItsReaderDoes() => Assert.Equal("154,134,1234,Ok,0\n", Shell("yes 154,134 | decode | head -1"));

    [LinuxTheory]
    [InlineData("--help")]
    [InlineData("decode --help")]
    [InlineData("--version")]
    public void HelpEndsSilentlyWhenItsReaderHasGone(string call) =>
        Assert.Equal("141\n", Shell($"exec 3> >(true); wait $!; dotnet \"$TOOL\" {call} 2>&1 >&3; echo $?"));

    [LinuxFact]
    public void RunningOutOfMemoryTakesOneLine()
    {
        File.WriteAllBytes(_scratch["big.npy"], MadeUpImages.Npy("3000, 3000", new byte[3000 * 3000]));
        string output = Shell("""DOTNET_GCHeapHardLimit=0x3000000 dotnet "$TOOL" unwrap big.npy big.npy --periods 30 40 2>&1; echo $?""");
        Assert.Matches("^robustcrt: There is not enough memory[^\n]*\n1\n$", output);
    }

    [LinuxFact]
    public void TheFileMayFollowAList() =>
        Assert.Equal(Decoded, Shell("""dotnet "$TOOL" decode -o out.csv --moduli 180 220 log.csv --columns a b >/dev/null; cat out.csv"""));

    public void Dispose() => _scratch.Dispose();

    private string Shell(string script)
    {
        const string Prelude = "decode() { dotnet \"$TOOL\" decode \"$@\" --moduli 180 220; }\n";
        return _scratch.Run("timeout", "120", "bash", "-c", Prelude + script).Succeeded().Output;
    }
}
