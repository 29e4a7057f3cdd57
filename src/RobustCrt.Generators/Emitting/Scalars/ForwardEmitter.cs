using RobustCrt.Generators.Reading;
using RobustCrt.Kernels;
using RobustCrt.Tooling.Printing;

namespace RobustCrt.Generators.Emitting;

/// <summary>Writes the scalar methods that only pass readings on: those of a domain type's instances, and those that take uint.</summary>
internal sealed class ForwardEmitter(TypeEmitter type, ScalarEmitter scalars)
{
    private readonly SourceWriter _writer = type.Writer;
    private readonly ApiTypes _types = type.Types;

    private IEnumerable<Forward> Forwards =>
        [
            new("Reconstruct", _types.Value, scalars.ReconstructSummary, scalars.UsualValue),
            new("TryReconstruct", "bool", ScalarEmitter.TrySummary, type.Kernel.WithStatus) { GivesValue = true },
            new("Decode", _types.Result, ScalarEmitter.DecodeSummary, scalars.WithResidual),
        ];

    /// <summary>The methods that get an overload for uint. A long or a double takes a uint as it is.</summary>
    private IEnumerable<Forward> UnsignedForwards =>
        _types.Reading == "int" && type.Framework is { AllowsGenericOverloads: true, HasRuntimeLibrary: true }
            ? Forwards.Where(each => !type.Target.OverloadedNames.Contains(each.Name))
            : [];

    public void Write()
    {
        foreach (Forward forward in type.Target.IsDomainType ? Forwards : [])
        {
            OnMembers(forward);
        }

        foreach (Forward forward in UnsignedForwards)
        {
            OnUnsigned(forward);
        }
    }

    public void WriteHelpers()
    {
        if (UnsignedForwards.Any())
        {
            _writer.BlankLine();
            _writer.Lines(PrintedSource.Of("Unsigned.cs"));
        }
    }

    /// <summary>The readings of an instance of a domain type.</summary>
    public IEnumerable<string> Members(string instance) => type.Target.MemberTypes.Select((_, i) => Member(instance, i));

    private void OnMembers(Forward forward)
    {
        _writer.Summary(forward.Summary);
        if (forward.GivesValue)
        {
            _writer.Parameter("value", ScalarEmitter.ValueText);
        }

        Documentation.Remarks(type, forward.Routine);
        IEnumerable<string> members = Members("this");
        string? result = forward.GivesValue ? "out value" : null;
        string parameter = forward.GivesValue ? $"out {_types.Value} value" : "";
        _writer.Statement(
            $"public {forward.Returns} {forward.Name}({parameter}) => {forward.Name}({Spelling.List([.. members, result])});"
        );
    }

    /// <summary>It is generic, and only uint meets its constraint, so that the method group still has a type of its own.</summary>
    private void OnUnsigned(Forward forward)
    {
        (Scope scope, string[] readings) = type.StartMember("The same for readings of type uint.", "reading");
        string unsigned = type.FreeTypeParameter(scope, "TUInt");
        string? value = forward.GivesValue ? scope.Fresh("value") : null;
        _writer.Line($"/// <typeparam name=\"{unsigned}\">uint.</typeparam>");
        if (value is not null)
        {
            _writer.Parameter(value, ScalarEmitter.ValueText);
        }

        string parameters = Spelling.List([
            .. readings.Select(name => $"{unsigned} {name}"),
            value is null ? null : $"out {_types.Value} {value}",
        ]);
        IEnumerable<string> reduced = readings.Select(
            (name, i) => $"({_types.Scalar})__Crt.Kernel.Unsigned.Reduce({name}, {FullScale(i)})"
        );
        _writer.Statement($"public static {forward.Returns} {forward.Name}<{unsigned}>({parameters})");
        _writer.Line($"    where {unsigned} : struct, global::System.IEquatable<uint> =>");
        _writer.Statement($"    {forward.Name}({Spelling.List([.. reduced, value is null ? null : "out " + value])});");
    }

    /// <summary>A member as exactly the reading type, so that no overload of the user's is chosen. One too wide for it is reduced first.</summary>
    private string Member(string instance, int index)
    {
        string member = instance + "." + Host.Escape(type.Plan.Declaration.Readings[index].Name ?? "");
        string from = type.Target.MemberTypes[index];
        if (from == _types.Scalar)
        {
            return member;
        }

        if (_types.Reading == "double")
        {
            return from.EndsWith("?", StringComparison.Ordinal) ? $"(double?){member} ?? double.NaN" : $"(double){member}";
        }

        bool tooWide = from.TrimEnd('?') == "ulong" || (_types.Reading == "int" && from.TrimEnd('?') is "uint" or "long");
        return tooWide ? Reduced(member, index) : $"({_types.Scalar}){member}";
    }

    private string Reduced(string reading, int index) => $"({_types.Scalar})({reading} % {FullScale(index)})";

    private string FullScale(int index) => $"{type.Plan.Scheme.Channels[index].FullScale.Abs()}";

    private sealed record Forward(string Name, string Returns, string Summary, Routine Routine)
    {
        public bool GivesValue { get; init; }
    }
}
