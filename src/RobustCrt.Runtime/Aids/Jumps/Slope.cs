namespace RobustCrt.Aids;

/// <summary>One reading's turns in one turn of the finest.</summary>
/// <param name="Size">The slope, without its sign.</param>
/// <param name="Error">How far it may be off, going by the scatter about the line.</param>
/// <param name="Spread">The standard deviation of the finest reading within a run, in turns.</param>
internal readonly record struct MeasuredSlope(double Size, double Error, double Spread);

/// <summary>
/// The sums for regressing one unwrapped reading on the finest, with an intercept for each run. Both are in turns from the run's
/// first row, and the declared slope is taken off the second, so that the sums keep their digits over a long log.
/// </summary>
internal struct Slope
{
    /// <summary>Noise that is new on each row moves the slope by a standard error, and this many of those are allowed for.</summary>
    private const double StandardErrors = 4;

    private double _x,
        _y,
        _xx,
        _xy,
        _yy,
        _roughness,
        _lastY;
    private double _pooledXX,
        _pooledXY,
        _pooledYY,
        _pooledRoughness;

    /// <summary>The measured slope less the declared one. It is NaN until a run has been kept.</summary>
    public readonly double Excess => _pooledXY / _pooledXX;

    public void Add(double x, double y)
    {
        _x += x;
        _y += y;
        _xx += x * x;
        _xy += x * y;
        _yy += y * y;
        _roughness += (y - _lastY) * (y - _lastY);
        _lastY = y;
    }

    /// <param name="rows">The rows of the run, with its first.</param>
    /// <param name="isKept">Whether it went far enough to count.</param>
    public void EndRun(long rows, bool isKept)
    {
        if (isKept)
        {
            _pooledXX += _xx - _x * _x / rows;
            _pooledXY += _xy - _x * _y / rows;
            _pooledYY += _yy - _y * _y / rows;
            _pooledRoughness += _roughness;
        }

        _x = _y = _xx = _xy = _yy = _roughness = _lastY = 0;
    }

    /// <param name="rows">The rows of all the runs that were kept.</param>
    public readonly double Spread(long rows) => Math.Sqrt(_pooledXX / rows);

    /// <summary>How far the slope may be off. Slow errors, such as ripple and backlash, do not average out, so they count in full.</summary>
    /// <param name="rows">The rows of all the runs that were kept.</param>
    public readonly double Error(long rows)
    {
        // A step has the noise of two rows.
        double left = Math.Max(0, _pooledYY - Excess * _pooledXY);
        double noise = Math.Min(left, _pooledRoughness / 2);
        return (Math.Sqrt(left - noise) + StandardErrors * Math.Sqrt(left / rows)) / Math.Sqrt(_pooledXX);
    }
}
