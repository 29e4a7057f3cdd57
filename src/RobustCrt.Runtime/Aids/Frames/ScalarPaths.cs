using RobustCrt.Engines;
using RobustCrt.Estimating;

namespace RobustCrt.Aids;

/// <summary>Follows a frame's paths a pixel at a time. It serves spares, and machines without vectors.</summary>
internal sealed unsafe class ScalarPaths<TValue>
    where TValue : unmanaged
{
    private const int Directions = 8;

    /// <summary>Neighbours differ by up to about a quarter of a period, which is four times this share of one.</summary>
    private const double UsualMove = 1.0 / 16;

    [ThreadStatic]
    private static ScalarPaths<TValue>? _own;

    private readonly Proposal[] _proposals = new Proposal[Directions];
    private readonly Sample _sample;
    private Picture<TValue> _picture;
    private Proposal _pixel;
    private double _weight;

    private ScalarPaths(NoiseModel model) => _sample = new Sample(model);

    private NoiseModel Model => _sample.Model;

    public static void Run(Picture<TValue> picture)
    {
        _own = _own?.Model == picture.Model ? _own : new ScalarPaths<TValue>(picture.Model);
        _own._picture = picture;
        _own.Run();
        _own._picture = default;
    }

    /// <summary>
    /// Goes down with four paths, and keeps what they bring to the top of each band of rows. Then it comes up with the other
    /// four, and for each band follows the first four again. That takes half as long again, in far less memory.
    /// </summary>
    private void Run()
    {
        (int width, int height) = (_picture.Width, _picture.Height);
        int bandRows = (int)Math.Sqrt(height) + 1;
        int bands = (height + bandRows - 1) / bandRows;
        int front = 3 * (width + height);
        Path[] paths = Buffers<Path>.BandEdges((bands + 1) * front);
        Proposal[] fromAbove = Buffers<Proposal>.Band(4 * bandRows * width);
        for (int k = 0; k < front; k++)
        {
            paths[k] = paths[bands * front + k] = Path.None;
        }

        for (int band = 1; band < bands; band++)
        {
            Array.Copy(paths, (band - 1) * front, paths, band * front, front);
            for (int y = (band - 1) * bandRows; y < band * bandRows; y++)
            {
                Cross(y, sense: 1, paths, band * front, fromAbove, row: 0);
            }
        }

        for (int band = bands - 1; band >= 0; band--)
        {
            int top = band * bandRows;
            int rows = Math.Min(bandRows, height - top);
            for (int row = 0; row < rows; row++)
            {
                Cross(top + row, sense: 1, paths, band * front, fromAbove, row);
            }

            for (int row = rows - 1; row >= 0; row--)
            {
                Cross(top + row, sense: -1, paths, bands * front, fromAbove, row);
            }
        }
    }

    /// <summary>Takes four paths across one row: down and to the right, which are noted, or up and to the left, which then decide.</summary>
    private void Cross(int y, int sense, Path[] paths, int first, Proposal[] fromAbove, int row)
    {
        (int width, int lines) = (_picture.Width, _picture.Width + _picture.Height);
        Path along = Path.None;
        for (int x = sense > 0 ? 0 : width - 1; x >= 0 && x < width; x += sense)
        {
            int pixel = y * width + x;
            if (!Load(pixel))
            {
                continue;
            }

            _proposals[0] = Step(ref along);
            _proposals[1] = Step(ref paths[first + x]);
            _proposals[2] = Step(ref paths[first + lines + x + y]);
            _proposals[3] = Step(ref paths[first + 2 * lines + x - y + _picture.Height]);
            if (sense > 0)
            {
                Array.Copy(_proposals, 0, fromAbove, 4 * (row * width + x), 4);
                continue;
            }

            Array.Copy(fromAbove, 4 * (row * width + x), _proposals, 4, 4);
            Decide(pixel);
        }
    }

    /// <summary>Finds a pixel's own folding, and says whether it has one. Its confidence is the least by which any other costs more.</summary>
    private bool Load(int pixel)
    {
        double own = Scalars.ToDouble(_picture.Values[pixel]);
        if (double.IsNaN(own))
        {
            return false;
        }

        for (int i = 0; i < Model.Count; i++)
        {
            _sample.Set(i, _picture.Columns[i].Reduced(pixel, Model.Rows[i].FullScale));
        }

        _weight = _picture.Weight(pixel);
        _sample.Near(own - Model.Min, move: 0);
        double gain = _weight * _picture.Distance * (_picture.Distance - 2 * Math.Sqrt(_sample.Cost));
        _pixel = new Proposal(own - Model.Min, _weight * _sample.Cost, Math.Max(0, gain));
        return true;
    }

    private Proposal Step(ref Path path)
    {
        Proposal proposal = _pixel with { Confidence = path.Confidence };
        if (!double.IsNaN(path.Place))
        {
            // With more readings left out than there are spares, a value would be the neighbours' and not the pixel's own.
            _sample.Near(path.Place, UsualMove * Model.ShortestPeriod);
            proposal = AreSame(_sample.Place, _pixel.Place)
                ? proposal
                : new Proposal(_sample.Place, Model.HasEnough(_sample.Ignored) ? _weight * _sample.Cost : double.MaxValue, path.Confidence);
        }

        double confidence = path.Confidence + (proposal.Place == _pixel.Place ? _pixel.Confidence : _pixel.Cost - proposal.Cost);
        path = confidence < 0 ? new Path(_pixel.Place, Math.Min(-confidence, _pixel.Confidence)) : new Path(proposal.Place, confidence);
        path = path with { Confidence = Math.Min(path.Confidence, Picture<TValue>.MostConfidence) };
        return proposal;
    }

    private void Decide(int pixel)
    {
        (double place, double least) = (_pixel.Place, Score(_pixel));
        foreach (Proposal proposal in _proposals)
        {
            double score = proposal.Place == _pixel.Place ? least : Score(proposal);
            (place, least) = score < least ? (proposal.Place, score) : (place, least);
        }

        if (place != _pixel.Place)
        {
            _picture.Values[pixel] = Model.Finish<TValue>(Model.Min + place);
        }
    }

    /// <summary>A folding's cost, less the confidence of the paths that agree with it.</summary>
    private double Score(Proposal folding)
    {
        double score = folding.Cost;
        foreach (Proposal proposal in _proposals)
        {
            score -= AreSame(proposal.Place, folding.Place) ? proposal.Confidence : 0;
        }

        return score;
    }

    private bool AreSame(double first, double second) => Math.Abs(Model.Apart(first, second)) < Model.SameFolding;

    private readonly record struct Path(double Place, double Confidence)
    {
        public static Path None => new(double.NaN, 0);
    }

    private readonly record struct Proposal(double Place, double Cost, double Confidence);
}
