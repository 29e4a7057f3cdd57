using RobustCrt.Declarations;
using RobustCrt.Numbers;

namespace RobustCrt.Setups;

/// <summary>The slips in the order of a scan's images. Gamma and dark pixels defeat any fixed limit, so the orders are compared with each other.</summary>
/// <param name="decoder">The declaration.</param>
/// <param name="steps">The images of each reading.</param>
/// <param name="light">The brightness of some pixels in each image.</param>
/// <param name="rowsOf">The scan's readings with its images in some order.</param>
internal sealed class ImageOrders(Reconstructor decoder, int[] steps, double[][] light, Func<int[], LogRow[]> rowsOf)
{
    /// <summary>Three steps always fit a sinusoid exactly.</summary>
    private const int FewestForMisfit = 4;

    private readonly int _count = steps.Sum();

    private IEnumerable<int> Given => Enumerable.Range(0, _count);

    public SetupFinding? Find()
    {
        Func<int[], double> misfit = steps.Max() >= FewestForMisfit ? SinusoidMisfit : CourseMisfit;
        double limit = steps.Max() > 1 ? Health.Clearly * misfit([.. Given]) - Trial.Slack : 0;
        var best = Proposals()
            .Where(_ => limit > 0)
            .Select(each => (each.Order, each.Cause, Misfit: misfit(each.Order)))
            .OrderBy(each => each.Misfit)
            .FirstOrDefault();
        if (best.Order is null || !(best.Misfit < limit))
        {
            return null;
        }

        LogRow[] rows = rowsOf(best.Order);
        bool isSound = new Health(decoder, rows).IsSound;
        if (!isSound && !new Trial(rows).Passes(decoder.Plan.Scheme))
        {
            return steps.Max() >= FewestForMisfit
                ? new(SetupFindingKind.ImageOrder, $"{best.Cause} Mending that alone does not make the scan decode.", [])
                : null;
        }

        string description =
            $"Take the images in the order {string.Join(", ", best.Order.Select(k => Names.Indexed("", k)))}, counted from 0.";
        return new(
            SetupFindingKind.ImageOrder,
            $"{best.Cause} {description}",
            [new(SetupFindingKind.ImageOrder, description, decoder, !isSound, best.Order)]
        );
    }

    private IEnumerable<(int[] Order, string Cause)> Proposals()
    {
        yield return ([.. Given.Select(k => (k + 1) % _count)], "The images are one frame late.");
        yield return ([.. Given.Select(k => (k + _count - 1) % _count)], "The images are one frame early.");

        int Paired(int step, int of) => of % 2 == 0 ? 2 * (step % (of / 2)) + step / (of / 2) : step;
        yield return (
            [.. steps.SelectMany((of, i) => Enumerable.Range(0, of).Select(step => First(i) + Paired(step, of)))],
            "The steps come in opposite pairs."
        );

        if (steps.Distinct().Count() == 1)
        {
            yield return (
                [.. Given.Select(k => k % steps[0] * steps.Length + k / steps[0])],
                "The images are listed step by step, and not reading by reading."
            );
        }
    }

    private int First(int reading) => steps.Take(reading).Sum();

    /// <summary>The RMS misfit of each pixel's sinusoid over its amplitude, pooled over the pixels and the readings.</summary>
    private double SinusoidMisfit(int[] order)
    {
        (double left, double fitted) = (0, 0);
        foreach (int i in Enumerable.Range(0, steps.Length).Where(i => steps[i] >= FewestForMisfit))
        {
            int[] images = [.. order.Skip(First(i)).Take(steps[i])];
            double[] cosines = [.. images.Select((_, k) => Math.Cos(2 * Math.PI * k / images.Length))];
            double[] sines = [.. images.Select((_, k) => Math.Sin(2 * Math.PI * k / images.Length))];
            foreach (
                double[] own in light.Select(pixel => Array.ConvertAll(images, k => pixel[k])).Where(own => RealChannel.IsFinite(own.Sum()))
            )
            {
                double mean = own.Average();
                double explained = (Math.Pow(Vectors.Dot(own, cosines), 2) + Math.Pow(Vectors.Dot(own, sines), 2)) * 2 / own.Length;
                fitted += explained;
                left += own.Sum(each => (each - mean) * (each - mean)) - explained;
            }
        }

        return Math.Sqrt(Math.Max(0, left) / fitted / 2);
    }

    /// <summary>The misfit of a free fit, so that a wrong ratio favours no order. Rows that show no course count as half a turn, which is the worst that a misfit can be.</summary>
    private double CourseMisfit(int[] order)
    {
        Course course = new Trial(rowsOf(order)).CourseOf(decoder.Plan.Scheme);
        return course.IsSeen ? Math.Min(0.5, course.Misfit(course.Line)) : 0.5;
    }
}
