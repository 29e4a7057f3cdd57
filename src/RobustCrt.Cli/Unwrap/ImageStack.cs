using System.Collections;

namespace RobustCrt.Cli;

/// <summary>The images of one scan as they were read from their files, and what is wrong with them as files.</summary>
internal sealed class ImageStack
{
    private readonly string[] _files;
    private readonly Raster[] _images;
    private readonly int[] _positions;

    /// <summary>For each image, the index of its reading's first image.</summary>
    private readonly int[] _firstSteps;

    /// <summary>The pixels that are saturated in some step. Only the files show that for one channel of a colour.</summary>
    private readonly BitArray _saturated;

    /// <param name="opened">The files.</param>
    /// <param name="steps">The images of each reading.</param>
    /// <param name="positions">Which of the files' images to take, in their order.</param>
    public ImageStack(ImageFile[] opened, int[] steps, int[] positions)
    {
        string[] names =
        [
            .. opened.SelectMany(file => file.Images.Select((_, k) => file.Images.Length > 1 ? $"{file.Path}[{k}]" : file.Path)),
        ];
        Raster[] images = [.. opened.SelectMany(file => file.Images)];
        _positions = positions;
        _files = [.. positions.Select(k => names[k])];
        _images = [.. positions.Select(k => images[k])];
        _firstSteps = [.. steps.SelectMany((count, i) => Enumerable.Repeat(steps[..i].Sum(), count))];
        Steps = steps;
        for (int k = 0; k < _images.Length; k++)
        {
            RequireSameSize(_images[k], _files[k]);
        }

        _saturated = StepImages.Aggregate(new BitArray(Length), (all, k) => all.Or(_images[k].Saturated));
    }

    public int[] Steps { get; }

    public string Name => $"'{_files[0]}' to '{_files[^1]}'";

    /// <summary>Each reading is called by its first image.</summary>
    public string[] Names => [.. _firstSteps.Distinct().Select(ShortName)];

    public int Width => _images[0].Width;

    public int Length => _images[0].Samples.Length;

    /// <summary>Whether some reading is given directly, with more digits than a float has.</summary>
    public bool HasDoubles => _images.Where((image, k) => image.Samples is double[] && !StepImages.Contains(k)).Any();

    public string[] Warnings => [.. new[] { Saturation(), MixedDepths() }.OfType<string>()];

    private IEnumerable<int> StepImages =>
        Enumerable.Range(0, _images.Length).Where(k => _firstSteps.Count(first => first == _firstSteps[k]) > 1);

    /// <summary>The options that take these images from the same files in another order.</summary>
    public string Options(IReadOnlyList<int> order) =>
        $"--steps {string.Join(' ', Steps.Distinct().Count() > 1 ? Steps : Steps[..1])} --images {ImageList.Text([.. order.Select(k => _positions[k])])}";

    public bool IsSaturated(int pixel) => _saturated[pixel];

    /// <summary>Reads an image that goes with these.</summary>
    public double[] Companion(string file) => RequireSameSize(ImageFile.Read(file), file).As<double>();

    /// <param name="fringes">Receives the images.</param>
    /// <param name="hidesSaturated">Whether to blank the saturated pixels of colour images, which the decoder cannot tell from their means.</param>
    public void CopyTo(FringeDecoder fringes, bool hidesSaturated)
    {
        foreach ((int k, Raster image) in _images.Index())
        {
            switch (image.Samples)
            {
                case byte[] bytes:
                    fringes.SetImage(k, bytes);
                    break;
                case ushort[] counts:
                    fringes.SetImage(k, counts);
                    break;
                case float[] singles:
                    fringes.SetImage(
                        k,
                        hidesSaturated ? singles.Select((light, pixel) => _saturated[pixel] ? float.NaN : light).ToArray() : singles
                    );
                    break;
                default:
                    fringes.SetImage(k, (double[])image.Samples);
                    break;
            }
        }
    }

    /// <summary>An image's file name, with as many of its folders as it takes to tell all the images apart.</summary>
    private string ShortName(int image)
    {
        static string Tail(string path, int parts) =>
            string.Join(
                Path.DirectorySeparatorChar,
                path.Split(Path.DirectorySeparatorChar, Path.AltDirectorySeparatorChar).TakeLast(parts)
            );

        bool AreDistinct(int parts) =>
            _files.DistinctBy(file => Tail(file, parts)).Count() == _files.DistinctBy(file => Tail(file, int.MaxValue)).Count();
        return Tail(_files[image], Enumerable.Range(1, int.MaxValue - 1).First(AreDistinct));
    }

    private string? Saturation()
    {
        int[] pixels = _saturated.HasAnySet() ? [.. Enumerable.Range(0, Length).Where(_saturated.Get)] : [];
        string names = string.Join(", ", StepImages.Where(k => _images[k].Saturated.HasAnySet()).Select(ShortName));
        return pixels.Length == 0
            ? null
            : $"Saturation bends the phase of {pixels.Length:N0} of the pixels, in {names}; the first is at row {pixels[0] / Width}, column {pixels[0] % Width}.";
    }

    private string? MixedDepths() =>
        StepImages
            .Where(k => _images[k].Depth != _images[_firstSteps[k]].Depth)
            .Select(k =>
                $"'{_files[k]}' holds {_images[k].Depth}, but '{_files[_firstSteps[k]]}' holds {_images[_firstSteps[k]].Depth}. The steps of a reading must have the same scale of brightness."
            )
            .FirstOrDefault();

    private Raster RequireSameSize(Raster image, string file) =>
        (image.Width, image.Height) == (Width, _images[0].Height)
            ? image
            : throw new InvalidDataException(
                $"'{file}' has {image.Width} × {image.Height} pixels, and '{_files[0]}' has {Width} × {_images[0].Height}."
            );
}
