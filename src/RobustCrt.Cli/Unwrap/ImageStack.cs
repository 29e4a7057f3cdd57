using System.Collections;
using System.Numerics;
using RobustCrt.Logs;

namespace RobustCrt.Cli;

/// <summary>A frame's readings, from one image for each or from the phase steps of each.</summary>
internal sealed class ImageStack
{
    private readonly Raster[] _readings;
    private readonly BitArray _saturated;

    public ImageStack(ImageFile[] opened, int steps, float leastAmplitude)
    {
        string[] files =
        [
            .. opened.SelectMany(file => file.Images.Select((_, k) => file.Images.Length > 1 ? $"{file.Path}[{k}]" : file.Path)),
        ];
        Raster[] images =
        [
            .. opened.SelectMany(file => file.Images).Select((image, k) => Matching(image, files[k], opened[0].Images[0], files[0])),
        ];
        int odd = Enumerable.Range(0, images.Length).FirstOrDefault(k => images[k].Depth != images[k - k % steps].Depth);
        MixedDepths =
            odd == 0
                ? null
                : $"'{files[odd]}' holds {images[odd].Depth}, but '{files[odd - odd % steps]}' holds {images[odd - odd % steps].Depth}. The steps of a reading must have the same scale of brightness.";
        Width = images[0].Width;
        Length = images[0].Samples.Length;
        Name = $"'{files[0]}' to '{files[^1]}'";
        Names = [.. files.Chunk(steps).Select(group => Path.GetFileName(group[0]))];
        _saturated = steps > 1 ? images.Aggregate(new BitArray(Length), (all, image) => all.Or(image.Saturated)) : new BitArray(Length);
        if (_saturated.HasAnySet())
        {
            int[] pixels = [.. Enumerable.Range(0, Length).Where(_saturated.Get)];
            string names = string.Join(", ", files.Where((_, k) => images[k].Saturated.HasAnySet()).Select(Path.GetFileName));
            Saturation =
                $"Saturation bends the phase of {pixels.Length:N0} of the pixels, in {names}; the first is at row {pixels[0] / Width}, column {pixels[0] % Width}.";
        }

        if (steps == 1)
        {
            _readings = images;
            return;
        }

        (float[] Phases, float[] Amplitudes)[] found = [.. images.Chunk(steps).AsParallel().AsOrdered().Select(Demodulate)];
        _readings = [.. found.Select(each => images[0] with { Samples = each.Phases })];
        Amplitudes = found[0].Amplitudes;
        Array.ForEach(found[1..], each => Lower(Amplitudes, each.Amplitudes));
        Array.ForEach(found, each => Mask(each.Phases, Amplitudes, Math.Max(leastAmplitude, float.Epsilon)));
    }

    public string Name { get; }

    public string[] Names { get; }

    public int Width { get; }

    public int Length { get; }

    /// <summary>Each pixel's least, where the images are phase steps.</summary>
    public float[]? Amplitudes { get; }

    /// <summary>A warning, if any pixel is saturated.</summary>
    public string? Saturation { get; }

    /// <summary>A warning, if the steps of one reading differ in their bits.</summary>
    public string? MixedDepths { get; }

    public bool HasDoubles => _readings.Any(each => each.Samples is double[]);

    /// <summary>NaN where a pixel is masked.</summary>
    public T[][] Columns<T>()
        where T : INumber<T> => [.. _readings.Select(each => each.As<T>())];

    /// <summary>Reads an image that goes with these.</summary>
    public double[] Companion(string file) => Matching(ImageFile.Read(file), file, _readings[0], Names[0]).As<double>();

    public Numeral[] Readings(int pixel) =>
        [.. _readings.Select(each => Survey.NumeralOf(Convert.ToDouble(each.Samples.GetValue(pixel), null)))];

    /// <summary>About so many sound pixels, in order, from runs that are spread over the frame. A run shows how the value moves.</summary>
    public int[] Sample(int count, int run)
    {
        bool IsSound(int pixel) => !_saturated[pixel] && Array.TrueForAll(Readings(pixel), reading => reading.Fault == Fault.None);

        int[] starts = [.. Enumerable.Range(0, (Length + run - 1) / run)];
        new Random(1).Shuffle(starts);
        return
        [
            .. starts
                .SelectMany(start => Enumerable.Range(start * run, Math.Min(run, Length - start * run)))
                .Where(IsSound)
                .Take(count)
                .Order(),
        ];
    }

    private static Raster Matching(Raster image, string file, Raster first, string firstFile) =>
        (image.Width, image.Height) == (first.Width, first.Height)
            ? image
            : throw new InvalidDataException(
                $"'{file}' has {image.Width} × {image.Height} pixels, and '{firstFile}' has {first.Width} × {first.Height}."
            );

    private static (float[] Phases, float[] Amplitudes) Demodulate(Raster[] steps)
    {
        float[] phases = new float[steps[0].Samples.Length];
        float[] amplitudes = new float[phases.Length];
        if (steps.All(step => step.Samples is byte[]))
        {
            PhaseSteps.Demodulate([.. steps.Select(step => step.As<byte>())], phases, amplitudes);
        }
        else
        {
            PhaseSteps.Demodulate([.. steps.Select(step => step.As<float>())], phases, amplitudes);
        }

        return (phases, amplitudes);
    }

    private static void Lower(float[] least, float[] others)
    {
        for (int pixel = 0; pixel < least.Length; pixel++)
        {
            least[pixel] = Math.Min(least[pixel], others[pixel]);
        }
    }

    private static void Mask(float[] phases, float[] amplitudes, float limit)
    {
        for (int pixel = 0; pixel < phases.Length; pixel++)
        {
            phases[pixel] = amplitudes[pixel] >= limit ? phases[pixel] : float.NaN;
        }
    }
}
