using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using RobustCrt.CompilerServices;
using RobustCrt.Engines;
using RobustCrt.Estimating;
using RobustCrt.Plans;

namespace RobustCrt;

// The members that need Sigma. Each throws InvalidOperationException where the options had none.
public sealed unsafe partial class Reconstructor<TReading, TValue>
{
    private Guesser Guesser => field ??= new(Model, () => new Estimator(Plan.Declaration, Plan.Scheme));

    private Estimator Estimator => Guesser.Estimator;

    private NoiseModel Model => field ??= NoiseModel.Of(Plan);

    /// <summary>Finds the foldings of least cost, best first, and returns how many: up to 8, and none for invalid input.</summary>
    /// <param name="readings">One reading for each modulus.</param>
    /// <param name="best">Receives as many candidates as it has room for.</param>
    public int FindCandidates(TReading[] readings, Candidate<TValue>[] best) => Find(Row(readings), double.NaN, 1, Required(best));

    /// <summary>The same with a guess, which adds to each cost.</summary>
    /// <param name="readings">One reading for each modulus.</param>
    /// <param name="guess">Roughly the value. NaN is no guess.</param>
    /// <param name="spread">The standard deviation of the guess.</param>
    /// <param name="best">Receives as many candidates as it has room for.</param>
    /// <exception cref="ArgumentOutOfRangeException">The spread is not positive.</exception>
    public int FindCandidates(TReading[] readings, TValue guess, double spread, Candidate<TValue>[] best) =>
        Find(Row(readings), Scalars.ToDouble(guess), spread, Required(best));

    /// <summary>The same for readings of which some may be missing. It finds nothing if more are missing than there are spares.</summary>
    /// <param name="readings">One reading for each modulus, and null where it is missing.</param>
    /// <param name="guess">Roughly the value. NaN is no guess.</param>
    /// <param name="spread">The standard deviation of the guess.</param>
    /// <param name="best">Receives as many candidates as it has room for.</param>
    /// <exception cref="ArgumentOutOfRangeException">The spread is not positive.</exception>
    public int FindCandidatesWithGaps(TReading?[] readings, double guess, double spread, Candidate<TValue>[] best) =>
        Find(Present(readings, out long missing), guess, spread, Required(best), missing);

    /// <summary>The value of the best candidate under a guess. The guess chooses the folding, and the value is still the readings' mean.</summary>
    /// <inheritdoc cref="FindCandidates(TReading[], TValue, double, Candidate{TValue}[])"/>
    public TValue ReconstructNear(TReading[] readings, TValue guess, double spread) =>
        Scalars.FromDouble<TValue>(Near(Corrected(Row(readings)), Scalars.ToDouble(guess), spread));

    /// <summary>Decodes columns of readings, each row under its own guess.</summary>
    /// <param name="columns">One column for each modulus.</param>
    /// <param name="guesses">Roughly each value. NaN is no guess.</param>
    /// <param name="spread">The standard deviation of the guesses.</param>
    /// <param name="values">Receives the values.</param>
    /// <exception cref="ArgumentException">The lengths differ, or the spread is not positive. Nothing has been written.</exception>
    public void ReconstructManyNear(IReadOnlyList<TReading[]> columns, TValue[] guesses, double spread, TValue[] values) =>
        ManyNear(columns, guesses, spread, spreads: null, values);

    /// <summary>The same with a spread for each row, and columns of any type that ReconstructMany takes.</summary>
    /// <param name="columns">One column for each modulus.</param>
    /// <param name="guesses">Roughly each value. NaN is no guess.</param>
    /// <param name="spreads">The standard deviation of each guess.</param>
    /// <param name="values">Receives the values.</param>
    /// <exception cref="ArgumentException">The lengths differ, or a spread is not positive. Nothing has been written.</exception>
    public void ReconstructManyNearEach<TColumn>(IReadOnlyList<TColumn[]> columns, TValue[] guesses, double[] spreads, TValue[] values)
        where TColumn : struct => ManyNear(columns, guesses, spread: 1, Required(spreads), values);

#if NET
    /// <inheritdoc cref="FindCandidates(TReading[], Candidate{TValue}[])"/>
    [OverloadResolutionPriority(1)]
    public int FindCandidates(ReadOnlySpan<TReading> readings, Span<Candidate<TValue>> best) => Find(Row(readings), double.NaN, 1, best);

