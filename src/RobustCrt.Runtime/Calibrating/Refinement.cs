using RobustCrt.Declarations;

namespace RobustCrt.Calibrating;

/// <summary>The terms that a fit may change.</summary>
/// <param name="Harmonics">Those of the ripple.</param>
/// <param name="IsShared">Whether all readings have one ripple, as one projector gives them.</param>
internal sealed record Shape(int Harmonics = 0, bool IsShared = false)
{
    /// <summary>Only the multiples of this harmonic are fitted.</summary>
    public int Fundamental { get; init; } = 1;

    public bool HasOffsets { get; init; } = true;

    public bool HasRunout { get; init; }

    /// <summary>The one reading whose ripple may change, or null for all of them.</summary>
    public int? Reading { get; init; }

    /// <summary>Whether every reading's ripple is as free as that of one reading alone is. Otherwise a fine reading's stays near its start.</summary>
    public bool IsEvenlyDamped { get; init; }

    public bool HasMotion { get; init; } = true;

    public bool Has(int term) =>
        term switch
        {
            Terms.Offset => HasOffsets,
            < Terms.Runout => (term - Terms.Ripple) / 2 + 1 is var harmonic && harmonic <= Harmonics && harmonic % Fundamental == 0,
            < Terms.Backlash => HasRunout,
            _ => HasMotion,
        };
}

/// <summary>Improves an estimate by least squares on the misfits, with wild rows weighed down.</summary>
/// <param name="matcher">The readings.</param>
/// <param name="knownWeight">What a value's distance from a known one counts, beside a misfit of the same size.</param>
internal sealed class Refinement(Matcher matcher, double knownWeight = 0)
{
    /// <summary>A mix of terms whose eigenvalue is below this hardly shows in the misfits. Steps are damped by it.</summary>
    private const double Weak = 0.02;

    /// <summary>Keeps such mixes where they started, and shrinks a well-seen term, whose eigenvalue is over 0.2, by under 1%.</summary>
    private const double Shrinkage = 0.002;

    /// <summary>A row at this many times the median cost has a quarter of the say, and a wild one nearly none.</summary>
    private const double Doubtful = 9;

    public static double[] Weights(double[] costs)
    {
        double scale = Doubtful * Matcher.Median(costs) + double.Epsilon;
        return [.. costs.Select(cost => Math.Pow(1 + cost / scale, -2))];
    }

    /// <summary>Each row's cost, with its distance from a known value.</summary>
    public double[] Costs(FitRow[] rows, Agreement[] matches) =>
        [.. matches.Select((match, k) => match.Cost + knownWeight * Math.Pow(PastKnown(rows[k], match), 2))];

    /// <param name="start">The terms that the shape lacks stay as they are here.</param>
    /// <param name="shape">The terms to fit.</param>
    /// <param name="rows">What to fit them to.</param>
    /// <param name="steps">How often to solve.</param>
    /// <param name="values">Roughly each row's value, which gives its folding; or null to decode the rows before each step.</param>
    public ErrorModel Run(ErrorModel start, Shape shape, FitRow[] rows, int steps, double[]? values = null)
    {
        ErrorModel model = start;
        for (int step = 0; step < steps; step++)
        {
            model = Step(
                model,
                start,
                Parameters(shape),
                rows,
                values is null ? matcher.Match(model, rows) : matcher.MatchNear(model, rows, values)
            );
        }

        return model;
    }

    /// <summary>How many independent mixes of offsets and harmonics some rows can tell apart, with the harmonics of one reading or of all.</summary>
    public int Rank(FitRow[] rows, double[] weights, int? reading = null) =>
        new Symmetric(
            Normal(
                ErrorModel.None(matcher.Channels.Length),
                rows,
                weights,
                Parameters(
                    new(Limits.RippleHarmonics)
                    {
                        HasMotion = false,
                        Reading = reading,
                        IsEvenlyDamped = true,
                    }
                )
            ),
            -Weak
        ).PositiveEigenvalues;

    /// <summary>In levels; 0 where the value is not known.</summary>
    private double PastKnown(FitRow row, Agreement match) =>
        knownWeight == 0 || double.IsNaN(row.Known) ? 0 : matcher.Model.Apart(row.Known, match.Value) / matcher.ValueLevel;

