using RobustCrt.Engines;
using RobustCrt.Estimating;

namespace RobustCrt;

public sealed partial class Reconstructor<TReading, TValue>
{
    /// <summary>Starts to follow a value from sample to sample. It needs Sigma.</summary>
    /// <param name="step">The standard deviation of its change between samples, or in one unit of the time that Elapse is given.</param>
    /// <exception cref="ArgumentOutOfRangeException">The step is not positive.</exception>
    public Tracker CreateTracker(double step) => new(this, step);

    /// <summary>Follows one value from sample to sample. It allocates nothing once it is running, and is for one thread at a time.</summary>
    public sealed class Tracker
    {
        private readonly Reconstructor<TReading, TValue> _decoder;
        private readonly Tracking _tracking;

        internal Tracker(Reconstructor<TReading, TValue> decoder, double step)
        {
            _decoder = decoder;
            _tracking = new Tracking(decoder.Model, step);
        }

        /// <inheritdoc cref="Tracking.Value"/>
        public TValue Value => Scalars.FromDouble<TValue>(_tracking.Value);

        /// <inheritdoc cref="Tracking.Margin"/>
        public double Margin => _tracking.Margin;

        /// <inheritdoc cref="Tracking.Unused"/>
        public long Ignored => _tracking.Unused;

        private TrackedValue<TValue> Latest => new(Value, Margin, _tracking.Status);

        /// <summary>Takes the next sample. An invalid sample leaves the tracker coasting.</summary>
        /// <param name="readings">One reading for each modulus.</param>
        public TrackedValue<TValue> Update(params TReading[] readings) => Take(_decoder.Row(readings));

        /// <summary>The same with a guess.</summary>
        /// <param name="readings">One reading for each modulus.</param>
        /// <param name="guess">Roughly the value. NaN is no guess.</param>
        /// <param name="spread">The standard deviation of the guess.</param>
        /// <exception cref="ArgumentOutOfRangeException">The spread is not positive.</exception>
        public TrackedValue<TValue> Update(TReading[] readings, TValue guess, double spread) =>
            Take(_decoder.Row(readings), Scalars.ToDouble(guess), spread);

#if NET
        /// <inheritdoc cref="Update(TReading[])"/>
        public TrackedValue<TValue> Update(params ReadOnlySpan<TReading> readings) => Take(_decoder.Row(readings));

        /// <inheritdoc cref="Update(TReading[], TValue, double)"/>
        public TrackedValue<TValue> Update(ReadOnlySpan<TReading> readings, TValue guess, double spread) =>
            Take(_decoder.Row(readings), Scalars.ToDouble(guess), spread);
#endif

        /// <summary>Takes a sample in which some readings may be missing. If too few are left to give a value alone, they move each history as UpdateOne does.</summary>
        /// <param name="readings">One reading for each modulus, and null where it is missing.</param>
        public TrackedValue<TValue> UpdateWithGaps(params TReading?[] readings) =>
            UpdateWithGapsNear(readings, guess: double.NaN, spread: 1);

        /// <summary>The same with a guess, which counts only if the readings are enough to give a value alone.</summary>
        /// <param name="readings">One reading for each modulus, and null where it is missing.</param>
        /// <param name="guess">Roughly the value. NaN is no guess.</param>
        /// <param name="spread">The standard deviation of the guess.</param>
        /// <exception cref="ArgumentOutOfRangeException">The spread is not positive.</exception>
        public TrackedValue<TValue> UpdateWithGapsNear(TReading?[] readings, double guess, double spread)
        {
            Sample.RequirePositive(spread, nameof(spread));
            ReadOnlySpan<TReading> corrected = Set(_decoder.Present(readings, out long missing), missing);
            return _tracking.TryUpdatePart() ? Latest : TakeCorrected(corrected, missing, guess, spread);
        }

        /// <summary>Takes a sample of one reading. It moves each history, and cannot start one.</summary>
        /// <param name="index">Which of the readings it is.</param>
        /// <param name="reading">The reading.</param>
        /// <exception cref="ArgumentOutOfRangeException">There is no such reading.</exception>
        public TrackedValue<TValue> UpdateOne(int index, TReading reading)
        {
            Span<TReading> row = ((Span<TReading>)Buffers<TReading>.Sample(_decoder.Count)).Slice(0, _decoder.Count);
            row[_tracking.Checked(index)] = reading;
            _tracking.UpdateOne(index, _decoder.Exact(_decoder.Corrected(row, missing: ~(1L << index))[index], index));
            return Latest;
        }

        /// <inheritdoc cref="Tracking.Elapse"/>
        public void Elapse(double time) => _tracking.Elapse(time);

        /// <inheritdoc cref="Tracking.Reset"/>
        public void Reset() => _tracking.Reset();

        private TrackedValue<TValue> Take(ReadOnlySpan<TReading> raw, double guess = double.NaN, double spread = 1)
        {
            Sample.RequirePositive(spread, nameof(spread));
            return TakeCorrected(Set(raw, missing: 0), missing: 0, guess, spread);
        }

        /// <summary>Corrects the readings, gives them to the tracker, and returns them.</summary>
        private ReadOnlySpan<TReading> Set(ReadOnlySpan<TReading> raw, long missing)
        {
            ReadOnlySpan<TReading> readings = _decoder.Corrected(raw, missing);
            for (int i = 0; i < readings.Length; i++)
            {
                _tracking.Set(i, (missing >> i & 1) == 0 ? _decoder.Exact(readings[i], i) : double.NaN);
            }

            return readings;
        }

        private TrackedValue<TValue> TakeCorrected(ReadOnlySpan<TReading> readings, long missing, double guess, double spread)
        {
            double near = double.IsNaN(guess) ? double.NaN : _decoder.Near(readings, guess, spread, missing);
            TValue own;
            ReconstructionStatus status;
            if (missing == 0)
            {
                own = _decoder._rows.WithStatus(readings, out status);
            }
            else
            {
                (own, status, _) = _decoder._rows.Decode(readings, missing);
            }

            _tracking.Update(Scalars.ToDouble(own), status, near, guess, spread);
            return Latest;
        }
    }
}
