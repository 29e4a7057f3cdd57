#if NET
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace RobustCrt.Statistics;

/// <summary>Resolves a frame a vector of pixels at a time. Where the processor's vectors are narrower, .NET runs each in parts.</summary>
internal static class VectorFrame
{
    public static bool Suits(CandidateFinder search) =>
        Vector128.IsHardwareAccelerated && search.Folds <= FrameSweep<float>.MostFolds && !search.HasSpares;

    public static void Resolve<T>(
        Model model,
        int folds,
        FrameShape shape,
        FrameOptions options,
        T[] readings,
        T[] results,
        bool withSupport
    )
    {
        if (readings is float[] singles && results is float[] singleResults)
        {
            new Planes<float>(model, shape, options, withSupport).Resolve(folds, singles, singleResults);
        }
        else if (readings is double[] doubles && results is double[] doubleResults)
        {
            new Planes<double>(model, shape, options, withSupport).Resolve(folds, doubles, doubleResults);
        }
    }

    /// <summary>
    /// A plane for each rank of candidate, and two of winners that take turns. Each has a border of NaN, which never votes,
    /// so that no window has to be cut. Values are in turns of the quietest reading, from Min.
    /// </summary>
    private readonly struct Planes<T>
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        private readonly Model _model;
        private readonly FrameShape _shape;
        private readonly FrameOptions _options;
        private readonly int _half;
        private readonly int _stride;
        private readonly int _planeSize;
        private readonly T[] _cells;
        private readonly Vector512<T> _reach;
        private readonly Vector512<T> _length;

        private readonly bool _withSupport;
        private readonly Vector512<T> _fullWindow;
        private readonly Vector512<T> _period;
        private readonly Vector512<T> _min;
        private readonly Vector512<T> _low;
        private readonly Vector512<T> _high;

        public Planes(Model model, FrameShape shape, FrameOptions options, bool withSupport)
        {
            (double low, double high) = ScalarFrame.Ends<T>(model);
            _low = FrameSweep<T>.Splat(low);
            _high = FrameSweep<T>.Splat(high);
            _period = FrameSweep<T>.Splat(model.Periods[model.Reference]);
            _min = FrameSweep<T>.Splat(model.Min);
            _fullWindow = FrameSweep<T>.Splat(options.Window * options.Window);
            _withSupport = withSupport;
            _model = model;
            _shape = shape;
            _options = options;
            _half = options.Window / 2;
            _stride = (shape.Width + Lanes - 1) / Lanes * Lanes + 2 * _half;
            _planeSize = _stride * (shape.Height + 2 * _half);
            _cells = Buffers<T>.Rent((options.Candidates + 2) * _planeSize);
            _reach = FrameSweep<T>.Splat(FrameShape.Reach(model) / model.Periods[model.Reference]);
            _length = FrameSweep<T>.Splat(model.Length / model.Periods[model.Reference]);
        }

        private static int Lanes => Vector512<T>.Count;

        public void Resolve(int folds, T[] readings, T[] results)
        {
            FindCandidates(folds, readings);
            int voters = 0;
            for (int round = 1; round <= _options.Rounds; round++)
            {
                int winners = _options.Candidates + round % 2;
                Border(voters);
                for (int row = 0; row < _shape.Height; row++)
                {
                    Vote(row, voters, winners, round == _options.Rounds ? results : null);
                }

                voters = winners;
            }

            Buffers<T>.Return(_cells);
        }

        private int At(int plane, int row, int column) => plane * _planeSize + (row + _half) * _stride + column + _half;

        private void Border(int plane)
        {
            _cells.AsSpan(plane * _planeSize, _half * _stride + _half).Fill(T.NaN);
            for (int row = 0; row < _shape.Height; row++)
            {
                int start = At(plane, row, _shape.Width);
                int end = row + 1 < _shape.Height ? At(plane, row + 1, 0) : (plane + 1) * _planeSize;
                _cells.AsSpan(start, end - start).Fill(T.NaN);
            }
        }

