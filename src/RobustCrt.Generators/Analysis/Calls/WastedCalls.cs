using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using RobustCrt.Declarations;

namespace RobustCrt.Generators.Analysis;

/// <summary>Finds calls whose work is thrown away. Each rule is one method.</summary>
internal static class WastedCalls
{
    /// <summary>The generated methods that change nothing but their out parameters.</summary>
    private static readonly string[] PureMethods = ["Reconstruct", "TryReconstruct", "Decode", "FindFolds", "ReconstructNear", "Encode"];

    public static Diagnostic? DroppedResult(IInvocationOperation call)
    {
        // A lambda such as () => Decode(a, b) has no statement of its own, and is how tests and benchmarks call a method.
        IOperation whole = call.Parent is IConditionalAccessOperation access ? access : call;
        bool isStatement = whole.Parent is IExpressionStatementOperation { Syntax: ExpressionStatementSyntax };
        bool keepsOutput = call.Arguments.Any(argument => argument is { Parameter.RefKind: RefKind.Out, Value: not IDiscardOperation });
        string name = call.TargetMethod.Name;
        return isStatement && !keepsOutput && PureMethods.Contains(name)
            ? Descriptors.Create(
                FindingKind.DroppedResult,
                call.Syntax,
                $"{name} changes nothing, and its result is not used. Assign the result to a variable"
            )
            : null;
    }

    public static Diagnostic? PlannedInLoop(IInvocationOperation call)
    {
        const string Message =
            "CreateReconstructor plans the declaration again in every round of this loop. Call it once before the loop, and keep the result";
        return call.TargetMethod.Name == "CreateReconstructor" && Repeaters(call).FirstOrDefault() is ILoopOperation
            ? Descriptors.Create(FindingKind.PlannedInLoop, call.Syntax, Message)
            : null;
    }

    /// <param name="creation">Makes a tracker, of generated code or of a Reconstructor.</param>
    public static Diagnostic? TrackerUsedOnce(IOperation creation)
    {
        const string Cure = "so it has no earlier samples to go by. Create it once, keep it, and call Update on it for every sample";

        // Released programs call CreateTracker(step).Update(…) and have to build without a warning, so that gets only the note.
        if (IsUpdated(creation) && creation is IObjectCreationOperation)
        {
            return Descriptors.Create(FindingKind.TrackerUsedOnce, creation.Syntax, $"This tracker is made for one sample, {Cure}");
        }

        return IsUpdated(creation) || IsLocalUpdatedOnce(creation)
            ? Descriptors.Create(FindingKind.TrackerMayBeUsedOnce, creation.Syntax, $"This tracker seems to be made for one sample, {Cure}")
            : null;
    }

    private static bool IsUpdated(IOperation tracker) =>
        tracker.Parent is IInvocationOperation call
        && call.Instance == tracker
        && call.TargetMethod.Name.StartsWith("Update", StringComparison.Ordinal);

    /// <summary>Whether it goes into a local whose only use is one update, which runs no more often than the declaration does.</summary>
    private static bool IsLocalUpdatedOnce(IOperation creation)
    {
        IOperation? initializer = creation.Parent is IConversionOperation conversion ? conversion.Parent : creation.Parent;
        if (initializer?.Parent is not IVariableDeclaratorOperation { Symbol: var local })
        {
            return false;
        }

        IOperation[] uses =
        [
            .. Ancestors(creation)
                .Last()
                .Descendants()
                .OfType<ILocalReferenceOperation>()
                .Where(use => SymbolEqualityComparer.Default.Equals(use.Local, local)),
        ];
        return uses.Length == 1 && IsUpdated(uses[0]) && Repeaters(uses[0]).FirstOrDefault() == Repeaters(creation).FirstOrDefault();
    }

    /// <summary>The loops and the functions around an operation, from the innermost out. Each may run it many times.</summary>
    private static IEnumerable<IOperation> Repeaters(IOperation operation) =>
        Ancestors(operation)
            .Where(outer =>
                outer switch
                {
                    IForEachLoopOperation loop => loop.Body.Syntax.Contains(operation.Syntax),
                    IForLoopOperation loop => !loop.Before.Any(start => start.Syntax.Contains(operation.Syntax)),
                    _ => outer is ILoopOperation or IAnonymousFunctionOperation or ILocalFunctionOperation,
                }
            );

    private static IEnumerable<IOperation> Ancestors(IOperation operation)
    {
        for (IOperation? outer = operation.Parent; outer is not null; outer = outer.Parent)
        {
            yield return outer;
        }
    }
}
