using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;
using RobustCrt.Advice;
using RobustCrt.Declarations;
using RobustCrt.Generators;
using RobustCrt.Generators.Reading;
using RobustCrt.Numbers;
using RobustCrt.Plans;

namespace RobustCrt.CodeFixes;

/// <summary>The cures that change a declaration's method, range or moduli. Each is planned first, and offered only if it ends the warning.</summary>
internal sealed class PlanFixes(DeclaredType type, Plan plan, CancellationToken cancellation)
{
    private readonly Declaration _declaration = plan.Declaration;
    private readonly Declaration _unconstrained = plan.Declaration.Unconstrained();

    public IEnumerable<Fix> For(FindingKind kind) =>
        (
            kind switch
            {
                FindingKind.Report => [_declaration.Groups.Count == 0 && plan.Stages.Count > 1 ? WriteGroups() : null],
                FindingKind.ShortOfLimit => [ReachLimit(), WriteGroups()],
                FindingKind.ToleranceUnachievable => ReachLimit() is { } reach ? [reach, WriteGroups()] : [NarrowMax(), Nearby()],
                _ => new[] { Nearby() },
            }
        ).OfType<Fix>();

    /// <summary>The plan for a changed declaration, if neither its method nor its tolerance draws a warning.</summary>
    private Plan? Cured(Declaration changed) =>
        PlanCache.Get(changed, cancellation) is Compiled.Valid valid
        && !valid.Advice(cancellation).Any(finding => finding.Kind is FindingKind.ShortOfLimit or FindingKind.ToleranceUnachievable)
            ? valid.Plan
            : null;

    private Fix? ReachLimit() =>
        Cured(_unconstrained) is { } cured
            ? Fix.Of("ReachLimit", $"Use the default method, which tolerates errors below {cured.ErrorBound}", (edits, _) =>
                Unconstrain(edits)
            )
            : null;

