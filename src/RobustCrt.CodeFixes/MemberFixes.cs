using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using RobustCrt.Generators.Reading;
using RobustCrt.Numbers;
using RobustCrt.Plans;

namespace RobustCrt.CodeFixes;

/// <summary>The cures that change a member which holds a reading.</summary>
internal static class MemberFixes
{
    /// <summary>Gives the member the type that the generated methods use for a count, if its declaration names only this member.</summary>
    public static Fix[] Widen(DeclaredType type, Plan plan, int reading)
    {
        ISymbol member = type.Members[reading].Symbol;
        TypeSyntax? written = member.DeclaringSyntaxReferences.FirstOrDefault()?.GetSyntax() switch
        {
            ParameterSyntax parameter => parameter.Type,
            PropertyDeclarationSyntax property => property.Type,
            VariableDeclaratorSyntax { Parent: VariableDeclarationSyntax { Variables.Count: 1 } field } => field.Type,
            _ => null,
        };
        if (written is null)
        {
            return [];
        }

        string wider = Widths.Of(0, plan.Scheme.Channels[reading].FullScale.Abs().Floor() - 1) == Width.Int ? "int" : "long";
        string mayBeMissing = type.Members[reading].TypeKeyword.EndsWith("?", StringComparison.Ordinal) ? "?" : "";
        return
        [
            Fix.Of("Widen", $"Change the type of '{member.Name}' to {wider}{mayBeMissing}", (edits, _) =>
                edits.Replace(written, wider + mayBeMissing)
            ),
        ];
    }
}
