using System.Text.RegularExpressions;

namespace RobustCrt.Tests.Headers;

public class GenerateTests
{
    private const string Turret = "--moduli 77824 86016 --full-scale 4096 --min -409600 --max 409600";

    [Fact]
    public void TheHeaderSaysWhereItCameFromAndNeedsNoFloatingPoint()
    {
        using var scratch = new Scratch();
        Scratch.Tool($"generate --name turret {Turret} --sigma 25 --output", null, scratch["turret.h"]).Succeeded();
        string header = File.ReadAllText(scratch["turret.h"]);
        Assert.Contains($"//   robustcrt generate --name turret {Turret} --sigma 25 --output ", header);

        // A quarter of a tooth is 1024, which the two pinions share as 19 + 21 counts to 2048.
        Assert.Contains("Tolerates errors below 51.2;", header);
        Assert.Contains("#define TURRET_MAX_ERROR_1 ((int32_t)51)", header);
        Assert.Equal(["#include <stdbool.h>", "#include <stdint.h>"], header.Split('\n').Where(line => line.Contains("#include")));
        Assert.DoesNotMatch(@"\b(float|double|crt_\w+)\b", header);
    }

    [Theory]
    [InlineData("2fast", Turret, "is not a C identifier")]
    [InlineData("my-turret", Turret, "is not a C identifier")]
    [InlineData("turret\n", Turret, "is not a C identifier")]
    [InlineData("", Turret, "is not a C identifier")]
    [InlineData("while", Turret, "is a keyword")]
    [InlineData("_Turret", Turret, "reserves")]
    [InlineData("size", Turret, "SIZE_MAX")]
    [InlineData("path", Turret, "PATH_MAX")]
    [InlineData("wide", "--moduli 4000000007 4000000009 4000000011", "int64_t cannot hold")]
    [InlineData("wide", "--moduli 4000000007 4000000009 4000000011 --max 1000000 --method single-stage", "needs integers of")]
    [InlineData("slow", "--moduli 2000300 2000500 --sigma 5", "at most 10000 periods")]
    [InlineData("fine", "--moduli 180 220 --sigma 1e-9", "Sigma of")]
    public void WhatCannotBePrintedIsRefusedWithItsCause(string name, string declaration, string cause)
    {
        using var scratch = new Scratch();
        Outcome run = Scratch.Tool($"generate {declaration} --name", null, name, "--output", scratch["refused.h"]);
        Assert.Equal(2, run.Code);
        Assert.Contains(cause, run.Error);
        Assert.Empty(Directory.GetFiles(scratch.Folder));
    }

    [CompilerFact]
    public void NoNameRedefinesALimitOfTheCLibrary()
    {
        using var scratch = new Scratch();
        scratch.Write("all.c", "#include <limits.h>\n#include <float.h>\n#include <stdint.h>\n#include <stdio.h>\n#include <stdlib.h>\n");
        string macros = scratch.Run(CCompilers.Installed[0].Split(' ')[0], "-dM", "-E", "all.c").Succeeded().Output;
        string[] names =
        [
            .. Regex.Matches(macros, @"#define ([A-Z]\w*)_M(AX|IN) ").Select(match => match.Groups[1].Value.ToLowerInvariant()),
        ];

        Assert.Contains("path", names);
        Assert.All(names, name => Assert.Equal(2, Scratch.Tool($"generate --moduli 4 6 --name {name}").Code));
    }

    [CompilerFact]
    public void AFlagThatWouldSpoilAHeaderStopsItAndNoOther()
    {
        using var scratch = new Scratch();
        string Complaint(string declaration, string flag)
        {
            Scratch.Tool($"generate --name a {declaration} -o", null, scratch["a.h"]).Succeeded();
            return scratch.Run("gcc", "-fsyntax-only", flag, scratch.Write("a.c", "#include \"a.h\"\n")).Error;
        }

        const string InDouble = "--frequencies 10007 10009";
        const string InFloat = "--frequencies 3 4";
        Assert.Contains("fno_single_precision_constant", Complaint(InDouble, "-fsingle-precision-constant"));
        Assert.Empty(Complaint(InFloat, "-fsingle-precision-constant"));
        Assert.All(["-Ofast", "-ffast-math", "-ffinite-math-only"], flag => Assert.Contains("missing reading", Complaint(InFloat, flag)));
        Assert.Empty(Complaint(Turret, "-Ofast"));
    }

    [CompilerFact]
    public void TheCommandStaysInItsComment()
    {
        const string Group = "*/\n#error escaped\r/*??/\n\\=180,220";
        using var scratch = new Scratch();
        string header = Scratch
            .Tool("generate --name finder --moduli 180 220 486 513 --group 486,513 --group", null, Group)
            .Succeeded()
            .Output;
        Assert.Contains("#error escaped", header);
        scratch.Write("finder.h", header);
        scratch.Write(
            "main.c",
            """
            #include "finder.h"
            #include "finder.h"
            #include <stdio.h>
            int main(void) { printf("%ld", (long)finder_reconstruct(123456 % 180, 123456 % 220, 123456 % 486, 123456 % 513)); }

            """
        );
        Assert.All(CCompilers.Run(scratch), output => Assert.Equal("123456", output));
    }
}
