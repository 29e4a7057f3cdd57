using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using RobustCrt.Declarations;
using RobustCrt.Numbers;

namespace RobustCrt.Generators.Analysis;

/// <summary>Finds arguments that are named like each other's parameters, as in Decode(rightCount, leftCount).</summary>
internal static class SwappedArguments
{
    /// <summary>A word of a name in any style: a run of capitals, a word in lower case that may start with a capital, or a number.</summary>
    private static readonly Regex Word = new(@"\p{Lu}+(?!\p{Ll})|\p{Lu}?[\p{Ll}\p{Lo}]+|\d+", RegexOptions.CultureInvariant);

    /// <summary>The additional locations come in pairs: an argument, and then the one that belongs in its place.</summary>
    public static Diagnostic? In(IEnumerable<IArgumentOperation> operations)
    {
        // An argument with its parameter's name before it is where its author wants it.
        Argument[] arguments =
        [
            .. operations
                .Where(operation => operation.Parameter is not null)
                .Select(operation =>
                    (operation.Parameter!.Name, Syntax: operation.Syntax.FirstAncestorOrSelf<ArgumentSyntax>(), operation.ArgumentKind)
                )
                .Where(each => each is { ArgumentKind: ArgumentKind.Explicit, Syntax.NameColon: null })
                .Select(each => new Argument(each.Name, each.Syntax!)),
        ];

        // For each argument that names exactly one parameter, the argument that is now in that parameter's place.
        Dictionary<Argument, Argument> places = [];
        foreach (Argument argument in arguments)
        {
            Argument[] named = Array.FindAll(arguments, other => argument.Names(other.Parameter));
            if (named.Length == 1 && named[0] != argument)
            {
                places[argument] = named[0];
            }
        }

        Argument[] swapped = [.. arguments.Where(argument => IsOnCycle(argument, places))];
        if (swapped.Length == 0)
        {
            return null;
        }

        Argument Belonging(Argument place) => swapped.First(argument => places[argument] == place);
        string fault = Names.List(swapped.Select(argument => $"'{argument.Syntax.Expression}' is passed as '{argument.Parameter}'"));
        string cure = string.Join(", ", swapped.Select(place => Belonging(place).Syntax.Expression));
        return Diagnostic.Create(
            Descriptors.For(FindingKind.SwappedArguments),
            swapped[0].Syntax.Parent?.GetLocation(),
            swapped.SelectMany(place => new[] { place.Syntax.GetLocation(), Belonging(place).Syntax.GetLocation() }),
            $"{fault}. Write them in the order {cure}, or name the parameters if this order is meant"
        );
    }

    /// <summary>One argument in another's place may be a coincidence of names. Only a closed exchange is almost certainly a slip.</summary>
    private static bool IsOnCycle(Argument start, Dictionary<Argument, Argument> places)
    {
        Argument? at = start;
        for (int step = 0; step < places.Count && places.TryGetValue(at, out at); step++)
        {
            if (at == start)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The words in lower case, each with a blank on both sides.</summary>
    private static string Words(string name) =>
        $" {string.Join(" ", Word.Matches(name).Cast<Match>().Select(word => word.Value.ToLowerInvariant()))} ";

    /// <summary>The names that say what an expression is. An expression that computes something has none.</summary>
    private static IEnumerable<string> NamesIn(ExpressionSyntax expression) =>
        expression switch
        {
            SimpleNameSyntax name => [name.Identifier.ValueText],
            MemberAccessExpressionSyntax member => [.. NamesIn(member.Expression), .. NamesIn(member.Name)],
            ElementAccessExpressionSyntax element => NamesIn(element.Expression),
            InvocationExpressionSyntax call => NamesIn(call.Expression),
            CastExpressionSyntax cast => NamesIn(cast.Expression),
            ParenthesizedExpressionSyntax inner => NamesIn(inner.Expression),
            _ => [],
        };

    private sealed record Argument(string Parameter, ArgumentSyntax Syntax)
    {
        public bool Names(string parameter) => NamesIn(Syntax.Expression).Any(name => Words(name).Contains(Words(parameter)));
    }
}
