using System.Numerics;
using System.Reflection;

namespace RobustCrt.Tests.Support;

/// <summary>The generated members of one type, behind signatures that do not depend on the declaration.</summary>
public interface IGenerated<TReading, TValue>
{
    TValue Reconstruct(TReading[] r);

    bool TryReconstruct(TReading[] r, out TValue value);

    Reconstruction<TValue> Decode(TReading[] r);

    ReconstructionStatus FindFolds(TReading[] r, TValue[] folds);

    TValue[] Many(TReading[][] columns, ReconstructionStatus[]? statuses);
}

public interface IFloatBatch
{
    void Many(float[][] columns, float[] values, ReconstructionStatus[]? statuses);
}

/// <summary>One declaration as generated code and as a <see cref="Reconstructor"/>.</summary>
public sealed record Engines<TReading, TValue>(
    Spec<TReading> Spec,
    Type Type,
    IGenerated<TReading, TValue> Generated,
    Reconstructor<TReading, TValue> Runtime
)
    where TReading : struct, INumber<TReading>
    where TValue : struct
{
    public object Constant(string name) => Type.GetNestedType("Crt").GetField(name).GetValue(null);

    public double ErrorBound => (double)Constant("ErrorBound");

    public double ErrorLimit => (double)Constant("ErrorLimit");

    public IReadOnlyList<double> ErrorBounds => (IReadOnlyList<double>)Constant("ErrorBounds");

    /// <summary>Decodes rows with every scalar method, both batches and the run-time twin, which must all agree exactly.</summary>
    public (TValue Value, ReconstructionStatus Status, double Residual, TValue[] Folds)[] Decode(IEnumerable<TReading[]> readings)
    {
        TReading[][] rows = [.. readings];
        TReading[][] columns = [.. Enumerable.Range(0, Spec.Count).Select(i => rows.Select(row => row[i]).ToArray())];
        var statuses = new ReconstructionStatus[rows.Length];
        var runtimeStatuses = new ReconstructionStatus[rows.Length];
        var runtimeValues = new TValue[rows.Length];
        Runtime.ReconstructMany(columns, runtimeValues, runtimeStatuses);
        TValue[][] batches = [Generated.Many(columns, statuses), Generated.Many(columns, null), runtimeValues];
        return
        [
            .. rows.Select(
                (row, k) =>
                {
                    Reconstruction<TValue> decoded = Generated.Decode(row);
                    (TValue value, ReconstructionStatus status, double residual) = decoded;
                    (TValue[] folds, TValue[] runtimeFolds) = (new TValue[row.Length], new TValue[row.Length]);
                    Reconstruction<TValue> twin = Runtime.Decode(row);
                    bool ok = Generated.TryReconstruct(row, out TValue tried);
                    TValue[] values = [tried, Generated.Reconstruct(row), twin.Value, .. batches.Select(batch => batch[k])];
                    ReconstructionStatus[] all =
                    [
                        statuses[k],
                        runtimeStatuses[k],
                        twin.Status,
                        Generated.FindFolds(row, folds),
                        Runtime.FindFolds(row, runtimeFolds),
                    ];
                    if (
                        values.Any(other => !other.Equals(value))
                        || all.Any(other => other != status)
                        || ok != (status is ReconstructionStatus.Ok or ReconstructionStatus.Recovered)
                        || (ok && !folds.SequenceEqual(runtimeFolds))
                        || twin.Ignored != decoded.Ignored
                        || Math.Abs(twin.Residual - residual) > 1e-9 * residual
                    )
                    {
                        Assert.Fail(
                            $"{Spec} on {string.Join(", ", row)}: {value} {status} {residual} against {string.Join(", ", values)}; {string.Join(", ", all)}; "
                                + $"{twin.Residual}; folds {string.Join(", ", folds)} and {string.Join(", ", runtimeFolds)}"
                        );
                    }

                    return (value, status, residual, folds);
                }
            ),
        ];
    }
}

public static class Decoders
{
    public static Engines<long, BigInteger> Build(this Spec<long> spec) => Build([spec])[0];

    public static Engines<double, double> Build(this Spec<double> spec) => Build([spec])[0];

    public static Engines<long, BigInteger>[] Build(this IEnumerable<Spec<long>> specs, Compiler? compiler = null) =>
        Build(
            [.. specs],
            compiler,
            spec => spec.Runtime(),
            (spec, runtime) =>
                (
                    spec.Sizes.Max() <= int.MaxValue ? "int" : "long",
                    runtime.Min >= int.MinValue && runtime.Max <= int.MaxValue ? "int"
                    : runtime.Max <= long.MaxValue ? "long"
                    : "BigInteger"
                )
        );

