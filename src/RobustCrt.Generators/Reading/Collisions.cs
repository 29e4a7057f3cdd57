using Microsoft.CodeAnalysis;
using RobustCrt.Generators.Emitting;
using RobustCrt.Plans;

namespace RobustCrt.Generators.Reading;

/// <summary>Finds the user's members that generated ones would clash with. An overload with other parameters is no clash.</summary>
internal static class Collisions
{
    private static readonly string[] MethodNames = ["Reconstruct", "TryReconstruct", "Decode", "FindFolds", "ReconstructMany"];
    private static readonly string[] SigmaNames = ["FindCandidates", "ReconstructNear", "ReconstructManyNear", "ReconstructFrame"];
    private static readonly string[] MemberNames = [.. MethodNames, .. SigmaNames, "Crt"];

    /// <summary>Whether a generated method of this name starts with the readings.</summary>
    public static bool TakesReadings(string name) => MethodNames.Contains(name) || SigmaNames.Contains(name) || name == "Update";

    /// <summary>Whether only a declaration with Sigma gets a method of this name.</summary>
    public static bool NeedsSigma(string name) => SigmaNames.Contains(name);

    /// <summary>The generated methods' names that the user has members of, in a type or in its base types.</summary>
    public static IEnumerable<string> OverloadedNames(INamedTypeSymbol type)
    {
        var names = new HashSet<string>();
        for (INamedTypeSymbol? each = type; each is not null; each = each.BaseType)
        {
            names.UnionWith(Namesakes(each).Select(namesake => namesake.Name));
        }

        return MethodNames.Where(names.Contains);
    }

    /// <summary>Whatever shares a generated member's name in its scope: members, type parameters, or the type itself.</summary>
    public static IEnumerable<ISymbol> Namesakes(INamedTypeSymbol type) =>
        MemberNames
            .SelectMany(name => type.GetMembers(name))
            .Where(member => !member.Locations.All(location => Host.IsGenerated(location.SourceTree)))
            .Concat(type.TypeParameters.Prepend<ISymbol>(type).Where(symbol => MemberNames.Contains(symbol.Name)));

    /// <summary>A method's name and parameter types, or just the name of anything that cannot be overloaded.</summary>
    public static string Signature(ISymbol symbol) =>
        symbol is IMethodSymbol { Name: not "Crt" } method
            ? Signature(
                method.Arity == 0 ? method.Name : method.Name + "<>",
                method.Parameters.Select(parameter =>
                    (parameter.RefKind == RefKind.None ? "" : "out ")
                    + parameter.Type.ToDisplayString(SymbolDisplayFormat.FullyQualifiedFormat)
                )
            )
            : symbol.Name;

    /// <summary>The first of a target's namesakes that clashes.</summary>
    public static string? Find(Target target, Plan plan) => target.Namesakes.FirstOrDefault(namesake => Clashes(namesake, target, plan));

    private static bool Clashes(string namesake, Target target, Plan plan)
    {
        // A type that asks for Sigma gives up those names, and any other keeps them.
        if (SigmaNames.Contains(namesake.Split('(', '<')[0]))
        {
            return plan.Declaration.Sigma is not null;
        }

        return MemberNames.Contains(namesake) || Generated(target, plan).Contains(namesake);
    }

    private static string Signature(string name, IEnumerable<string> parameters) => $"{name}({string.Join(", ", parameters)})";

    private static IEnumerable<string> Generated(Target target, Plan plan)
    {
        var types = new ApiTypes(plan);
        IEnumerable<string> Each(string type) => Enumerable.Repeat(type, plan.Scheme.Count);
        foreach (IEnumerable<string> readings in target.IsDomainType ? [Each(types.Scalar), []] : new[] { Each(types.Scalar) })
        {
            yield return Signature("Reconstruct", readings);
            yield return Signature("Decode", readings);
            yield return Signature("TryReconstruct", readings.Append("out " + types.Value));
        }

        yield return Signature("FindFolds", Each(types.Scalar).Concat(Each("out " + types.Fold)));
        foreach ((string reading, string value) in types.Batches)
        {
            foreach (bool spans in new[] { true, false })
            {
                string[] columns =
                [
                    .. Each(ApiTypes.Column(reading, spans, writable: false)),
                    ApiTypes.Column(value, spans, writable: true),
                ];
                yield return Signature("ReconstructMany", columns);
                yield return Signature("ReconstructMany", columns.Append(ApiTypes.Column(ApiTypes.Status, spans, writable: true)));
            }
        }
    }
}
