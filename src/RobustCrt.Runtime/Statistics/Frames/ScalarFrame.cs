using RobustCrt.BackEnds.Interpreted;
using RobustCrt.Kernels;

namespace RobustCrt.Statistics;

/// <summary>Resolves a frame a pixel at a time. It serves every declaration on every framework, and is what the vectors are tested against.</summary>
internal static class ScalarFrame
{
    public static void Resolve<T>(CandidateFinder search, FrameShape shape, FrameOptions options, T[] readings, T[] results)
        where T : struct
    {
        // A plane for each rank of candidate, and then two of voters that take turns.
        int length = shape.Length;
        double[] planes = Buffers<double>.Rent((options.Candidates + 2) * length);
        FindCandidates(search, length, options.Candidates, readings, planes);
        var ballot = new Ballot(search.Model, shape, options, planes, Voters: 0);
        for (int round = 0; round < options.Rounds; round++)
        {
            int winners = (options.Candidates + round % 2) * length;
            for (int pixel = 0; pixel < length; pixel++)
            {
                (planes[winners + pixel], double support) = ballot.Vote(pixel);
                results[length + pixel] = Scalars.FromDouble<T>(support);
            }

            ballot = ballot with { Voters = winners };
        }

        (double low, double high) = Ends<T>(search.Model);
        for (int pixel = 0; pixel < length; pixel++)
        {
            double value = search.Model.Finish(planes[ballot.Voters + pixel]);
            results[pixel] = Scalars.FromDouble<T>(Math.Max(low, Math.Min(high, value)));
        }

        Buffers<double>.Return(planes);
    }

    /// <summary>The least and the greatest value in a type.</summary>
    public static (double Low, double High) Ends<T>(Model model) =>
        typeof(T) == typeof(float) ? (0 - RealEnds.SingleAtMost(-model.Min), RealEnds.SingleAtMost(model.Max)) : (model.Min, model.Max);

    private static void FindCandidates<T>(CandidateFinder search, int length, int wanted, T[] readings, double[] planes)
        where T : struct
    {
        Workspace work = CandidateFinder.Work;
        Candidate<double>[] found = work.Best.Items;
        for (int pixel = 0; pixel < length; pixel++)
        {
            for (int i = 0; i < search.Model.Count; i++)
            {
                work.Readings[i] = Scalars.ToDouble(readings[i * length + pixel]);
            }

            int count = search.Locate(work) ? search.Find(work, Guess.None, wanted, oneToAFold: true).Count : 0;
            for (int rank = 0; rank < wanted; rank++)
            {
                bool stands = rank < count && found[rank].Cost - found[0].Cost <= FrameShape.MostExtraCost;
                planes[rank * length + pixel] = stands ? found[rank].Value : double.NaN;
            }
        }
    }

    /// <summary>One round of the vote. Voters is where the plane of the voters starts.</summary>
    private readonly record struct Ballot(Model Model, FrameShape Shape, FrameOptions Options, double[] Planes, int Voters)
    {
        private readonly double _reach = FrameShape.Reach(Model);

        public (double Winner, double Support) Vote(int pixel)
        {
            double winner = Planes[pixel];
            (int most, int voters) = Count(pixel, winner);
            for (int rank = 1; rank < Options.Candidates && 2 * most <= voters; rank++)
            {
                double rival = Planes[rank * Shape.Length + pixel];
                int votes = Count(pixel, rival).Votes;
                (winner, most) = votes > most ? (rival, votes) : (winner, most);
            }

            return (winner, voters == 0 ? 0 : (double)most / voters);
        }

        private (int Votes, int Voters) Count(int pixel, double candidate)
        {
            int half = Options.Window / 2;
            int row = pixel / Shape.Width;
            int column = pixel % Shape.Width;
            (int votes, int voters) = (0, 0);
            for (int y = Math.Max(0, row - half); y <= Math.Min(Shape.Height - 1, row + half); y++)
            {
                for (int x = Math.Max(0, column - half); x <= Math.Min(Shape.Width - 1, column + half); x++)
                {
                    double voter = Planes[Voters + y * Shape.Width + x];
                    voters += double.IsNaN(voter) ? 0 : 1;
                    votes += Math.Abs(Model.Apart(voter, candidate)) < _reach ? 1 : 0;
                }
            }

            return (votes, voters);
        }
    }
}