    private ErrorModel Step(ErrorModel model, ErrorModel start, Parameter[] parameters, FitRow[] rows, Agreement[] matches)
    {
        double[] weights = Weights(Costs(rows, matches));
        double total = weights.Sum();
        double[] pastKnown = [.. rows.Select((row, k) => knownWeight * PastKnown(row, matches[k]))];
        double Pull(Parameter parameter)
        {
            double sum = 0;
            foreach (int at in parameter.Places)
            {
                int i = at / Terms.Count;
                double levels = Levels(model, parameter, at) / total;
                for (int k = 0; k < rows.Length; k++)
                {
                    sum += weights[k] * levels * (matches[k].Misfits[i] + pastKnown[k] * matcher.Along[i]) * rows[k].Basis[at];
                }
            }

            int first = parameter.Places[0];
            return first % Terms.Count == Terms.Offset
                ? sum
                : sum - Shrinkage * (model.Errors[first] - start.Errors[first]) / parameter.Turns;
        }

        double[] change = new Symmetric(Normal(model, rows, weights, parameters), Weak).Solve([.. parameters.Select(Pull)]);
        double[] errors = [.. model.Errors];
        for (int a = 0; a < parameters.Length; a++)
        {
            Array.ForEach(parameters[a].Places, at => errors[at] += change[a] * parameters[a].Turns);
        }

        return model with
        {
            Errors = errors,
        };
    }

    private double TurnsPerLevel(int i) => matcher.Spreads[i] / matcher.Channels[i].Period;

    /// <summary>How far one unit of a parameter moves the reading at one of its places.</summary>
    private double Levels(ErrorModel model, Parameter parameter, int at) =>
        model.Directions[at / Terms.Count] * parameter.Turns / TurnsPerLevel(at / Terms.Count);

    private Parameter[] Parameters(Shape shape)
    {
        int[] readings = [.. Enumerable.Range(0, matcher.Channels.Length)];

        // A fine reading's ripple hardly shows in the misfits. Its unit is larger by as much, so that the damping treats all readings alike.
        Parameter Own(int i, int term) =>
            new([i * Terms.Count + term], TurnsPerLevel(i) / Math.Sqrt(matcher.Seen(i, i) + knownWeight * Math.Pow(matcher.Along[i], 2)));
        IEnumerable<Parameter> Of(int term) =>
            !Terms.IsRipple(term) ? readings.Select(i => new Parameter([i * Terms.Count + term], TurnsPerLevel(i)))
            : shape.IsShared ? [new([.. readings.Select(i => i * Terms.Count + term)], readings.Min(TurnsPerLevel))]
            : shape.Reading is { } reading ? [Own(reading, term)]
            : readings.Select(i => shape.IsEvenlyDamped ? Own(i, term) : new Parameter([i * Terms.Count + term], TurnsPerLevel(i)));

        return [.. Enumerable.Range(0, Terms.Count).Where(shape.Has).SelectMany(Of)];
    }

    /// <summary>The lower triangle of the normal matrix. Known rows are taken to be like the others, which only changes the size of a step.</summary>
    private double[][] Normal(ErrorModel model, FitRow[] rows, double[] weights, Parameter[] parameters)
    {
        double total = weights.Sum();
        double along = knownWeight * rows.Where((row, k) => !double.IsNaN(row.Known)).Count() / rows.Length;
        double[] roots = [.. weights.Select(weight => Math.Sqrt(weight / total))];
        Dictionary<int, double[]> columns = parameters
            .SelectMany(parameter => parameter.Places)
            .ToDictionary(at => at, at => rows.Select((row, k) => row.Basis[at] * roots[k]).ToArray());

        double Entry(Parameter a, Parameter b) =>
            a.Places.Sum(x =>
                b.Places.Sum(y =>
                {
                    (int i, int j) = (x / Terms.Count, y / Terms.Count);
                    double seen = matcher.Seen(i, j) + along * matcher.Along[i] * matcher.Along[j];
                    return Numbers.Vectors.Dot(columns[x], columns[y]) * seen * Levels(model, a, x) * Levels(model, b, y);
                })
            );

        return [.. parameters.Select((a, rank) => parameters.Take(rank + 1).Select(b => Entry(a, b)).ToArray())];
    }

    /// <summary>One number to solve for.</summary>
    /// <param name="Places">Where it stands among the errors.</param>
    /// <param name="Turns">Its unit, which is about one level.</param>
    private sealed record Parameter(int[] Places, double Turns);
}
