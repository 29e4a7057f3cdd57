using System.Diagnostics.CodeAnalysis;
using System.Text;
#if NET
using System.Text.Json.Serialization;
#endif

namespace RobustCrt;

/// <summary>A recovered value, and how well the readings agree with each other.</summary>
/// <typeparam name="T">The type of the value.</typeparam>
/// <param name="Value">The best estimate: always in range, or NaN where the input is invalid.</param>
/// <param name="Status">Whether some value in range explains every reading.</param>
/// <param name="Residual">
/// The worst reading's misfit as a share of its bound, at the value in range that makes this least:
/// 0 where the readings agree exactly, and 1 at the edge of the guarantee.
/// </param>
#if NET
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
#endif
public readonly record struct Reconstruction<T>(T Value, ReconstructionStatus Status, double Residual)
{
    /// <summary>The same with the readings that were not used.</summary>
    /// <param name="value">See <see cref="Value"/>.</param>
    /// <param name="status">See <see cref="Status"/>.</param>
    /// <param name="residual">See <see cref="Residual"/>.</param>
    /// <param name="ignored">See <see cref="Ignored"/>.</param>
    public Reconstruction(T value, ReconstructionStatus status, double residual, long ignored)
        : this(value, status, residual) => Ignored = ignored;

    /// <summary>With Spares, a bit for each reading that was missing or wild. The first reading is the lowest bit.</summary>
    public long Ignored { get; init; }

    /// <summary>Only a result that ignored something says so, which leaves the text of any other as it has always been.</summary>
    [SuppressMessage("Style", "IDE0051", Justification = "The record's ToString calls it.")]
    private bool PrintMembers(StringBuilder builder)
    {
        builder.Append("Value = ").Append(Value).Append(", Status = ").Append(Status).Append(", Residual = ").Append(Residual);
        if (Ignored != 0)
        {
            builder.Append(", Ignored = ").Append(Ignored);
        }

        return true;
    }
}
