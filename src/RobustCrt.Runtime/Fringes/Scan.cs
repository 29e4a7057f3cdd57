using System.Collections;
using RobustCrt.Declarations;
using RobustCrt.Engines;
using RobustCrt.Estimating;
using RobustCrt.Plans;

namespace RobustCrt.Aids;

/// <summary>How one scan is decoded.</summary>
internal readonly record struct ScanSettings(MaskRules Masks, double MinSupport, bool UseNeighbours, int Threads);

/// <summary>What is known of the last scan, whether it was decoded in floats or in doubles.</summary>
internal abstract class Scan
{
    public abstract float[] Amplitudes { get; }

    public abstract float[] Support { get; }

    public abstract ReconstructionStatus[] Statuses { get; }

    public abstract bool WasMoved(int pixel);

    public abstract double NoiseAt(int pixel);

    /// <summary>The value that a pixel was given, before any mask by its support.</summary>
    public abstract double ValueAt(int pixel);
}

/// <summary>The working memory of a <see cref="FringeDecoder"/>, and the steps from its images to its values.</summary>
/// <typeparam name="T">The type of the readings and the values, which is float or double.</typeparam>
internal sealed unsafe class Scan<T> : Scan
    where T : unmanaged
{
    /// <summary>The jump share is taken on lines with about this many pixels in all.</summary>
    private const int PixelsForJumps = 8_000;

    private const int TilePixels = TileReader.TilePixels;

    private readonly ImageSet _images;
    private readonly TileReader _reader;
    private readonly Reconstructor<double, double> _decoder;
    private readonly RealChannel[] _channels;
    private readonly ScanNoise _noise;
    private readonly T[] _readings;
    private readonly T[] _values;
    private readonly BitArray _moved;
    private readonly int _stride;

    /// <summary>Rounds the values of a declaration of moduli.</summary>
    private readonly NoiseModel? _integers;

    /// <summary>The shortest distance between foldings at a Sigma of one bound, in standard deviations.</summary>
    private readonly double _distance;

    private NoiseModel? _model;
    private ScanSettings _settings;
    private float[]? _factors;
    private float[]? _support;
    private ReconstructionStatus[]? _statuses;
    private bool _hasSupport;
    private bool _hasStatuses;
    private int _firstReading;
    private int _masked;
    private int _saturated;

    /// <param name="images">The images.</param>
    /// <param name="reader">Turns them into readings.</param>
    /// <param name="decoder">The declaration in reals.</param>
    /// <param name="declared">The declaration as the user made it, which may be of integers.</param>
    public Scan(ImageSet images, TileReader reader, Reconstructor<double, double> decoder, Plan declared)
    {
        _images = images;
        _reader = reader;
        _decoder = decoder;
        _channels = RealChannel.Of(decoder.Plan.Scheme);
        _noise = new ScanNoise(decoder);

        // Each column starts on a line of the cache. The extra vectors leave room for that, and keep the columns out of one set of the cache.
        _stride = (images.Length / Pack.MostLanes + 3) * Pack.MostLanes;
        _readings = new T[decoder.Count * _stride];
        _values = new T[images.Length];
        _moved = new BitArray(images.Length);
        Amplitudes = new float[images.Length];
        _distance = Odds.ShortestDistance(decoder.Plan, decoder.ErrorBound);
        _integers = declared.Scheme.IsReal ? null : NoiseModel.Of(declared, declared.ErrorBound.ToDouble(), _distance);
    }

    public override float[] Amplitudes { get; }

    public override float[] Support
    {
        get
        {
            _support ??= new float[_values.Length];
            if (!_hasSupport)
            {
                fixed (T* values = _values)
                fixed (float* support = _support)
                {
                    Aids.Support.Count(Picture(null, values, null), default(FrameOptions).Window, support);
                }
            }

            _hasSupport = true;
            return _support;
        }
    }

    public override ReconstructionStatus[] Statuses
    {
        get
        {
            _statuses ??= new ReconstructionStatus[_values.Length];
            if (!_hasStatuses)
            {
                FindStatuses(_statuses);
            }

            _hasStatuses = true;
            return _statuses;
        }
    }

    public override bool WasMoved(int pixel) => _moved[pixel];

    public override double NoiseAt(int pixel) => _noise.FactorAt(Amplitudes[pixel]);

    public override double ValueAt(int pixel) => Scalars.ToDouble(_values[pixel]);

    /// <summary>Whether an array is one of the maps that users are given.</summary>
    public bool Owns(Array array) => array == Amplitudes || array == _support;

    public FringeReport Decode(T[] values, ScanSettings settings)
    {
        Column* images = stackalloc Column[_images.Count];
        Column* columns = stackalloc Column[_decoder.Count];
        using PinnedArrays pins = _images.Pin(images);
        (_settings, _hasSupport, _hasStatuses, _masked, _saturated) = (settings, false, false, 0, 0);
        fixed (
            T* readings = _readings,
                results = values
        )
        {
            _firstReading = (int)(Pack.Aligned(readings) - readings);
            Column.InBlock(readings + _firstReading, _stride, new Span<Column>(columns, _decoder.Count));
            EachAlone(images, columns, results);
            var maps = new ReadingMaps(columns, _channels, Amplitudes, _images.Width);
            _noise.Survey(maps, _reader.HasPhases);
            _noise.Estimate(maps, _reader.HasPhases);
            _model = NoiseModel.Of(_decoder.Plan, _noise.Sigma, _distance * _decoder.ErrorBound / _noise.Sigma);
            _moved.SetAll(false);
            int moved = settings.UseNeighbours ? WithNeighbours(columns, results) : 0;
            JumpCheck jumps = FindJumps(maps);
            Finish(values);
            return new FringeReport(_noise.Sigma, _noise.FollowsAmplitude, _noise.DarkBelow, _masked, _saturated, moved, jumps);
        }
    }

    private Picture<T> Picture(Column* columns, T* values, float* noise) =>
        new(_model!, columns, values, noise, _images.Width, _images.Height);

    private void EachAlone(Column* images, Column* columns, T* results)
    {
        int length = _values.Length;
        if (_settings.Threads == 1)
        {
            EachAlone(images, columns, results, 0, length);
            return;
        }

        int middle = length / 2 / TilePixels * TilePixels;
        TwoThreads.Run(() => EachAlone(images, columns, results, 0, middle), () => EachAlone(images, columns, results, middle, length));
    }

    /// <summary>Demodulates, masks, corrects and decodes each tile while it is in the cache.</summary>
    private void EachAlone(Column* images, Column* columns, T* results, int first, int end)
    {
        (int masked, int saturated) = (0, 0);
        Column* tile = stackalloc Column[_decoder.Count];
        fixed (T* values = _values)
        fixed (float* amplitudes = Amplitudes)
        {
            for (int start = first, count; start < end; start += count)
            {
                count = Math.Min(TilePixels, end - start);
                T* readings = (T*)columns[0].First + start;
                Column.InBlock(readings, _stride, new Span<Column>(tile, _decoder.Count));
                saturated += _reader.Read(images, start, count, _settings.Masks, readings, _stride, amplitudes + start);
                _decoder.Correct(readings, _stride, count);
                _decoder.ManyCorrected(tile, new Span<T>(values + start, count), default);
                masked += Maps.CopyAndCountMasked(values + start, results + start, count);
            }
        }

        Interlocked.Add(ref _masked, masked);
        Interlocked.Add(ref _saturated, saturated);
    }

    /// <summary>Lets the paths overrule the results, and returns how many pixels they moved.</summary>
    private int WithNeighbours(Column* columns, T* results)
    {
        int length = _values.Length;
        int moved = 0;
        fixed (T* values = _values)
        fixed (
            float* amplitudes = Amplitudes,
                factors = _noise.FollowsAmplitude ? _factors ??= new float[length] : null
        )
        {
            _noise.FindFactors(amplitudes, factors, factors is null ? 0 : length);
            if (typeof(T) == typeof(float) && NoiseTable.SuitsSingles(_decoder.Plan.Scheme, _noise.Sigma))
            {
                Paths.Follow<float, T>(Picture(columns, results, factors), _settings.Threads);
            }
            else
            {
                Paths.Follow<double, T>(Picture(columns, results, factors), _settings.Threads);
            }

            for (int pixel = 0; (pixel = Maps.NextDifference(values, results, pixel, length)) < length; moved++)
            {
                values[pixel] = results[pixel];
                _moved[pixel++] = true;
            }
        }

        return moved;
    }

    private JumpCheck FindJumps(ReadingMaps maps)
    {
        // The readings have been corrected already.
        var jumps = new JumpCheck(_decoder.Plan, calibration: null);
        double[] row = new double[maps.Count];
        foreach ((int first, int step, int length) in maps.Lines(PixelsForJumps))
        {
            for (int k = 0, pixel = first; k < length; k++, pixel += step)
            {
                if (Amplitudes[pixel] >= _noise.DarkBelow && maps.TryRead(pixel, row))
                {
                    jumps.Add(row, Scalars.ToDouble(_values[pixel]));
                }
                else
                {
                    jumps.Break();
                }
            }

            jumps.Break();
        }

        return jumps;
    }

    /// <summary>Masks the pixels that have too little support, and rounds integers.</summary>
    private void Finish(T[] results)
    {
        float[] support = _settings.MinSupport > 0 ? Support : [];
        for (int pixel = 0; pixel < support.Length; pixel++)
        {
            if (support[pixel] < _settings.MinSupport && !double.IsNaN(Scalars.ToDouble(results[pixel])))
            {
                results[pixel] = Scalars.FromDouble<T>(double.NaN);
                _masked++;
            }
        }

        for (int pixel = 0; _integers is not null && pixel < results.Length; pixel++)
        {
            results[pixel] = _integers.Finish<T>(Scalars.ToDouble(results[pixel]));
        }
    }

    private void FindStatuses(ReconstructionStatus[] statuses)
    {
        Column* columns = stackalloc Column[_decoder.Count];
        Span<T> unused = Buffers<T>.Tile(TilePixels);
        fixed (T* readings = _readings)
        {
            for (int start = 0, count; start < statuses.Length; start += count)
            {
                count = Math.Min(TilePixels, statuses.Length - start);
                Column.InBlock(readings + _firstReading + start, _stride, new Span<Column>(columns, _decoder.Count));
                _decoder.ManyCorrected(columns, unused.Slice(0, count), ((Span<ReconstructionStatus>)statuses).Slice(start, count));
            }
        }

        for (int pixel = 0; pixel < statuses.Length; pixel++)
        {
            statuses[pixel] =
                _settings.MinSupport > 0 && Support[pixel] < _settings.MinSupport ? ReconstructionStatus.InvalidInput
                : _moved[pixel] ? ReconstructionStatus.Inconsistent
                : statuses[pixel];
        }
    }
}