        private void FindCandidates(int folds, T[] readings)
        {
            var sweep = new FrameSweep<T>(
                _model,
                folds,
                stackalloc FrameSweep<T>.Other[_model.Count - 1],
                stackalloc Vector512<T>[_options.Candidates]
            );
            for (int row = 0; row < _shape.Height; row++)
            {
                for (int column = 0; column < _shape.Width; column += Lanes)
                {
                    sweep.Run(readings, _shape.Length, row * _shape.Width + column);
                    for (int rank = 0; rank < _options.Candidates; rank++)
                    {
                        sweep.Candidates[rank].CopyTo(_cells, At(rank, row, column));
                    }
                }
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void Vote(int row, int voters, int winners, T[]? results)
        {
            bool needsSupport = _withSupport && results is not null;
            int majorityRows = _half + 1;
            for (int column = 0; column < _shape.Width; column += Lanes)
            {
                ref T corner = ref _cells[At(voters, row - _half, column - _half)];
                Vector512<T> winner = Vector512.Create(_cells, At(0, row, column));

                // Just over half of the rows usually hold a majority already, and then no rival can win.
                Vector512<T> early = Between(ref corner, winner - _reach, winner + _reach, majorityRows);
                if (needsSupport || Vector512.LessThanOrEqualAny(early + early, _fullWindow))
                {
                    Vector512<T> support = Contest(ref corner, row, column, ref winner);
                    if (needsSupport)
                    {
                        Store(support, results!, _shape.Length + row * _shape.Width, column);
                    }
                }

                if (results is null)
                {
                    winner.CopyTo(_cells, At(winners, row, column));
                }
                else
                {
                    Store(Finish(winner), results, row * _shape.Width, column);
                }
            }
        }

        /// <summary>Counts the whole window for each candidate that could win, and returns the winner's support.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private Vector512<T> Contest(ref T corner, int row, int column, ref Vector512<T> winner)
        {
            // A full window that agrees needs no count of its voters, and a majority of those no rival.
            Vector512<T> most = Count(ref corner, winner);
            Vector512<T> infinity = Vector512.Create(T.PositiveInfinity);
            Vector512<T> present =
                most == _fullWindow || !_withSupport ? _fullWindow : Between(ref corner, -infinity, infinity, _options.Window);
            for (int rank = 1; rank < _options.Candidates; rank++)
            {
                Vector512<T> rival = Vector512.Create(_cells, At(rank, row, column));
                Vector512<T> isOpen = Vector512.LessThanOrEqual(most + most, present) & Vector512.Equals(rival, rival);
                if (isOpen.ExtractMostSignificantBits() == 0)
                {
                    break;
                }

                Vector512<T> votes = Count(ref corner, rival);
                Vector512<T> wins = isOpen & Vector512.GreaterThan(votes, most);
                winner = Vector512.ConditionalSelect(wins, rival, winner);
                most = Vector512.ConditionalSelect(wins, votes, most);
            }

            return most / Vector512.MaxNative(present, Vector512<T>.One);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private void Store(Vector512<T> vector, T[] results, int rowStart, int column)
        {
            if (column + Lanes <= _shape.Width)
            {
                vector.CopyTo(results, rowStart + column);
                return;
            }

            ReadOnlySpan<T> lanes = MemoryMarshal.CreateReadOnlySpan(ref Unsafe.As<Vector512<T>, T>(ref vector), Lanes);
            lanes[..Math.Min(Lanes, _shape.Width - column)].CopyTo(results.AsSpan(rowStart + column));
        }

        /// <summary>The same as <see cref="Model.Finish"/>.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private Vector512<T> Finish(Vector512<T> turns)
        {
            Vector512<T> value = turns * _period + _min;
            value = _model.IsReal ? value : FrameSweep<T>.Floor(value + FrameSweep<T>.Splat(_model.Half));
            Vector512<T> pastTheTop = _model.IsCircle && !_model.IsReal ? _low : _high;
            value = Vector512.ConditionalSelect(Vector512.GreaterThan(value, _high), pastTheTop, value);
            return Vector512.ConditionalSelect(Vector512.LessThan(value, _low), _low, value);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private Vector512<T> Count(ref T corner, Vector512<T> candidate)
        {
            Vector512<T> low = candidate - _reach;
            Vector512<T> high = candidate + _reach;
            Vector512<T> votes = Between(ref corner, low, high, _options.Window);
            if (!_model.IsCircle)
            {
                return votes;
            }

            // Near the seam, the reach goes on from the other end.
            Vector512<T> lap = (Vector512.LessThan(low, Vector512<T>.Zero) & _length) - (Vector512.GreaterThan(high, _length) & _length);
            Vector512<T> isNearSeam = ~Vector512.Equals(lap, Vector512<T>.Zero);
            return isNearSeam.ExtractMostSignificantBits() == 0
                ? votes
                : votes + (isNearSeam & Between(ref corner, low + lap, high + lap, _options.Window));
        }

        /// <summary>The voters in the first rows of each lane's window that lie between two values.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private Vector512<T> Between(ref T corner, Vector512<T> low, Vector512<T> high, int rows)
        {
            // A mask is −1 as an integer, and integers add up with less delay.
            Vector512<int> count = Vector512<int>.Zero;
            nuint window = (nuint)(2 * _half + 1);
            for (nuint start = 0, end = (nuint)(rows * _stride); start < end; start += (nuint)_stride)
            {
                for (nuint at = start; at < start + window; at++)
                {
                    Vector512<T> voter = Vector512.LoadUnsafe(ref corner, at);
                    count -= (Vector512.GreaterThan(voter, low) & Vector512.LessThan(voter, high)).AsInt32();
                }
            }

            return typeof(T) == typeof(float)
                ? Vector512.ConvertToSingle(count).As<float, T>()
                : Vector512.ConvertToDouble(count.AsInt64() >>> 32).As<double, T>();
        }
    }
}
#endif
