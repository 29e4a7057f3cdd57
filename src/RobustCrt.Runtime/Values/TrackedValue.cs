using System.Diagnostics.CodeAnalysis;
using System.Text;
#if NET
using System.Text.Json.Serialization;
#endif

namespace RobustCrt;

/// <summary>What a tracker believes after a sample.</summary>
/// <typeparam name="T">The type of the value.</typeparam>
/// <param name="Value">The latest value of the best history. Before the first valid sample it is NaN, or the least value for integers.</param>
/// <param name="Margin">The cost by which the next best history trails, up to 100: near 0 it is a toss-up, and above 20 it is safe.</param>
#if NET
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
#endif
public readonly record struct TrackedValue<T>(T Value, double Margin)
{
    /// <summary>The same with a status.</summary>
    /// <param name="value">See <see cref="Value"/>.</param>
    /// <param name="margin">See <see cref="Margin"/>.</param>
    /// <param name="status">See <see cref="Status"/>.</param>
    public TrackedValue(T value, double margin, ReconstructionStatus status)
        : this(value, margin) => Status = status;

    /// <summary>
    /// Ok or Recovered where the sample's own readings bear the value out, Inconsistent where they do not or the past overruled
    /// them, and InvalidInput while the tracker coasts.
    /// </summary>
    public ReconstructionStatus Status { get; init; }

    /// <summary>Only a result that is not Ok says so, which leaves the text of any other as it has always been.</summary>
    [SuppressMessage("Style", "IDE0051", Justification = "The record's ToString calls it.")]
    private bool PrintMembers(StringBuilder builder)
    {
        builder.Append("Value = ").Append(Value).Append(", Margin = ").Append(Margin);
        if (Status != ReconstructionStatus.Ok)
        {
            builder.Append(", Status = ").Append(Status);
        }

        return true;
    }
}
