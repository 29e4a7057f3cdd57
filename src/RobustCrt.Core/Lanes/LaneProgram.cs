namespace RobustCrt.Lanes;

/// <summary>One step of the body of a loop over vectors.</summary>
internal abstract record LaneStep;

internal sealed record Remark(string Text) : LaneStep;

/// <summary>Sets a local, declaring it the first time.</summary>
internal sealed record SetLocal(LaneLocal Local, Lane Value, bool Declares) : LaneStep;

/// <summary>Runs steps unless the mask is clear in every lane.</summary>
internal sealed record IfAny(Lane Mask, IReadOnlyList<LaneStep> Body) : LaneStep;

/// <summary>Runs steps with an int counter going from 1 to a count.</summary>
internal sealed record CountedLoop(LaneLocal Counter, int Count, IReadOnlyList<LaneStep> Body) : LaneStep;

/// <summary>Leaves the innermost loop if the mask is clear in every lane.</summary>
internal sealed record BreakUnless(Lane Mask) : LaneStep;

/// <summary>What is done to one vector of rows, between loading the readings and storing the results.</summary>
/// <param name="Inputs">The locals to load the readings into.</param>
/// <param name="Body">The steps for the value.</param>
/// <param name="Value">The value.</param>
/// <param name="Left">The mask of the rows whose results are not to be stored; null where there can be none.</param>
/// <param name="StatusBody">The further steps for the status.</param>
/// <param name="Status">The statuses, as integers of the lanes' size.</param>
internal sealed record LaneProgram(
    IReadOnlyList<LaneLocal> Inputs,
    IReadOnlyList<LaneStep> Body,
    LaneLocal Value,
    LaneLocal? Left,
    IReadOnlyList<LaneStep> StatusBody,
    Lane Status
)
{
    /// <summary>For a set of readings, the int that is 1 where its pass leads.</summary>
    public LaneLocal? Leads { get; init; }

    /// <summary>For a set of readings, the rows of which it cannot tell whether they agree. No later set may take those.</summary>
    public LaneLocal? Unsure { get; init; }
}
