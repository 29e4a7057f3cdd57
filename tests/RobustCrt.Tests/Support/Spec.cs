using System.Globalization;
using System.Numerics;

namespace RobustCrt.Tests.Support;

/// <summary>A declaration that can be written as attributes or handed to the run-time API.</summary>
public sealed record Spec<T>(params T[] Sizes)
    where T : struct, INumber<T>
{
    public bool AreFrequencies { get; init; }

    public T? Min { get; init; }

    public T? Max { get; init; }

    public ReconstructionMethod Method { get; init; }

    public double? Tolerance { get; init; }

    public double? FullScale { get; init; }

    public double? Span { get; init; }

    public double[]? Noise { get; init; }

    public double? Sigma { get; init; }

    public int Spares { get; init; }

    /// <summary>Nested arrays of moduli. The outer one is the last stage.</summary>
    public object[] Groups { get; init; } = [];

    public int Count => Sizes.Length;

    public ReconstructorOptions<T> Options()
    {
        var options = new ReconstructorOptions<T>
        {
            Min = Min,
            Max = Max,
            Method = Method,
            Tolerance = Tolerance,
            FullScale = FullScale,
            Span = Span,
            Noise = Noise,
            Sigma = Sigma,
            Spares = Spares,
        };
        object Add(object member)
        {
            if (member is not object[] members)
            {
                return member;
            }

            var group = new ReconstructorGroup([.. members.Select(Add)]) { Name = $"G{options.Groups.Count}" };
            options.Groups.Add(group);
            return group.Name;
        }

        Array.ForEach(Groups, group => Add(group));
        return options;
    }

    public override string ToString()
    {
        (string Name, object? Value)[] options =
        [
            ("Min", Min),
            ("Max", Max),
            ("Tolerance", Tolerance),
            ("FullScale", FullScale),
            ("Span", Span),
            ("Noise", Noise),
            ("Sigma", Sigma),
            ("Spares", Spares == 0 ? null : Spares),
            ("Method", Method == default ? null : Method),
        ];
        IEnumerable<string> arguments = Sizes
            .Select(size => Literal(size))
            .Concat(options.Where(option => option.Value is not null).Select(option => $"{option.Name} = {Literal(option.Value)}"));
        return $"[{(typeof(T) == typeof(long) ? "Moduli" : AreFrequencies ? "Frequencies" : "Periods")}({string.Join(", ", arguments)})]"
            + string.Concat(
                Options()
                    .Groups.Select(group => $"[ModuliGroup({string.Join(", ", group.Members.Select(Literal))}, Name = \"{group.Name}\")]")
            );
    }

    private static string Literal(object value) =>
        value switch
        {
            string name => $"\"{name}\"",
            ReconstructionMethod method => $"ReconstructionMethod.{method}",
            double[] list => $"new double[] {{ {string.Join(", ", list.Select(item => Literal(item)))} }}",
            double real => real.ToString("R", CultureInfo.InvariantCulture) + "d",
            _ => Convert.ToString(value, CultureInfo.InvariantCulture),
        };
}
