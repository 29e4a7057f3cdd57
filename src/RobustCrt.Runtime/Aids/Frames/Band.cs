using RobustCrt.Engines;
using RobustCrt.Estimating;

namespace RobustCrt.Aids;

/// <summary>
/// The working memory for some rows of a frame, and the steps of <see cref="ScalarPaths{TValue}"/> on vectors of its pixels.
/// It is made of planes, each with one number for each pixel. Pixels past the frame's edges are NaN.
/// </summary>
internal readonly unsafe partial struct Band<T, TValue>
    where T : unmanaged
    where TValue : unmanaged
{
    /// <summary>A multiple of every vector's lanes, since paths along the rows have a row in each lane.</summary>
    public const int Rows = Transposition.Side;

    /// <summary>The paths that go from row to row in one sense: straight, and the two diagonals.</summary>
    public const int Slants = 3;

    // The planes of the pixels themselves. The readings' turns follow. Any place within a pixel's reach rounds to its own folding.
    private const int OwnPlace = 0;
    private const int OwnCost = 1;
    private const int OwnGain = 2;
    private const int Weight = 3;
    private const int Reach = 4;
    private const int Turns = 5;

    // The planes of what one path proposes. Its confidence is negated where the folding is not the pixel's own, and only there
    // do the other two mean anything: its distance from the pixel's own place, and its extra cost.
    private const int Confidence = 0;
    private const int Shift = 1;
    private const int Extra = 2;
    private const int PlanesOfAPath = 3;
    private const int Paths = 8;

    /// <summary>The pixels in a square of the band.</summary>
    private const int Square = Rows * Rows;

    private readonly Picture<TValue> _picture;
    private readonly VectorNear<T> _near;
    private readonly T _sameFolding;
    private readonly T _mostConfidence;
    private readonly nint _width;
    private readonly nint _plane;
    private readonly T* _pixels;
    private readonly T* _proposals;
    private readonly T* _fronts;
    private readonly T* _squares;

    /// <param name="picture">The frame.</param>
    /// <param name="near">Its declaration.</param>
    /// <param name="memory">As long as <see cref="Size"/> says.</param>
    public Band(Picture<TValue> picture, VectorNear<T> near, T* memory)
    {
        _picture = picture;
        _near = near;
        _sameFolding = Scalars.FromDouble<T>(picture.Model.SameFolding);
        _mostConfidence = Scalars.FromDouble<T>(Picture<TValue>.MostConfidence);
        _width = Padded(picture.Width);
        _plane = PlaneSize(picture.Width);
        _pixels = memory;
        _proposals = _pixels + PixelPlanes(picture.Model) * _plane;
        _fronts = _proposals + Paths * PlanesOfAPath * _plane;
        _squares = _fronts + FrontsSize(picture.Width);
    }

    private nint FrontLength => _width + 2 * Rows;

    public static int Size(NoiseModel model, int width) =>
        (PixelPlanes(model) + Paths * PlanesOfAPath) * PlaneSize(width)
        + FrontsSize(width)
        + 2 * (PixelPlanes(model) + PlanesOfAPath + 1) * Square;

    /// <summary>The numbers that the paths of one sense carry from a band to the next: a place and a confidence each.</summary>
    public static int EdgeSize(int width) => 2 * Slants * Padded(width);

    /// <summary>Takes three paths through the rows from one on, only to learn what they carry at the far edge.</summary>
    /// <param name="top">The band's first row.</param>
    /// <param name="sense">1 for down, and −1 for up.</param>
    /// <param name="entering">What they carry at the first edge, or null at the frame's own.</param>
    /// <param name="leaving">Receives what they carry at the other. It may be the same memory.</param>
    public void Pass(int top, int sense, T* entering, T* leaving)
    {
        Enter(entering);
        for (int k = 0; k < Rows; k++)
        {
            // One row is written over and over, and so stays in the cache.
            Load(top + Row(sense, k), _pixels);
            Cross(k, _pixels, _proposals);
        }

        Leave(leaving);
    }

    /// <summary>The same with all eight paths, which then decide each pixel.</summary>
    /// <param name="top">The band's first row.</param>
    /// <param name="sense">1 for down, and −1 for up.</param>
    /// <param name="entering">What they carry at the first edge, or null at the frame's own.</param>
    /// <param name="leaving">Receives what they carry at the other.</param>
    /// <param name="opposite">What the paths of the other sense carry at that one, or null.</param>
    public void Resolve(int top, int sense, T* entering, T* leaving, T* opposite)
    {
        T* ahead = Proposals(2);
        T* back = Proposals(2 + Slants);
        for (int row = 0; row < Rows; row++)
        {
            Load(top + row, _pixels + row * _width);
        }

        Along();
        Enter(entering);
        for (int k = 0; k < Rows; k++)
        {
            Cross(k, _pixels + Row(sense, k) * _width, ahead + Row(sense, k) * _width);
        }

        Leave(leaving);
        Enter(opposite);
        for (int k = 0; k < Rows; k++)
        {
            Cross(k, _pixels + Row(-sense, k) * _width, back);
            Decide(top, Row(-sense, k));
        }
    }

    private static int Row(int sense, int step) => sense > 0 ? step : Rows - 1 - step;

    private static int Padded(int width) => (width + Rows - 1) / Rows * Rows;

    /// <summary>A little longer than its pixels, so that the same pixel of each plane does not fall in one set of the cache.</summary>
    private static int PlaneSize(int width) => Rows * (Padded(width) + 1);

    private static int PixelPlanes(NoiseModel model) => Turns + model.Count;

    /// <summary>Places and confidences for each path of a sense, before a row and after it.</summary>
    private static int FrontsSize(int width) => 2 * 2 * Slants * (Padded(width) + 2 * Rows);

    /// <summary>Sets some paths' places, and the confidences after them, to those of paths that have not started.</summary>
    private static void Start(T* places, nint count)
    {
        new Span<T>(places, (int)count).Fill(Scalars.FromDouble<T>(double.NaN));
        new Span<T>(places + count, (int)count).Clear();
    }

    private void Copy(T* from, T* to) => Conversions.TryCopy(from, new Span<T>(to, (int)_width));

    private T* Proposals(int path) => _proposals + path * PlanesOfAPath * _plane;

    /// <summary>A path's places after some rows; its confidences are a front's length further on. Past each end is a path that has not started.</summary>
    private T* Front(int path, int step) => _fronts + 2 * (path + (step & 1) * Slants) * FrontLength + Rows;

    private void Enter(T* edge)
    {
        for (int path = 0; path < 2 * Slants; path++)
        {
            Start(Front(path, 0) - Rows, FrontLength);
        }

        for (int path = 0; path < Slants && edge is not null; path++)
        {
            Copy(edge + 2 * path * _width, Front(path, 0));
            Copy(edge + (2 * path + 1) * _width, Front(path, 0) + FrontLength);
        }
    }

    private void Leave(T* edge)
    {
        for (int path = 0; path < Slants; path++)
        {
            Copy(Front(path, Rows), edge + 2 * path * _width);
            Copy(Front(path, Rows) + FrontLength, edge + (2 * path + 1) * _width);
        }
    }
}
