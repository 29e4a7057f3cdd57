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

        private TrackedValue<TValue> Latest => new(Value, Margin, _tracking.Status);

        /// <summary>Takes the next sample. An invalid one leaves the tracker coasting.</summary>
        /// <param name="readings">One reading for each modulus.</param>
        public TrackedValue<TValue> Update(params TReading[] readings) => Take(_decoder.Row(readings), missing: 0);

        /// <summary>The same with a guess.</summary>
        /// <param name="readings">One reading for each modulus.</param>
        /// <param name="guess">Roughly the value. NaN is no guess.</param>
        /// <param name="spread">The standard deviation of the guess.</param>
        /// <exception cref="ArgumentOutOfRangeException">The spread is not positive.</exception>
        public TrackedValue<TValue> Update(TReading[] readings, TValue guess, double spread) => Take(_decoder.Row(readings), guess, spread);

#if NET
        /// <inheritdoc cref="Update(TReading[])"/>
        public TrackedValue<TValue> Update(params ReadOnlySpan<TReading> readings) => Take(_decoder.Row(readings), missing: 0);

        /// <inheritdoc cref="Update(TReading[], TValue, double)"/>
        public TrackedValue<TValue> Update(ReadOnlySpan<TReading> readings, TValue guess, double spread) =>
            Take(_decoder.Row(readings), guess, spread);
#endif

        /// <summary>The same for readings of which some may be missing. With more missing than there are spares, the tracker coasts.</summary>
        /// <param name="readings">One for each modulus, and null where it is missing.</param>
        public TrackedValue<TValue> UpdateWithGaps(params TReading?[] readings) =>
            Take(_decoder.Present(readings, out long missing), missing);

        /// <summary>Takes a sample of one reading. It moves each history, and cannot start one.</summary>
        /// <param name="index">Which of the readings it is.</param>
        /// <param name="reading">Its number.</param>
        /// <exception cref="ArgumentOutOfRangeException">There is no such reading.</exception>
        public TrackedValue<TValue> UpdateOne(int index, TReading reading)
        {
            TReading[] row = Scratch<TReading, Reconstructor>.Exactly(_decoder.Count);
            row[_tracking.Checked(index)] = reading;
            _tracking.UpdateOne(index, _decoder.Exact(_decoder.Corrected(row, missing: ~(1L << index))[index], index));
            return Latest;
        }

        /// <inheritdoc cref="Tracking.Elapse"/>
        public void Elapse(double time) => _tracking.Elapse(time);

        /// <inheritdoc cref="Tracking.Reset"/>
        public void Reset() => _tracking.Reset();

        private TrackedValue<TValue> Take(ReadOnlySpan<TReading> raw, long missing)
        {
            double own = Decode(_decoder.Corrected(raw, missing), missing, out ReconstructionStatus status);
            _tracking.Update(own, status);
            return Latest;
        }

        private TrackedValue<TValue> Take(ReadOnlySpan<TReading> raw, TValue guess, double spread)
        {
            ReadOnlySpan<TReading> readings = _decoder.Corrected(raw);
            double near = Scalars.ToDouble(_decoder.Near(readings, guess, spread));
            double own = Decode(readings, missing: 0, out ReconstructionStatus status);
            _tracking.Update(own, status, near, Scalars.ToDouble(guess), spread);
            return Latest;
        }

        /// <summary>Gives the tracker the corrected readings, and returns the value that they have alone.</summary>
        private double Decode(ReadOnlySpan<TReading> readings, long missing, out ReconstructionStatus status)
        {
            for (int i = 0; i < readings.Length; i++)
            {
                _tracking.Set(i, (missing >> i & 1) == 0 ? _decoder.Exact(readings[i], i) : double.NaN);
            }

            if (missing == 0)
            {
                return Scalars.ToDouble(_decoder._rowsAfterCorrection.WithStatus(readings, out status));
            }

            Reconstruction<TValue> own = _decoder._rowsAfterCorrection.Decode(readings, missing);
            status = _decoder.Plan.Parts.Count > 0 ? own.Status : ReconstructionStatus.InvalidInput;
            return Scalars.ToDouble(own.Value);
        }
    }
}
