#if NET
using System.Numerics;

namespace RobustCrt.Frames;

/// <summary>
/// Follows a frame's paths a band of rows at a time. It first finds what the paths bring to each band's edges, and then each
/// band can be decided by itself: in little memory, and on any thread.
/// </summary>
internal readonly unsafe struct VectorPaths<T, TValue>
    where T : unmanaged, IFloatingPointIeee754<T>
    where TValue : unmanaged
{
    private const int Rows = Band<T, TValue>.Rows;

    /// <summary>A vector that lies across two lines of the cache is slower to load.</summary>
    private const int CacheLine = 64;

    private readonly Picture<T, TValue> _picture;
    private readonly VectorNear<T> _near;
    private readonly T* _edges;
    private readonly int _bands;
    private readonly int _edgeSize;

    private VectorPaths(Picture<T, TValue> picture, VectorNear<T> near, T* edges, int bands)
    {
        _picture = picture;
        _near = near;
        _edges = edges;
        _bands = bands;
        _edgeSize = Band<T, TValue>.EdgeSize(picture.Width);
    }

    public static void Run(Picture<T, TValue> picture, int threads)
    {
        int bands = (picture.Height + Rows - 1) / Rows;
        int parts = Math.Clamp(bands, 1, threads);
        VectorNear<T>.Row* rows = stackalloc VectorNear<T>.Row[picture.Model.Count];
        fixed (T* edges = Scratch<T, Picture<T, TValue>>.Get(checked((bands + parts) * Band<T, TValue>.EdgeSize(picture.Width))))
        {
            var paths = new VectorPaths<T, TValue>(picture, new VectorNear<T>(picture.Model, rows), edges, bands);
            if (parts > 1)
            {
                paths.RunInParallel(parts);
                return;
            }

            paths.FindEdges(sense: -1, parts);
            paths.Decide(part: 0, parts);
        }
    }

    /// <summary>What the paths bring up to the bottom of a band.</summary>
    private T* FromBelow(int band) => band == _bands - 1 ? null : _edges + (nint)band * _edgeSize;

    /// <summary>What they bring down to the top of a thread's part, and then of each band that it comes to.</summary>
    private T* FromAbove(int part) => _edges + (nint)(_bands + part) * _edgeSize;

    private int FirstBand(int part, int parts) => (int)((long)_bands * part / parts);

    private void RunInParallel(int parts)
    {
        VectorPaths<T, TValue> paths = this;
        Parallel.Invoke(() => paths.FindEdges(sense: -1, parts), () => paths.FindEdges(sense: 1, parts));
        Parallel.For(0, parts, part => paths.Decide(part, parts));
    }

    private void FindEdges(int sense, int parts)
    {
        fixed (T* memory = Memory())
        {
            var band = new Band<T, TValue>(_picture, _near, Aligned(memory));
            for (int k = _bands - 1; sense < 0 && k > 0; k--)
            {
                band.Load(k * Rows);
                band.Cross(sense, FromBelow(k), FromBelow(k - 1));
            }

            for (int part = 1; sense > 0 && part < parts; part++)
            {
                T* entering = part == 1 ? null : FromAbove(part - 1);
                for (int k = FirstBand(part - 1, parts); k < FirstBand(part, parts); k++, entering = FromAbove(part))
                {
                    band.Load(k * Rows);
                    band.Cross(sense, entering, FromAbove(part));
                }
            }
        }
    }

    private void Decide(int part, int parts)
    {
        fixed (T* memory = Memory())
        {
            var band = new Band<T, TValue>(_picture, _near, Aligned(memory));
            for (int k = FirstBand(part, parts); k < FirstBand(part + 1, parts); k++)
            {
                band.Load(k * Rows);
                band.Along();
                band.Cross(sense: 1, k == 0 ? null : FromAbove(part), FromAbove(part));
                band.Cross(sense: -1, FromBelow(k), leaving: null);
                band.Decide(k * Rows);
            }
        }
    }

    private static T* Aligned(T* memory) => (T*)(((nint)memory + CacheLine - 1) & -CacheLine);

    private T[] Memory() => Scratch<T, Band<T, TValue>>.Get(Band<T, TValue>.Size(_picture.Model, _picture.Width) + CacheLine);
}
#endif
