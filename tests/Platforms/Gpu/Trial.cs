using System;
using System.IO;
using System.Linq;
using System.Numerics;
using ILGPU;
using ILGPU.Backends;
using ILGPU.Backends.EntryPoints;
using ILGPU.Backends.PTX;
using ILGPU.Runtime;
using ILGPU.Runtime.CPU;
using ILGPU.Runtime.Cuda;
using RobustCrt;

namespace Probe;

/// <summary>What the four scalar methods gave for one row.</summary>
public readonly record struct Answers<T>(
    T Value,
    T Tried,
    T Decoded,
    int Fits,
    ReconstructionStatus Status,
    ReconstructionStatus FoldStatus
)
    where T : unmanaged;

/// <summary>Runs a kernel on ILGPU's CPU accelerator, compares its answers with ReconstructMany, and compiles it for a graphics card.</summary>
internal static class Trial
{
    private const int Rows = 2000;

    public static void Run<TReading, TValue>(
        string name,
        int count,
        Action<Index1D, ArrayView<TReading>, ArrayView<Answers<TValue>>> kernel,
        Action<TReading[][], TValue[], ReconstructionStatus[]> many
    )
        where TReading : unmanaged, INumber<TReading>
        where TValue : unmanaged
    {
        bool isReal = typeof(TReading) == typeof(double);
        var random = new Random(1);
        TReading Reading() => isReal ? TReading.CreateChecked(9 * random.NextDouble() - 4) : TReading.CreateTruncating(random.NextInt64());
        TReading[] readings = [.. Enumerable.Range(0, Rows * count).Select(_ => Reading())];

        var values = new TValue[Rows];
        var statuses = new ReconstructionStatus[Rows];
        many([.. Enumerable.Range(0, count).Select(i => readings.Where((_, k) => k % count == i).ToArray())], values, statuses);
        Answers<TValue>[] expected =
        [
            .. values.Zip(statuses, (value, status) =>
                new Answers<TValue>(value, value, value, status == ReconstructionStatus.Ok ? 1 : 0, status, status)
            ),
        ];

        // Integer declarations have to work without the algorithms package.
        using var context = Context.Create(builder => _ = isReal ? builder.DefaultCPU().EnableAlgorithms() : builder.DefaultCPU());
        using Accelerator accelerator = context.CreateCPUAccelerator(0);
        using var input = accelerator.Allocate1D(readings);
        using var output = accelerator.Allocate1D<Answers<TValue>>(Rows);
        accelerator.LoadAutoGroupedStreamKernel(kernel)(Rows, input.View, output.View);
        if (!output.GetAsArray1D().SequenceEqual(expected))
        {
            throw new InvalidDataException($"The kernel of {name} differs from ReconstructMany.");
        }

        using var backend = new PTXBackend(context, CudaArchitecture.SM_70, CudaInstructionSet.ISA_70, null);
        var compiled = (PTXCompiledKernel)backend.Compile(EntryPointDescription.FromImplicitlyGroupedKernel(kernel.Method), default);
        Console.WriteLine(
            $"{name}: {Rows} rows agree, and the kernel is {compiled.PTXAssembly.Count(letter => letter == '\n')} lines of PTX."
        );
    }
}
