using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using RobustCrt.Declarations;
using RobustCrt.Generators.Reading;
using RobustCrt.Numbers;
using RobustCrt.Plans;
using RobustCrt.Tooling.Advice;

namespace RobustCrt.CodeFixes;

/// <summary>The cures for numbers that were probably not typed as they were meant.</summary>
internal static class NumberFixes
{
    /// <summary>The cast binds to the first factor, so the whole product or quotient is then real.</summary>
    public static Fix DivideAsReals(Location division) =>
        Fix.Of("DivideAsReals", $"Divide as doubles (changes the number)", (edits, _) =>
            edits.Insert(division.SourceTree!, division.SourceSpan.Start, "(double)")
        );

    public static Fix WritePower(Location caret, string power) =>
        Fix.Of("WritePower", $"Write {power} (changes the number)", (edits, _) => edits.Replace(caret, power));

    public static Fix WriteFractions(DeclaredType type, Plan plan)
    {
        Declaration declaration = plan.Declaration;
        Rational[] meant = RoundedSizes.Meant(plan) ?? [];

        void Edit(Edits edits, CancellationToken _)
        {
            foreach (int i in Enumerable.Range(0, meant.Length).Where(i => meant[i] != declaration.Readings[i].Size.ToRational()))
            {
                foreach (SyntaxNode mention in Mentions(type, declaration, i))
                {
                    edits.Replace(mention, Source(meant[i]));
                }
            }
        }

        return Fix.Of(
            "WriteFractions",
            $"Write {Names.List(meant.Select(RoundedSizes.Text))} (changes the {declaration.PluralNoun})",
            Edit
        );
    }

    public static Fix DropMax(DeclaredType type) =>
        Fix.Of("DropMax", $"Drop Max (changes the range to the whole circle)", (edits, _) =>
            edits.Remove(Arguments.Option(type.Main, "Max"))
        );

    public static Fix AddNoise(DeclaredType type, Plan plan)
    {
        string noise = $"new double[] {{ {string.Join(", ", Advisor.NoiseEqualInPhase(plan.Scheme).Select(Source))} }}";
        return Fix.Of("AddNoise", $"Take the noise as equal in phase (changes the bounds)", (edits, _) =>
            SetOption(edits, type, "Noise", noise)
        );
    }

    /// <summary>Sets an option of the type's attribute, whether or not it is there yet.</summary>
    /// <param name="edits">Receives the edit.</param>
    /// <param name="type">The declaration.</param>
    /// <param name="name">The option.</param>
    /// <param name="value">Its value, as C#.</param>
    /// <param name="dropsMethod">Whether the same fix takes the option Method away.</param>
    public static void SetOption(Edits edits, DeclaredType type, string name, string value, bool dropsMethod = false)
    {
        if (Arguments.Option(type.Main, name) is { } declared)
        {
            edits.Replace(declared.Expression, value);
        }
        else if (type.Main.Syntax() is { ArgumentList: { } list })
        {
            // Before the closing parenthesis, where no removal reaches.
            AttributeArgumentSyntax? dropped = dropsMethod ? Arguments.Option(type.Main, "Method") : null;
            string comma = list.Arguments.All(argument => argument == dropped) ? "" : ", ";
            edits.Insert(list.SyntaxTree, list.CloseParenToken.SpanStart, $"{comma}{name} = {value}");
        }
        else if (type.Main.Syntax() is { } bare)
        {
            edits.Insert(bare.SyntaxTree, bare.Span.End, $"({name} = {value})");
        }
    }

    private static string Source(Rational number) => RoundedSizes.Text(number).Replace("/", ".0 / ");

    /// <summary>Where a reading's size is written: in its own attribute, and in the groups that name it by number.</summary>
    private static IEnumerable<SyntaxNode> Mentions(DeclaredType type, Declaration declaration, int reading)
    {
        IEnumerable<SyntaxNode> inGroups =
            from g in Enumerable.Range(0, type.Groups.Length)
            let members = declaration.Groups[g].Members
            from k in Enumerable.Range(0, members.Count)
            where members[k].Size is not null && members[k].Names(declaration.Readings[reading])
            select Arguments.Items(type.Groups[g])[k];
        return inGroups.Prepend(Arguments.Size(type, reading));
    }
}
