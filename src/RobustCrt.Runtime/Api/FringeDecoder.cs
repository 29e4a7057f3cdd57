using RobustCrt.Aids;
using RobustCrt.Declarations;
using RobustCrt.Plans;
using static System.FormattableString;

namespace RobustCrt;

/// <summary>
/// Turns a scanner's images into a value for each pixel: it finds the phases, masks dim pixels, applies any calibration, estimates
/// the noise and decodes. Set each image and then call Decode, and do the same for each scan. It is for one thread at a time.
/// </summary>
public sealed partial class FringeDecoder
{
    /// <summary>Scanners take up to a few dozen steps. The limit keeps a pointer for each image on the stack.</summary>
    private const int MostImages = 4096;

    private readonly Reconstructor _declared;
    private readonly Reconstructor<double, double> _decoder;
    private readonly ImageSet _images;
    private readonly TileReader _reader;
    private readonly int[] _steps;
    private long _decodedVersion;
    private Scan<float>? _singles;
    private Scan<double>? _doubles;
    private Scan? _last;

    /// <summary>Makes a decoder for readings that all have the same number of steps.</summary>
    /// <param name="decoder">The declaration, with or without a calibration. Phases are scaled to its full scales, so it may be in any unit.</param>
    /// <param name="width">The pixels in a row.</param>
    /// <param name="height">The rows.</param>
    /// <param name="steps">The images of each reading: 3 or more phase steps, or 1 if the image is the reading itself.</param>
    /// <exception cref="ArgumentException">A size or the number of steps is out of range.</exception>
    public FringeDecoder(Reconstructor decoder, int width, int height, int steps)
        : this(decoder, width, height, [.. Enumerable.Repeat(steps, decoder?.Count ?? 0)]) { }

    /// <summary>Makes a decoder with a number of steps for each reading, such as 3 for a phase and 1 for the cells of a Gray code.</summary>
    /// <inheritdoc cref="FringeDecoder(Reconstructor, int, int, int)"/>
    public FringeDecoder(Reconstructor decoder, int width, int height, IReadOnlyList<int> steps)
    {
        _declared = decoder ?? throw new ArgumentNullException(nameof(decoder));
        if (
            steps?.Count != decoder.Count
            || steps.Any(count => count is not (1 or >= PhaseSteps.FewestSteps))
            || steps.Sum(count => (long)count) > MostImages
        )
        {
            throw new ArgumentException(
                Invariant(
                    $"Each of the {decoder.Count} readings needs 1 image, or 3 or more steps, and there may be {MostImages} images in all."
                ),
                nameof(steps)
            );
        }

        if (width < 1 || height < 1 || (double)width * height * decoder.Count > Limits.FrameReadings)
        {
            throw new ArgumentException(
                Invariant(
                    $"An image of {width} × {height} pixels is empty or too large. All its readings together may number {Limits.FrameReadings}."
                ),
                nameof(width)
            );
        }

        _decoder = decoder as Reconstructor<double, double> ?? InReals(decoder);
        _images = new ImageSet(width, height, steps.Sum());
        _steps = [.. steps];
        _reader = new TileReader(_steps, [.. RealChannel.Of(decoder.Plan.Scheme).Select(channel => channel.FullScale)], width * height);
    }

    /// <summary>The pixels in a row.</summary>
    public int Width => _images.Width;

    /// <summary>The number of rows.</summary>
    public int Height => _images.Height;

    /// <summary>The number of images in a scan. They are all the steps of the first reading, then those of the next, and so on.</summary>
    public int ImageCount => _images.Count;

    /// <summary>Masks a pixel where any reading's amplitude is lower, in the images' own unit. An amplitude of 0 is always masked.</summary>
    public double MinAmplitude
    {
        get;
        set => field = Within(value, double.MaxValue);
    }

    /// <summary>Masks a pixel where any reading's amplitude over its mean brightness is lower. That catches light which arrives by reflection.</summary>
    public double MinContrast
    {
        get;
        set => field = Within(value, 1);
    }

    /// <summary>Masks a pixel whose <see cref="Support"/> is lower. That catches pixels which straddle an edge.</summary>
    public double MinSupport
    {
        get;
        set => field = Within(value, 1);
    }

    /// <summary>The brightness from which a pixel is saturated, such as 4095 for 12 bits. By default it is the most that a byte or a ushort holds.</summary>
    public double? SaturationLevel
    {
        get;
        set => field = value is { } level ? Within(level, double.MaxValue) : null;
    }

    /// <summary>Whether a pixel's neighbours may overrule its own readings. It is true by default.</summary>
    public bool UseNeighbours { get; set; } = true;