    /// <inheritdoc cref="FindCandidates(TReading[], TValue, double, Candidate{TValue}[])"/>
    [OverloadResolutionPriority(1)]
    public int FindCandidates(ReadOnlySpan<TReading> readings, TValue guess, double spread, Span<Candidate<TValue>> best) =>
        Find(Row(readings), Scalars.ToDouble(guess), spread, best);

    /// <inheritdoc cref="ReconstructNear(TReading[], TValue, double)"/>
    public TValue ReconstructNear(ReadOnlySpan<TReading> readings, TValue guess, double spread) =>
        Scalars.FromDouble<TValue>(Near(Corrected(Row(readings)), Scalars.ToDouble(guess), spread));
#endif

    private static T[] Required<T>(T[] array, [CallerArgumentExpression(nameof(array))] string name = "") =>
        array ?? throw new ArgumentNullException(name);

    /// <summary>A long may have more digits than a double, until it is reduced.</summary>
    private double Exact<T>(T reading, int index)
        where T : struct => typeof(T) == typeof(long) ? Scalars.ToLong(reading) % (long)FullScales[index] : Scalars.ToDouble(reading);

    /// <summary>Puts a sample's corrected readings where the search finds them.</summary>
    private void Load(ReadOnlySpan<TReading> readings, long missing)
    {
        double[] row = Estimator.Readings;
        for (int i = 0; i < readings.Length; i++)
        {
            row[i] = (missing >> i & 1) == 0 ? Exact(readings[i], i) : double.NaN;
        }
    }

    private int Find(ReadOnlySpan<TReading> readings, double guess, double spread, Span<Candidate<TValue>> best, long missing = 0)
    {
        Load(Corrected(readings, missing), missing);
        int count = Estimator.Find(guess, spread, best.Length, out Candidate<double>[] found);
        for (int k = 0; k < count; k++)
        {
            best[k] = new(Scalars.FromDouble<TValue>(found[k].Value), found[k].Cost);
        }

        return count;
    }

    private double Near(ReadOnlySpan<TReading> corrected, double guess, double spread, long missing = 0)
    {
        Load(corrected, missing);
        return Guesser.Near(guess, spread);
    }

    private void ManyNear<TColumn>(IReadOnlyList<TColumn[]> columns, TValue[] guesses, double spread, double[]? spreads, TValue[] values)
        where TColumn : struct
    {
        const int BlockRows = GuessColumns<double>.Rows;
        RequireColumns(columns, values, Required(guesses).Length);
        RequireLength(spreads?.Length ?? values.Length, values.Length, nameof(spreads));
        RequireTypes<TColumn, TValue>();

        Array.ForEach(spreads ?? [], Estimator.CheckSpread);

        var block = new GuessColumns<double>(Guesser, spread);
        Column* pinned = stackalloc Column[Count];
        using var pins = PinnedArrays.Of(columns, stackalloc GCHandle[Count], pinned);
        fixed (double* first = block.Columns)
        {
            double* blockGuesses = first + Count * BlockRows;
            for (int start = 0, count; start < values.Length; start += count)
            {
                count = Math.Min(BlockRows, values.Length - start);
                Load(pinned, start, count, first, BlockRows);
                for (int k = 0; k < count; k++)
                {
                    blockGuesses[k] = Scalars.ToDouble(guesses[start + k]);
                }

                if (spreads is not null)
                {
                    Array.Copy(spreads, start, block.Columns, (Count + 1) * BlockRows, count);
                }

                block.Solve(count);
                Conversions.TryCopy(blockGuesses + 2 * BlockRows, ((Span<TValue>)values).Slice(start, count));
            }
        }
    }
}
