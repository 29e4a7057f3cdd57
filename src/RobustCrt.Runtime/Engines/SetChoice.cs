using System.ComponentModel;

namespace RobustCrt.CompilerServices;

/// <summary>
/// Chooses the readings to decode from, for a declaration with spares: the largest set that agrees. A missing reading uses up
/// one spare and a wild one two. While <see cref="MoveNext"/> is true, offer the result of all but the <see cref="Ignored"/> readings.
/// </summary>
/// <typeparam name="T">The type of the value.</typeparam>
[EditorBrowsable(EditorBrowsableState.Never)]
public struct SetChoice<T>
{
    private readonly long _missing;
    private readonly long _end;
    private int _wildsLeft;
    private long _wild = -1;

    /// <param name="readings">How many there are.</param>
    /// <param name="spares">How many may be missing.</param>
    /// <param name="missing">A bit for each that is.</param>
    /// <param name="nothing">The value where too many are.</param>
    public SetChoice(int readings, int spares, long missing, T nothing)
    {
        for (long bits = missing; bits != 0; bits &= bits - 1)
        {
            spares--;
        }

        _missing = missing;
        _end = 1L << readings;
        _wildsLeft = spares < 0 ? -1 : spares / 2;
        Result = new(nothing, ReconstructionStatus.InvalidInput, double.NaN);
    }

    /// <summary>A bit for each reading that the set leaves out.</summary>
    public readonly long Ignored => _missing | _wild;

    /// <summary>That of the first set that agrees, or else that of all the readings that are there.</summary>
    public Reconstruction<T> Result { get; private set; }

    /// <summary>Moves to the next set, and says whether there is one to try.</summary>
    public bool MoveNext()
    {
        do
        {
            _wild = _wild < 0 ? 0 : NextWilds();
        } while (_wildsLeft >= 0 && (_wild & _missing) != 0);
        return _wildsLeft >= 0;
    }

    /// <summary>Takes what the set's own decoder gives.</summary>
    public void Offer(Reconstruction<T> found)
    {
        bool agrees = found.Status == ReconstructionStatus.Ok;
        if (agrees || _wild == 0)
        {
            Result = new(found.Value, agrees && Ignored != 0 ? ReconstructionStatus.Recovered : found.Status, found.Residual, Ignored);
        }

        _wildsLeft = agrees ? -1 : _wildsLeft;
    }

    /// <summary>The next greater mask with as many bits, or else the least with one more.</summary>
    private long NextWilds()
    {
        if (_wildsLeft < 0)
        {
            return 0;
        }

        // The lowest run of bits carries its top bit up by one, and drops the others to the bottom.
        long lowest = _wild & -_wild;
        long carried = _wild + lowest;
        long run = _wild == 0 ? 0 : (_wild & ~carried) / lowest;
        if (_wild != 0 && carried < _end)
        {
            return carried | run >> 1;
        }

        _wildsLeft--;
        return run << 1 | 1;
    }
}
