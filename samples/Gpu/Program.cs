// Decodes a line of fringe phases in an ILGPU kernel, on a graphics card if there is one and otherwise on the processor.
using ILGPU;
using ILGPU.Runtime;
using RobustCrt;

const int Columns = 1920;

// Real declarations need the algorithms package, for rounding and remainders.
using var context = Context.Create(builder => builder.Default().EnableAlgorithms());
using Accelerator accelerator = context.GetPreferredDevice(preferCPU: false).CreateAccelerator(context);

using var first = accelerator.Allocate1D(Phases(70));
using var second = accelerator.Allocate1D(Phases(64));
using var third = accelerator.Allocate1D(Phases(59));
using var columns = accelerator.Allocate1D<double>(Columns);

var decode = accelerator.LoadAutoGroupedStreamKernel(
    (Index1D i, ArrayView<double> a, ArrayView<double> b, ArrayView<double> c, ArrayView<double> values) =>
    {
        values[i] = Projector.Reconstruct(a[i], b[i], c[i]);
    }
);
decode(Columns, first.View, second.View, third.View, columns.View);

int right = columns.GetAsArray1D().Where((value, column) => Math.Abs(value - Centre(column)) < 0.5).Count();
Console.WriteLine($"{right} of {Columns} columns are right, on {accelerator.Name}.");

static double Centre(int column) => column + 0.5;

// The phases are in turns, and each is off by up to a hundredth of a turn.
static double[] Phases(int frequency) =>
    [.. Enumerable.Range(0, Columns).Select(column => frequency * Centre(column) / Columns + 0.01 * Math.Sin(column * frequency))];

[Frequencies(70, 64, 59, Span = 1920)]
internal static partial class Projector;
