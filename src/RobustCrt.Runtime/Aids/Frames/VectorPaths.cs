using RobustCrt.Engines;

namespace RobustCrt.Aids;

/// <summary>
/// Follows a frame's paths a band of rows at a time, in little memory. The paths from the top and those from the bottom first
/// go to the middle, and note what they bring to each band. Then each goes on through the other half, and decides its bands.
/// The two can run on a thread each.
/// </summary>
internal readonly unsafe struct VectorPaths<T, TValue>
    where T : unmanaged
    where TValue : unmanaged
{
    private const int Rows = Band<T, TValue>.Rows;

    private readonly Picture<TValue> _picture;
    private readonly VectorNear<T> _near;
    private readonly T* _edges;
    private readonly int _bands;
    private readonly int _edgeSize;

    private VectorPaths(Picture<TValue> picture, VectorNear<T> near, T* edges, int bands)
    {
        _picture = picture;
        _near = near;
        _edges = edges;
        _bands = bands;
        _edgeSize = Band<T, TValue>.EdgeSize(picture.Width);
    }

    public static void Run(Picture<TValue> picture, int threads)
    {
        int bands = (picture.Height + Rows - 1) / Rows;

        VectorNear<T>.Row* rows = stackalloc VectorNear<T>.Row[picture.Model.Count];
        fixed (T* edges = Buffers<T>.BandEdges(checked((bands + 2) * Band<T, TValue>.EdgeSize(picture.Width))))
        {
            var paths = new VectorPaths<T, TValue>(picture, new VectorNear<T>(picture.Model, rows), edges, bands);
            if (threads > 1 && bands > 1)
            {
                paths.RunInParallel();
                return;
            }

            paths.Approach(sense: 1);
            paths.Approach(sense: -1);
            paths.Decide(sense: 1);
            paths.Decide(sense: -1);
        }
    }

    /// <summary>What the paths bring to a band from the nearer edge of the frame; null at that edge.</summary>
    private T* FromOutside(int band) => band == 0 || band == _bands - 1 ? null : _edges + (nint)band * _edgeSize;

    /// <summary>What the paths of one sense carry from the middle on.</summary>
    private T* Carried(int sense) => _edges + (nint)(_bands + (sense > 0 ? 0 : 1)) * _edgeSize;

    /// <summary>The first band that the paths of one sense come to after the middle.</summary>
    private int PastMiddle(int sense) => _bands / 2 - (sense > 0 ? 0 : 1);

    private void RunInParallel()
    {
        VectorPaths<T, TValue> paths = this;
        TwoThreads.Run(() => paths.Approach(sense: 1), () => paths.Approach(sense: -1));
        TwoThreads.Run(() => paths.Decide(sense: 1), () => paths.Decide(sense: -1));
    }

    private void Approach(int sense)
    {
        fixed (T* memory = Memory())
        {
            var band = new Band<T, TValue>(_picture, _near, Pack.Aligned(memory));
            for (int k = sense > 0 ? 0 : _bands - 1; k != PastMiddle(sense); k += sense)
            {
                band.Pass(k * Rows, sense, FromOutside(k), k + sense == PastMiddle(sense) ? Carried(sense) : FromOutside(k + sense));
            }
        }
    }

    private void Decide(int sense)
    {
        fixed (T* memory = Memory())
        {
            var band = new Band<T, TValue>(_picture, _near, Pack.Aligned(memory));
            for (int k = PastMiddle(sense); k >= 0 && k < _bands; k += sense)
            {
                band.Resolve(k * Rows, sense, _bands > 1 ? Carried(sense) : null, Carried(sense), FromOutside(k));
            }
        }
    }

    private T[] Memory() => Buffers<T>.Band(Band<T, TValue>.Size(_picture.Model, _picture.Width) + Pack.CacheLine);
}