    /// <summary>The most threads to use, which is 1 by default. A scan uses up to two, and no result depends on the number.</summary>
    public int Threads
    {
        get;
        set =>
            field = value >= 1 ? value : throw new ArgumentOutOfRangeException(nameof(value), value, "There must be at least one thread.");
    } = 1;

    /// <summary>Each pixel's least amplitude in the last scan, or infinity if no reading has steps. The next Decode overwrites the array.</summary>
    /// <exception cref="InvalidOperationException">Nothing has been decoded yet.</exception>
    public float[] Amplitudes => Last.Amplitudes;

    /// <summary>The share of the 7 × 7 pixels around each pixel that agree with it. It is computed when it is first asked for after a Decode.</summary>
    /// <inheritdoc cref="Amplitudes"/>
    public float[] Support => Last.Support;

    /// <summary>Each pixel's status, which is InvalidInput if it is masked and Inconsistent if it was moved. It is computed when it is first asked for.</summary>
    /// <inheritdoc cref="Amplitudes"/>
    public ReconstructionStatus[] Statuses => Last.Statuses;

    private Scan Last => _last ?? throw new InvalidOperationException("Call Decode first.");

    private MaskRules Masks => new((float)MinAmplitude, (float)MinContrast, (float?)SaturationLevel, MasksSaturated: false);

    /// <summary>Decodes the images that have been set. After the first call, it allocates nothing that grows with the image.</summary>
    /// <param name="values">Receives the values row by row, with NaN where a pixel is masked.</param>
    /// <exception cref="ArgumentException">The array does not have one element for each pixel, or it is of floats and the range has integers past 2^24. Nothing has been written.</exception>
    /// <exception cref="InvalidOperationException">An image has never been set. Nothing has been written.</exception>
    public FringeReport Decode(float[] values) =>
        _declared.Plan.Scheme.HasIntegersPastSingles
            ? throw new ArgumentException(
                "A float would round this range's integers, which pass 2^24. Decode into doubles.",
                nameof(values)
            )
            : Decode(ref _singles, values);

    /// <summary>The same in doubles, for a range whose values need more than a float's seven digits.</summary>
    /// <inheritdoc cref="Decode(float[])"/>
    public FringeReport Decode(double[] values) => Decode(ref _doubles, values);

    /// <summary>Whether the neighbours overruled a pixel's own readings in the last scan.</summary>
    /// <param name="pixel">The pixel's row times the width, plus its column.</param>
    public bool WasMoved(int pixel) => Last.WasMoved(Checked(pixel));

    /// <summary>What Sigma was multiplied by at a pixel in the last scan. It is 1 unless the noise follows the amplitude.</summary>
    /// <inheritdoc cref="WasMoved"/>
    public double NoiseAt(int pixel) => Last.NoiseAt(Checked(pixel));

    /// <summary>An integer cannot be NaN, and a phase is not whole. So moduli are decoded as periods, and the values are rounded.</summary>
    private static Reconstructor<double, double> InReals(Reconstructor decoder)
    {
        (Declaration declaration, Scheme scheme) = (decoder.Plan.Declaration, decoder.Plan.Scheme);
        declaration = scheme.SuitsDoubles
            ? declaration with
            {
                Kind = DeclarationKind.Periods,
                Max = scheme.IsCircle ? null : declaration.Max,
            }
            : throw new ArgumentException("Images take moduli and values of up to 2^44. Narrow the range with Min and Max.");
        return new(Planner.Plan(declaration, CancellationToken.None), calibration: decoder.Calibration);
    }

    private static double Within(double value, double most) =>
        value >= 0 && value <= most
            ? value
            : throw new ArgumentOutOfRangeException(
                nameof(value),
                value,
                most == 1 ? "It must be from 0 to 1." : "It must be a number that is not negative."
            );

    private int Checked(int pixel) =>
        pixel >= 0 && pixel < _images.Length
            ? pixel
            : throw new ArgumentOutOfRangeException(nameof(pixel), pixel, "There is no such pixel.");

    private void RequireLength(Array? map, string name)
    {
        if ((map ?? throw new ArgumentNullException(name)).Length != _images.Length)
        {
            throw new ArgumentException(Invariant($"An image has {_images.Length} pixels, and the array has {map.Length} elements."), name);
        }
    }

    private FringeReport Decode<T>(ref Scan<T>? scan, T[] values)
        where T : unmanaged
    {
        RequireLength(values, nameof(values));
        scan ??= new Scan<T>(_images, _reader, _decoder, _declared.Plan);
        if (scan.Owns(values))
        {
            throw new ArgumentException("The values need an array of their own.", nameof(values));
        }

        FringeReport report = scan.Decode(values, new ScanSettings(Masks, MinSupport, UseNeighbours, Threads));
        (_last, _decodedVersion) = (scan, _images.Version);
        return report;
    }
}
