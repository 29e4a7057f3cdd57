using System.Runtime.CompilerServices;
using RobustCrt.BackEnds.Interpreted;
using RobustCrt.CompilerServices;
using RobustCrt.Plans;

namespace RobustCrt;

// The members that need Sigma. Each throws InvalidOperationException where the options had none.
public sealed partial class Reconstructor<TReading, TValue>
{
    private Estimator? _estimator;

    private Estimator Estimator =>
        _estimator ??= Plan.Declaration.Sigma is null
            ? throw new InvalidOperationException("This needs the size of the noise. Set Sigma in the options.")
            : new Estimator(Plan.Declaration, Plan.Scheme);

    /// <summary>Finds the foldings of least cost, best first, and returns how many: up to 8, and none for invalid input.</summary>
    /// <param name="readings">One reading for each modulus.</param>
    /// <param name="best">Receives as many as it has room for.</param>
    public int FindCandidates(TReading[] readings, Candidate<TValue>[] best) => Find(Row(readings), double.NaN, 1, Required(best));

    /// <summary>The same with a guess, which adds to each cost.</summary>
    /// <param name="readings">One reading for each modulus.</param>
    /// <param name="guess">Roughly the value. NaN is no guess.</param>
    /// <param name="spread">The standard deviation of the guess.</param>
    /// <param name="best">Receives as many as it has room for.</param>
    /// <exception cref="ArgumentOutOfRangeException">The spread is not positive.</exception>
    public int FindCandidates(TReading[] readings, TValue guess, double spread, Candidate<TValue>[] best) =>
        Find(Row(readings), Scalars.ToDouble(guess), spread, Required(best));

    /// <summary>The value of the best candidate under a guess. The guess chooses the folding, and the value is still the readings' mean.</summary>
    /// <inheritdoc cref="FindCandidates(TReading[], TValue, double, Candidate{TValue}[])"/>
    public TValue ReconstructNear(TReading[] readings, TValue guess, double spread) => Near(Row(readings), guess, spread);

    /// <summary>Decodes columns of readings, each row under its own guess.</summary>
    /// <param name="columns">One column for each modulus.</param>
    /// <param name="guesses">Roughly each value. NaN is no guess.</param>
    /// <param name="spread">The standard deviation of the guesses.</param>
    /// <param name="values">Receives the values.</param>
    /// <exception cref="ArgumentException">The lengths differ, or the spread is not positive. Nothing has been written.</exception>
    public void ReconstructManyNear(IReadOnlyList<TReading[]> columns, TValue[] guesses, double spread, TValue[] values)
    {
        RequireColumns(columns, values, Required(guesses).Length);
        Estimator estimator = Estimator;
        Estimator.CheckSpread(spread);
        double[] row = Estimator.Readings;
        for (int k = 0; k < values.Length; k++)
        {
            for (int i = 0; i < Count; i++)
            {
                row[i] = Exact(columns[i][k], i);
            }

            values[k] = Scalars.FromDouble<TValue>(estimator.Near(Scalars.ToDouble(guesses[k]), spread));
        }
    }

    /// <summary>Decodes an image. Each pixel takes whichever of its own best foldings its neighbours agree with; nothing is smoothed.</summary>
    /// <param name="columns">One column for each modulus, each holding the image row by row. A NaN pixel stays NaN and has no say.</param>
    /// <param name="width">The pixels in a row.</param>
    /// <param name="values">Receives the values.</param>
    /// <param name="support">Receives the share of each pixel's voters that agree with it, if it is given.</param>
    /// <param name="options">How the pixels vote.</param>
    /// <exception cref="ArgumentException">The lengths differ, the width does not divide them, or an option is wrong. Nothing has been written.</exception>
    public void ReconstructFrame(
        IReadOnlyList<TReading[]> columns,
        int width,
        TValue[] values,
        float[]? support = null,
        FrameOptions options = default
    ) => Resolve<TReading, double, TValue>(columns, width, values, support, options);

    /// <summary>The same for reals in floats.</summary>
    /// <inheritdoc cref="ReconstructFrame(IReadOnlyList{TReading[]}, int, TValue[], float[], FrameOptions)"/>
    [OverloadResolutionPriority(-1)]
    public void ReconstructFrame(
        IReadOnlyList<float[]> columns,
        int width,
        float[] values,
        float[]? support = null,
        FrameOptions options = default
    )
    {
        if (!Plan.Scheme.IsReal)
        {
            throw new ArgumentException("Moduli take whole numbers.", nameof(columns));
        }

        Resolve<float, float, float>(columns, width, values, support, options);
    }

    /// <summary>Starts to follow a value from sample to sample.</summary>
    /// <param name="step">The standard deviation of its change between samples.</param>
    /// <exception cref="ArgumentOutOfRangeException">The step is not positive.</exception>
    public Tracker CreateTracker(double step) => new(this, step);

#if NET
    /// <inheritdoc cref="FindCandidates(TReading[], Candidate{TValue}[])"/>
    [OverloadResolutionPriority(1)]
    public int FindCandidates(ReadOnlySpan<TReading> readings, Span<Candidate<TValue>> best) => Find(Row(readings), double.NaN, 1, best);