    private Fix? WriteGroups()
    {
        if (plan.Scheme.Period is null)
        {
            return null;
        }

        Plan best = Planner.Staged(_unconstrained, plan.Scheme, cancellation);
        string Name(Stage stage)
        {
            string name = Names.Indexed("Stage", best.Stages.ToList().IndexOf(stage) + 1);
            return _declaration.Readings.Any(reading => reading.Name == name) ? name + " group" : name;
        }

        GroupMember Member(Stage input) =>
            input.Reading is not { } i ? new(null, Name(input))
            : _declaration.Readings[i].Name is { } name ? new(null, name)
            : new(_declaration.Readings[i].Size, null);

        // The last stage is implied, and a group needs a name only if another declared one joins it.
        Stage[] stages = [.. best.Stages.Take(best.Stages.Count - 1)];
        GroupDeclaration[] groups =
        [
            .. stages.Select(stage => new GroupDeclaration(
                new(stage.Inputs.Select(Member)),
                stages.Any(later => later.Inputs.Contains(stage)) ? Name(stage) : null
            )),
        ];
        if (
            groups.Length == 0
            || Cured(_unconstrained with { Groups = new(groups) }) is not { } cured
            || cured.ErrorBound < plan.ErrorBound
            || type.Main.Syntax() is not { Parent: AttributeListSyntax list } main
        )
        {
            return null;
        }

        return Fix.Of("WriteGroups", $"Write out the best grouping, which tolerates errors below {cured.ErrorBound}", (edits, token) =>
        {
            Unconstrain(edits);
            SourceText text = list.SyntaxTree.GetText(token);
            TextLine line = text.Lines.GetLineFromPosition(list.Span.End);
            string lineBreak = text.ToString(TextSpan.FromBounds(line.End, line.EndIncludingLineBreak));
            string indent = new([.. text.Lines.GetLineFromPosition(list.SpanStart).ToString().TakeWhile(char.IsWhiteSpace)]);
            bool endsLine = list.GetTrailingTrivia().Any(SyntaxKind.EndOfLineTrivia);

            // The attribute may have been reached by an alias or its full name, with no using directive in scope.
            string prefix =
                main.Name is IdentifierNameSyntax simple
                && simple.Identifier.ValueText.StartsWith(_declaration.Kind.ToString(), StringComparison.Ordinal)
                    ? ""
                    : "global::RobustCrt.";
            edits.Insert(
                list.SyntaxTree,
                endsLine ? list.FullSpan.End : list.Span.End,
                string.Concat(
                    groups.Select(group =>
                        $"[{prefix}ModuliGroup({string.Join(", ", group.Members.Select(Source).Concat(group.Name is null ? [] : [$"Name = \"{group.Name}\""]))})]"
                            is var attribute
                        && endsLine
                            ? indent + attribute + lineBreak
                            : attribute
                    )
                )
            );
        });
    }

    private Fix? NarrowMax()
    {
        if (
            plan.Limit is null
            || RangeTable.MaxFor(plan.Scheme, SimpleFractions.Read(_declaration.Tolerance ?? 0), cancellation) is not { } exact
        )
        {
            return null;
        }

        Number max = ToNumber(exact);
        bool keepsMethod = Cured(_declaration with { Max = max }) is not null;
        if ((keepsMethod ? Cured(_declaration with { Max = max }) : Cured(_unconstrained with { Max = max })) is not { } cured)
        {
            return null;
        }

        string changes = cured.ValueWidth == plan.ValueWidth || plan.Scheme.IsReal ? "the range" : "the range and the type of the value";
        return Fix.Of(
            "NarrowMax",
            $"Narrow Max to {max}{(keepsMethod ? "" : " and use the default method")} (changes {changes})",
            (edits, _) =>
            {
                SetMax(edits, max);
                if (!keepsMethod)
                {
                    Unconstrain(edits);
                }
            }
        );
    }

    private Fix? Nearby() =>
        plan.Limit is null || (!plan.Scheme.IsReal && plan.ValueWidth == Width.Wide)
            ? null
            : Fix.Of(
                "Nearby",
                $"Find nearby {_declaration.PluralNoun} that tolerate enough (changes the {_declaration.PluralNoun}, and may end the range with Max)",
                (edits, token) =>
                {
                    if (NearbyModuli.Find(plan, token) is not { } nearby)
                    {
                        return;
                    }

                    for (int i = 0; i < nearby.Readings.Count; i++)
                    {
                        SyntaxNode item =
                            type.Members.Length > 0 ? Arguments.Items(type.Members[i].Attribute)[0] : Arguments.Items(type.Main)[i];
                        if (!nearby.Readings[i].Size.SameAs(_declaration.Readings[i].Size))
                        {
                            edits.Replace((item as AttributeArgumentSyntax)?.Expression ?? item, nearby.Readings[i].Size.ToString());
                        }
                    }

                    Unconstrain(edits);
                    if (nearby.Max is { } max && nearby.Max != _declaration.Max)
                    {
                        SetMax(edits, max);
                    }
                }
            );

    private Number ToNumber(Rational value) => plan.Scheme.IsReal ? (Number)value.ToDouble() : (long)value.Numerator;

    /// <summary>A reading is spelled as the user spelled it, so that a constant stays a constant.</summary>
    private string Source(GroupMember member)
    {
        int reading = _declaration.Readings.ToList().FindIndex(member.Names);
        return reading < 0 ? $"\"{member.Name}\""
            : member.Name is { } name ? $"nameof({Host.Escape(name)})"
            : Arguments.Items(type.Main)[reading] is var item
            && item.DescendantTokens().All(token => !token.IsKind(SyntaxKind.CharacterLiteralToken))
            && item is not AttributeArgumentSyntax { NameColon: not null }
                ? item.ToString()
            : _declaration.Readings[reading].Size.ToString();
    }

    private void Unconstrain(Edits edits)
    {
        edits.Remove(Arguments.Option(type.Main, "Method"));
        foreach (AttributeData group in type.Groups)
        {
            edits.Remove(group.Syntax());
        }
    }

    private void SetMax(Edits edits, Number max)
    {
        if (Arguments.Option(type.Main, "Max") is { } declared)
        {
            edits.Replace(declared.Expression, max.ToString());
        }
        else if (type.Main.Syntax() is { } main)
        {
            // Before the closing parenthesis, where no removal reaches.
            bool alone = main.ArgumentList?.Arguments.All(argument => argument == Arguments.Option(type.Main, "Method")) != false;
            edits.Insert(
                main.SyntaxTree,
                main.ArgumentList?.CloseParenToken.SpanStart ?? main.Span.End,
                main.ArgumentList is null ? $"(Max = {max})" : $"{(alone ? "" : ", ")}Max = {max}"
            );
        }
    }
}
