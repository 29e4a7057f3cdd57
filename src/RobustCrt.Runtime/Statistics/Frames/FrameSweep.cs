#if NET
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using RobustCrt.Declarations;

namespace RobustCrt.Statistics;

/// <summary>
/// Finds the best few folds for a vector of pixels by trying all of them. Everything is in turns of the quietest reading,
/// from Min. A fold's number rides in the low bits of its cost, so that keeping the best takes only minima and maxima.
/// </summary>
internal readonly ref struct FrameSweep<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>Nine bits for the fold leave a float's cost good to one part in 16,000.</summary>
    public const int MostFolds = 510;

    private const int FoldMask = 511;

    private readonly Model _model;
    private readonly int _folds;
    private readonly Vector512<T> _length;
    private readonly Vector512<T> _endWeight;
    private readonly Vector512<T> _mostExtraCost;
    private readonly Vector512<T> _shiftForPull;
    private readonly Scaling _own;
    private readonly Span<Other> _others;
    private readonly Span<Vector512<T>> _kept;

    /// <param name="model">The readings.</param>
    /// <param name="folds">How many to try.</param>
    /// <param name="others">Room for each reading but the quietest.</param>
    /// <param name="kept">Room for each candidate.</param>
    public FrameSweep(Model model, int folds, Span<Other> others, Span<Vector512<T>> kept)
    {
        _model = model;
        _folds = folds;
        _others = others;
        _kept = kept;

        // With costs in this unit, the first other reading's square needs no factor.
        double period = model.Periods[model.Reference];
        int first = model.Reference == 0 ? 1 : 0;
        double unit = model.Weights[first] * model.Periods[first] * model.Periods[first];
        double pullScale = Math.Sqrt(model.TotalWeight * unit);
        _length = Splat(model.Length / period);
        _endWeight = Splat(model.TotalWeight * period * period / unit);
        _mostExtraCost = Splat(FrameShape.MostExtraCost / unit);
        _shiftForPull = Splat(pullScale / model.TotalWeight / period);
        _own = new Scaling(model, model.Reference);
        for (int k = 0; k < others.Length; k++)
        {
            int i = k < model.Reference ? k : k + 1;
            others[k].Scaling = new Scaling(model, i);
            others[k].Ratio = Splat(period / model.Periods[i]);
            others[k].Step = Splat(RealChannel.Wrap(period / model.Periods[i]));
            others[k].Squared = Splat(model.Weights[i] * model.Periods[i] * model.Periods[i] / unit);
            others[k].Pull = Splat(model.Weights[i] * model.Periods[i] / pullScale);
        }
    }

    /// <summary>Each candidate's value, best first, and NaN where it does not stand.</summary>
    public ReadOnlySpan<Vector512<T>> Candidates => _kept;

    public static Vector512<T> Splat(double value) => Vector512.Create(T.CreateTruncating(value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<T> Floor(Vector512<T> x) =>
        typeof(T) == typeof(float) ? Vector512.Floor(x.AsSingle()).As<float, T>() : Vector512.Floor(x.AsDouble()).As<double, T>();

    /// <summary>Finds the candidates of the pixels from one on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(T[] readings, int length, int pixel)
    {
        Vector512<T> own = _own.Turns(readings, _model.Reference * length + pixel);
        Vector512<T> check = own;
        for (int k = 0; k < _others.Length; k++)
        {
            int i = k < _model.Reference ? k : k + 1;
            _others[k].Start = _others[k].Scaling.Turns(readings, i * length + pixel) - own * _others[k].Ratio;
            check += _others[k].Start;
        }

        Keep(own);
        Vector512<T> least = default;
        Vector512<T> isValid = Vector512.Equals(check, check);
        for (int rank = 0; rank < _kept.Length; rank++)
        {
            Vector512<T> cost = _kept[rank];
            least = rank == 0 ? cost : least;
            Vector512<T> fold = FoldOf(cost);
            Misfit(fold, out Vector512<T> pull);
            Vector512<T> stands = isValid & Vector512.LessThanOrEqual(cost - least, _mostExtraCost);
            _kept[rank] = Vector512.ConditionalSelect(
                stands,
                IntoRange(MultiplyAdd(pull, _shiftForPull, own + fold)),
                Vector512.Create(T.NaN)
            );
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<T> Wrap(Vector512<T> x) =>
        x - (typeof(T) == typeof(float) ? Vector512.Round(x.AsSingle()).As<float, T>() : Vector512.Round(x.AsDouble()).As<double, T>());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<T> MultiplyAdd(Vector512<T> a, Vector512<T> b, Vector512<T> c) =>
        typeof(T) == typeof(float)
            ? Vector512.MultiplyAddEstimate(a.AsSingle(), b.AsSingle(), c.AsSingle()).As<float, T>()
            : Vector512.MultiplyAddEstimate(a.AsDouble(), b.AsDouble(), c.AsDouble()).As<double, T>();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<T> Bits(int bits) =>
        typeof(T) == typeof(float) ? Vector512.Create(bits).As<int, T>() : Vector512.Create((long)bits).As<long, T>();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<T> FoldOf(Vector512<T> cost) =>
        typeof(T) == typeof(float)
            ? Vector512.ConvertToSingle((cost & Bits(FoldMask)).AsInt32()).As<float, T>()
            : Vector512.ConvertToDouble((cost & Bits(FoldMask)).AsInt64()).As<double, T>();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<T> Add(in Other other, Vector512<T> fold, Vector512<T> squares, ref Vector512<T> pull)
    {
        Vector512<T> gap = Wrap(MultiplyAdd(-fold, other.Step, other.Start));
        pull = MultiplyAdd(gap, other.Pull, pull);
        return MultiplyAdd(gap * other.Squared, gap, squares);
    }

    /// <summary>Leaves the least costs in order, each with its fold.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Keep(Vector512<T> own)
    {
        foreach (ref Vector512<T> kept in _kept)
        {
            kept = Vector512.Create(T.PositiveInfinity);
        }

        // Only the first fold and the last two can have their mean outside the range.
        int first = _model.IsCircle ? 0 : 1;
        int end = _model.IsCircle ? _folds : Math.Max(first, _folds - 2);
        bool isUsual = _kept.Length == 2 && _others.Length <= 2;
        if (isUsual)
        {
            KeepTwo(first, end);
        }

        for (int number = 0; number < _folds; number++)
        {
            bool isInner = number >= first && number < end;
            if (isInner && isUsual)
            {
                number = end - 1;
                continue;
            }

            Vector512<T> fold = FoldOf(Bits(number));
            Vector512<T> cost = Misfit(fold, out Vector512<T> pull);
            if (!isInner)
            {
                Vector512<T> mean = MultiplyAdd(pull, _shiftForPull, own + fold);
                Vector512<T> beyond = mean - IntoRange(mean);
                cost = MultiplyAdd(beyond * _endWeight, beyond, cost);
            }

            cost = Vector512.ConditionalSelect(Bits(FoldMask), Bits(number), cost);
            foreach (ref Vector512<T> kept in _kept)
            {
                (kept, cost) = (Vector512.MinNative(kept, cost), Vector512.MaxNative(kept, cost));
            }
        }
    }

    /// <summary>The same for inner folds, two candidates and up to three readings. It makes no call, so everything stays in registers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void KeepTwo(int first, int end)
    {
        ref Other a = ref _others[0];
        ref Other b = ref _others[^1];
        (Vector512<T> startA, Vector512<T> stepA, Vector512<T> pullA) = (a.Start, -a.Step, a.Pull);
        (Vector512<T> startB, Vector512<T> stepB) = (b.Start, -b.Step);
        Vector512<T> pullB = _others.Length == 2 ? b.Pull : Vector512<T>.Zero;
        Vector512<T> squaredB = _others.Length == 2 ? b.Squared : Vector512<T>.Zero;
        Vector512<T> best = Vector512.Create(T.PositiveInfinity);
        Vector512<T> second = best;
        Vector512<T> fold = FoldOf(Bits(first));
        for (int number = first; number < end; number++)
        {
            Vector512<T> gapA = Wrap(MultiplyAdd(fold, stepA, startA));
            Vector512<T> gapB = Wrap(MultiplyAdd(fold, stepB, startB));
            Vector512<T> pull = MultiplyAdd(gapB, pullB, gapA * pullA);
            Vector512<T> cost = MultiplyAdd(-pull, pull, MultiplyAdd(gapB * squaredB, gapB, gapA * gapA));
            cost = Vector512.ConditionalSelect(Bits(FoldMask), Bits(number), cost);
            second = Vector512.MinNative(second, Vector512.MaxNative(best, cost));
            best = Vector512.MinNative(best, cost);
            fold += Vector512<T>.One;
        }

        _kept[0] = best;
        _kept[1] = second;
    }

    /// <summary>The χ² of a fold about its mean.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector512<T> Misfit(Vector512<T> fold, out Vector512<T> pull)
    {
        ref Other others = ref MemoryMarshal.GetReference(_others);
        Vector512<T> gap = Wrap(MultiplyAdd(-fold, others.Step, others.Start));
        Vector512<T> squares = gap * gap;
        pull = gap * others.Pull;
        if (_others.Length > 1)
        {
            squares = Add(Unsafe.Add(ref others, 1), fold, squares, ref pull);
            for (int k = 2; k < _others.Length; k++)
            {
                squares = Add(Unsafe.Add(ref others, k), fold, squares, ref pull);
            }
        }

        return MultiplyAdd(-pull, pull, squares);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector512<T> IntoRange(Vector512<T> mean) =>
        _model.IsCircle ? mean - _length * Floor(mean / _length) : Vector512.ClampNative(mean, Vector512<T>.Zero, _length);

    /// <summary>Takes a reading to turns from Min.</summary>
    public readonly struct Scaling(Model model, int i)
    {
        private readonly Vector512<T> _factor = Splat(1 / model.Channels[i].FullScale);
        private readonly Vector512<T> _shift = Splat(
            -RealChannel.Wrap(model.Channels[i].Offset / model.Channels[i].FullScale + model.Min / model.Periods[i])
        );

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector512<T> Turns(T[] readings, int start) =>
            Wrap(MultiplyAdd(Vector512.Create<T>(readings.AsSpan(start)), _factor, _shift));
    }

    /// <summary>A reading other than the quietest: its gap at fold 0 and for each further fold, and that gap's weights.</summary>
    public struct Other
    {
        public Scaling Scaling;
        public Vector512<T> Ratio;
        public Vector512<T> Start;
        public Vector512<T> Step;
        public Vector512<T> Squared;
        public Vector512<T> Pull;
    }
}
#endif