    /// <inheritdoc cref="FindCandidates(TReading[], TValue, double, Candidate{TValue}[])"/>
    [OverloadResolutionPriority(1)]
    public int FindCandidates(ReadOnlySpan<TReading> readings, TValue guess, double spread, Span<Candidate<TValue>> best) =>
        Find(Row(readings), Scalars.ToDouble(guess), spread, best);

    /// <inheritdoc cref="ReconstructNear(TReading[], TValue, double)"/>
    public TValue ReconstructNear(ReadOnlySpan<TReading> readings, TValue guess, double spread) => Near(Row(readings), guess, spread);
#endif

    private static T[] Required<T>(T[] array, [CallerArgumentExpression(nameof(array))] string name = "") =>
        array ?? throw new ArgumentNullException(name);

    /// <summary>A long may have more digits than a double, until it is reduced.</summary>
    private double Exact<T>(T reading, int index)
        where T : struct =>
        typeof(T) == typeof(long)
            ? Scalars.ToLong(reading) % (long)Estimator.Finder.Model.Channels[index].FullScale
            : Scalars.ToDouble(reading);

    private void Load(ReadOnlySpan<TReading> readings)
    {
        double[] row = Estimator.Readings;
        for (int i = 0; i < readings.Length; i++)
        {
            row[i] = Exact(readings[i], i);
        }
    }

    private int Find(ReadOnlySpan<TReading> readings, double guess, double spread, Span<Candidate<TValue>> best)
    {
        Load(readings);
        return FindLoaded(guess, spread, best);
    }

    private int FindLoaded(double guess, double spread, Span<Candidate<TValue>> best)
    {
        int count = Estimator.Find(guess, spread, best.Length, out Candidate<double>[] found);
        for (int k = 0; k < count; k++)
        {
            best[k] = new(Scalars.FromDouble<TValue>(found[k].Value), found[k].Cost);
        }

        return count;
    }

    private TValue Near(ReadOnlySpan<TReading> readings, TValue guess, double spread)
    {
        Load(readings);
        return Scalars.FromDouble<TValue>(Estimator.Near(Scalars.ToDouble(guess), spread));
    }

    private void Resolve<TColumn, TLane, TResult>(
        IReadOnlyList<TColumn[]> columns,
        int width,
        TResult[] values,
        float[]? support,
        FrameOptions options
    )
        where TColumn : struct
        where TLane : struct
        where TResult : struct
    {
        RequireColumns(columns, values, support?.Length);
        int length = values.Length;
        using var frame = new Frame<TLane>(Estimator, length, width, options);
        for (int i = 0; i < Count; i++)
        {
            TColumn[] column = columns[i];
            for (int pixel = 0; pixel < length; pixel++)
            {
                frame.Readings[i * length + pixel] = Scalars.FromDouble<TLane>(Exact(column[pixel], i));
            }
        }

        frame.Resolve(withSupport: support is not null);
        for (int pixel = 0; pixel < length; pixel++)
        {
            values[pixel] = Scalars.Convert<TLane, TResult>(frame.Results[pixel]);
        }

        for (int pixel = 0; pixel < support?.Length; pixel++)
        {
            support[pixel] = Scalars.Convert<TLane, float>(frame.Results[length + pixel]);
        }
    }

    /// <summary>Follows one value from sample to sample. It allocates nothing after it is made, and is for one thread at a time.</summary>
    public sealed class Tracker
    {
        private readonly Reconstructor<TReading, TValue> _decoder;
        private readonly Histories _histories;

        internal Tracker(Reconstructor<TReading, TValue> decoder, double step)
        {
            _decoder = decoder;
            _histories = new Histories(decoder.Estimator, step);
        }

        /// <inheritdoc cref="Histories.Value"/>
        public TValue Value => Scalars.FromDouble<TValue>(_histories.Value);

        /// <inheritdoc cref="Histories.Margin"/>
        public double Margin => _histories.Margin;

        /// <summary>Takes the next sample. An invalid one leaves the tracker coasting.</summary>
        /// <param name="readings">One reading for each modulus.</param>
        public TrackedValue<TValue> Update(params TReading[] readings) => Take(_decoder.Row(readings), double.NaN, 1);

        /// <summary>The same with a guess.</summary>
        /// <param name="readings">One reading for each modulus.</param>
        /// <param name="guess">Roughly the value. NaN is no guess.</param>
        /// <param name="spread">The standard deviation of the guess.</param>
        /// <exception cref="ArgumentOutOfRangeException">The spread is not positive.</exception>
        public TrackedValue<TValue> Update(TReading[] readings, TValue guess, double spread) =>
            Take(_decoder.Row(readings), Scalars.ToDouble(guess), spread);

#if NET
        /// <inheritdoc cref="Update(TReading[])"/>
        public TrackedValue<TValue> Update(params ReadOnlySpan<TReading> readings) => Take(_decoder.Row(readings), double.NaN, 1);

        /// <inheritdoc cref="Update(TReading[], TValue, double)"/>
        public TrackedValue<TValue> Update(ReadOnlySpan<TReading> readings, TValue guess, double spread) =>
            Take(_decoder.Row(readings), Scalars.ToDouble(guess), spread);
#endif

        /// <inheritdoc cref="Histories.Reset"/>
        public void Reset() => _histories.Reset();

        private TrackedValue<TValue> Take(ReadOnlySpan<TReading> readings, double guess, double spread)
        {
            _decoder.Load(readings);
            _histories.Update(guess, spread);
            return new(Value, Margin);
        }
    }
}