    public static Engines<double, double>[] Build(this IEnumerable<Spec<double>> specs, Compiler? compiler = null) =>
        Build([.. specs], compiler, spec => spec.Runtime(), (_, _) => ("double", "double"));

    public static Reconstructor<long, BigInteger> Runtime(this Spec<long> spec) => Reconstructor.ForLargeModuli(spec.Sizes, spec.Options());

    public static Reconstructor<double, double> Runtime(this Spec<double> spec) =>
        spec.AreFrequencies
            ? Reconstructor.ForFrequencies(spec.Sizes, spec.Options())
            : Reconstructor.ForPeriods(spec.Sizes, spec.Options());

    public static (float[] Values, ReconstructionStatus[] Statuses) Floats(
        this Engines<double, double> engines,
        IReadOnlyList<double[]> rows
    )
    {
        (float[] values, var statuses) = (new float[rows.Count], new ReconstructionStatus[rows.Count]);
        ((IFloatBatch)engines.Generated).Many(
            [.. Enumerable.Range(0, engines.Spec.Count).Select(i => rows.Select(row => (float)row[i]).ToArray())],
            values,
            statuses
        );
        return (values, statuses);
    }

    private static Engines<T, TValue>[] Build<T, TValue>(
        Spec<T>[] specs,
        Compiler? compiler,
        Func<Spec<T>, Reconstructor<T, TValue>> plan,
        Func<Spec<T>, Reconstructor<T, TValue>, (string Reading, string Value)> types
    )
        where T : struct, INumber<T>
        where TValue : struct
    {
        Reconstructor<T, TValue>[] runtimes = [.. specs.Select(plan)];
        Assembly assembly = (compiler ?? new Compiler()).Build([
            .. specs.Select((spec, i) => Adapter(spec, $"D{i}", types(spec, runtimes[i]))),
        ]);
        return
        [
            .. specs.Select(
                (spec, i) =>
                    new Engines<T, TValue>(
                        spec,
                        assembly.GetType($"D{i}"),
                        (IGenerated<T, TValue>)assembly.CreateInstance($"D{i}Adapter"),
                        runtimes[i]
                    )
            ),
        ];
    }

    /// <summary>It names the types that the design promises, so other signatures do not compile.</summary>
    private static string Adapter<T>(Spec<T> spec, string name, (string Reading, string Value) types)
        where T : struct, INumber<T>
    {
        bool real = types.Reading == "double";
        (string reading, string value) = real ? ("double", "double") : ("long", "BigInteger");
        string Each(Func<int, string> item) => string.Join(", ", Enumerable.Range(0, spec.Count).Select(item));
        (string row, string columns) = (Each(i => $"({types.Reading})r[{i}]"), Each(i => $"c[{i}]"));
        string many = $"if (s == null) {name}.ReconstructMany({columns}, v); else {name}.ReconstructMany({columns}, v, s);";
        return $$"""
            using System; using System.Numerics; using RobustCrt; using RobustCrt.Tests.Support;
            {{spec}} public static partial class {{name}} { }
            public class {{name}}Adapter : IGenerated<{{reading}}, {{value}}>{{(real ? ", IFloatBatch" : "")}}
            {
                public {{value}} Reconstruct({{reading}}[] r) => {{name}}.Reconstruct({{row}});
                public bool TryReconstruct({{reading}}[] r, out {{value}} value) { bool ok = {{name}}.TryReconstruct({{row}}, out {{types.Value}} v); value = v; return ok; }
                public Reconstruction<{{value}}> Decode({{reading}}[] r) { Reconstruction<{{types.Value}}> d = {{name}}.Decode({{row}}); return new(d.Value, d.Status, d.Residual, d.Ignored); }
                public ReconstructionStatus FindFolds({{reading}}[] r, {{value}}[] folds)
                {
                    var status = {{name}}.FindFolds({{row}}, {{Each(i => $"out var n{i}")}});
                    new {{value}}[] { {{Each(i => $"n{i}")}} }.CopyTo(folds, 0);
                    return status;
                }
                public {{value}}[] Many({{reading}}[][] columns, ReconstructionStatus[] s)
                {
                    var c = Array.ConvertAll(columns, column => Array.ConvertAll(column, x => ({{types.Reading}})x));
                    var v = new {{types.Value}}[c[0].Length];
                    {{many}}
                    return Array.ConvertAll(v, x => ({{value}})x);
                }
                {{(real ? $"public void Many(float[][] c, float[] v, ReconstructionStatus[] s) {{ {many} }}" : "")}}
            }
            """;
    }
}
