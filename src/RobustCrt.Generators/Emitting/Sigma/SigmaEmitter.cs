using RobustCrt.Declarations;
using RobustCrt.Plans;
using RobustCrt.Tooling.Printing;

namespace RobustCrt.Generators.Emitting;

/// <summary>
/// Writes the members that Sigma adds for single samples. Their work is the same for every declaration, so it is in the
/// runtime library, and they only pass it their readings and a table of constants.
/// </summary>
internal sealed class SigmaEmitter(TypeEmitter type, ForwardEmitter forwards)
{
    public const string Services = "global::RobustCrt.CompilerServices";

    private const string Estimating = "global::RobustCrt.Estimating";
    private const string NoGuess = "double.NaN, 1";
    private const string BadSpread =
        "/// <exception cref=\"global::System.ArgumentOutOfRangeException\">The spread is not positive.</exception>";

    private readonly SourceWriter _writer = type.Writer;
    private readonly ApiTypes _types = type.Types;

    private string Tracked => $"global::RobustCrt.TrackedValue<{_types.Value}>";

    private ColumnsEmitter[] Columns => [.. type.Batches.SelectMany(batch => ColumnsEmitter.For(type, batch))];

    /// <summary>Writes a Tracker that cannot be used. The compiler runs no analyzer once a field's type is missing, so only this can explain it.</summary>
    public static void WritePlaceholder(TypeEmitter type)
    {
        string readings = Spelling.List(type.Indexed("r").Select(name => $"{type.Types.Scalar} {name}"));
        const string Message = "Crt.Tracker needs Sigma. Add Sigma, the standard deviation of a reading's error, to the type's attribute.";
        type.Writer.Summary("A tracker needs Sigma, which this declaration does not have.");
        type.Writer.Lines(
            $$"""
            [global::System.Obsolete("{{Message}}", true)]
            public sealed class Tracker
            {
                internal Tracker(double step) { }

                internal global::RobustCrt.TrackedValue<{{type.Types.Value}}> Update({{readings}}) => default;
            }
            """
        );
    }

    /// <summary>A reading as the double that the runtime library takes. A long may have more digits than that, until it is reduced.</summary>
    public static string AsDouble(TypeEmitter type, string reading, int index) =>
        type.Types.Reading == "long" ? $"{reading} % {type.Plan.Scheme.Channels[index].FullScale.Abs()}" : reading;

    public void WritePublic()
    {
        FindCandidates(withGuess: false);
        FindCandidates(withGuess: true);
        ReconstructNear();
        Array.ForEach(Columns, each => each.WritePublic());
    }

    /// <summary>The members of Crt.</summary>
    public void WriteNested()
    {
        _writer.Summary("The standard deviation of a reading's error, in its own unit" + PlanText.PerNoise(type.Plan) + ".");
        _writer.Line($"public const double Sigma = {Spelling.Double(type.Plan.Declaration.Sigma.GetValueOrDefault())};");
        _writer.Summary("Follows one value from sample to sample. It allocates nothing after it is made, and is for one thread at a time.");
        _writer.Block("public sealed class Tracker", Tracker);
    }

    public void WriteHelpers()
    {
        _writer.Line("// These are separate classes so that a program pays only for those that it uses.");
        _writer.Block("internal static class Frames", Frames);
        _writer.BlankLine();
        _writer.Block("internal static class Guesses", Guesses);
    }

    private string Readings(IEnumerable<string> names) => Spelling.List(names.Select(name => $"{_types.Scalar} {name}"));

    /// <summary>One reading of a sample as the runtime library takes it: corrected, and NaN if it is missing.</summary>
    private string Stored(string[] readings, int index, bool mayBeNull = false) =>
        type.Plan.Baked is not null ? CalibrationEmitter.Corrected(Literals.Digits(index), readings[index], readings)
        : mayBeNull || _types.Scalar != _types.Reading ? $"(double?)({AsDouble(type, readings[index], index)}) ?? double.NaN"
        : AsDouble(type, readings[index], index);

    private string Value(string real) => _types.Value == "double" ? real : $"({_types.Value}){real}";

    private void Load(IEnumerable<string> readings) => _writer.Statement($"__Crt.Guesses.Load({Spelling.List(readings)});");

    /// <summary>Documents a guess and its spread, and returns them as parameters and as arguments.</summary>
    private (string Parameters, string Arguments) Guess(Scope scope)
    {
        string guess = scope.Fresh("guess");
        string spread = scope.Fresh("spread");
        _writer.Parameter(guess, "Roughly the value." + (_types.Value == "double" ? " NaN is no guess." : ""));
        _writer.Parameter(spread, "The standard deviation of the guess.");
        _writer.Line(BadSpread);
        return ($"{_types.Value} {guess}, double {spread}", $"{guess}, {spread}");
    }

    private void FindCandidates(bool withGuess)
    {
        const string Summary = "Finds the foldings of least cost, best first, and returns how many: up to 8, and none for invalid input.";
        (Scope scope, string[] readings) = type.StartMember(Summary, "reading");
        (string? parameters, string arguments) = withGuess ? Guess(scope) : (null, NoGuess);
        string best = scope.Fresh("best");
        _writer.Parameter(best, "Receives as many as it has room for.");
        _writer.Block(
            $"public static int FindCandidates({Spelling.List([Readings(readings), parameters, $"{_types.Candidates(type.Framework.HasSpans)} {best}"])})",
            () =>
            {
                Load(readings);
                _writer.Line($"return __Crt.Guesses.Find({arguments}, {best});");
            }
        );
    }

    private void ReconstructNear()
    {
        const string Summary =
            "The value of the best candidate under a guess. The guess chooses the folding, and the value is still the readings' mean.";
        (Scope scope, string[] readings) = type.StartMember(Summary, "reading");
        (string parameters, string arguments) = Guess(scope);
        _writer.Block($"public static {_types.Value} ReconstructNear({Readings(readings)}, {parameters})", () =>
        {
            Load(readings);
            _writer.Line($"return {Value($"__Crt.Guesses.Guesser.Near({arguments})")};");
        });
    }

    private void Tracker()
    {
        const string OutOfRange = "/// <exception cref=\"global::System.ArgumentOutOfRangeException\">";
        _writer.Line($"private readonly {Estimating}.Tracking _tracking;");
        _writer.Summary("Starts with no sample.");
        _writer.Parameter(
            "step",
            "The standard deviation of the value's change between samples, or in one unit of the time that Elapse is given."
        );
        _writer.Line(OutOfRange + "The step is not positive.</exception>");
        _writer.Line($"public Tracker(double step) => _tracking = new {Estimating}.Tracking(__Crt.Frames.Model, step);");
        _writer.Summary("The latest value of the best history.");
        _writer.Line($"public {_types.Value} Value => {Value("_tracking.Value")};");
        _writer.Summary("The cost by which the next best history trails, up to 100.");
        _writer.Line("public double Margin => _tracking.Margin;");
        _writer.Summary("A bit for each reading of the last sample that the value does not use.");
        _writer.Line("public long Ignored => _tracking.Unused;");
        _writer.BlankLine();
        _writer.Line($"private {Tracked} Latest => new {Tracked}(Value, Margin, _tracking.Status);");
        Update(withGuess: false);
        Update(withGuess: true);
        UpdateWithGaps();
        if (type.Target.IsDomainType)
        {
            _writer.Summary("The same for the readings of an instance.");
            _writer.Statement(
                $"public {Tracked} Update({type.Target.Host.FullName} sample) => Update({Spelling.List(forwards.Members("sample"))});"
            );
        }

        _writer.Summary("Takes a sample of one reading, by its index. It moves each history, and cannot start one.");
        _writer.Line(OutOfRange + "There is no such reading.</exception>");
        _writer.Block($"public {Tracked} UpdateOne(int index, {_types.Reading} reading)", () =>
            _writer.Lines(
                $"_tracking.UpdateOne(index, {(type.Plan.Baked is null ? "reading" : CalibrationEmitter.Corrected("index", "reading", []))});\nreturn Latest;"
            )
        );
        _writer.Summary("Adds to the time until the next update, which is 1 if this is not called.");
        _writer.Line(OutOfRange + "It is negative or not finite.</exception>");
        _writer.Line("public void Elapse(double time) => _tracking.Elapse(time);");
        _writer.Summary("Forgets every sample.");
        _writer.Line("public void Reset() => _tracking.Reset();");
    }

    private void Update(bool withGuess)
    {
        (Scope scope, string[] readings) = type.StartMember(
            "Takes the next sample. An invalid sample leaves the tracker coasting.",
            "reading"
        );
        (string? parameters, string? guess) = withGuess ? Guess(scope) : (null, null);
        string own = scope.Fresh("own");
        string status = scope.Fresh("status");
        _writer.Block($"public {Tracked} Update({Spelling.List([Readings(readings), parameters])})", () =>
        {
            for (int i = 0; i < readings.Length; i++)
            {
                _writer.Statement($"this._tracking.Set({Literals.Digits(i)}, {Stored(readings, i)});");
            }

            bool hasSpares = type.Plan.Parts.Count > 0;
            _writer.Statement(
                hasSpares
                    ? $"{_types.Result} {own} = __Crt.Kernel.Recover({Spelling.List(readings)});"
                    : $"{_types.Value} {own} = __Crt.Kernel.One({Spelling.List(readings)}, out {ApiTypes.Status} {status});"
            );
            string alone = hasSpares ? $"{own}.Value, {own}.Status" : $"{own}, {status}";
            if (withGuess)
            {
                Load(readings);
            }

            _writer.Statement($"this._tracking.Update({alone}{(withGuess ? $", __Crt.Guesses.Guesser.Near({guess}), {guess}" : "")});");
            _writer.Line("return this.Latest;");
        });
    }

    private void UpdateWithGaps()
    {
        (_, string[] readings) = type.StartMember(
            "Takes a sample in which a missing reading is null. If too few are left to give a value alone, they move each history as UpdateOne does.",
            "reading"
        );
        string Whole(string reading) =>
            _types.Reading == "double" ? $"{reading} ?? double.NaN"
            : _types.Scalar == _types.Reading ? $"{reading}.Value"
            : reading;

        _writer.Block($"public {Tracked} UpdateWithGaps({Spelling.List(readings.Select(name => $"{_types.Reading}? {name}"))})", () =>
        {
            for (int i = 0; i < readings.Length; i++)
            {
                _writer.Statement($"this._tracking.Set({Literals.Digits(i)}, {Stored(readings, i, mayBeNull: true)});");
            }

            _writer.Statement(
                $"return this._tracking.TryUpdatePart() ? this.Latest : this.Update({Spelling.List(readings.Select(Whole))});"
            );
        });
    }

    private void Frames()
    {
        Plan plan = type.Plan;
        Scheme scheme = plan.Scheme;
        double sigma = plan.Declaration.Sigma.GetValueOrDefault();
        string[] arguments =
        [
            RunTimeDeclaration.Numbers("double", NoiseTable.Of(scheme, sigma).Select(number => (Number)number)),
            "min: " + Spelling.Double(scheme.Min.ToDouble()),
            "max: " + Spelling.Double(scheme.Max.ToDouble()),
            "isCircle: " + (scheme.IsCircle ? "true" : "false"),
            "isReal: " + (scheme.IsReal ? "true" : "false"),
            "spares: " + Literals.Digits(plan.Declaration.Spares),
            "distance: " + Spelling.Double(Odds.ShortestDistance(plan, sigma)),
        ];
        _writer.Statement(
            $"internal static readonly {Estimating}.NoiseModel Model = new {Estimating}.NoiseModel({Spelling.List(arguments)});"
        );
        Array.ForEach(Columns, each => each.WriteFrame());
    }

    private void Guesses()
    {
        _writer.Line($"internal static readonly {Services}.Guesser Guesser = new {Services}.Guesser(__Crt.Frames.Model, () =>");
        _writer.Statement($"    {Services}.Estimator.For{type.Plan.Declaration.Kind}({RunTimeDeclaration.Arguments(type.Plan)}));");
        Array.ForEach(Columns, each => each.WriteManyNear());
        _writer.BlankLine();
        string[] readings = type.Indexed("r");
        IEnumerable<string> stores = readings.Select((_, i) => $"row[{Literals.Digits(i)}] = {Stored(readings, i)};");
        _writer.Block($"internal static void Load({Readings(readings)})", () =>
            _writer.Lines(string.Join("\n", [$"double[] row = {Services}.Estimator.Readings;", .. stores]))
        );
        _writer.BlankLine();
        _writer.Lines(
            $$"""
            internal static int Find(double guess, double spread, {{_types.Candidates(type.Framework.HasSpans)}} best)
            {
                int count = Guesser.Estimator.Find(guess, spread, best.Length, out global::RobustCrt.Candidate<double>[] found);
                for (int k = 0; k < count; k++)
                {
                    best[k] = new global::RobustCrt.Candidate<{{_types.Value}}>({{Value("found[k].Value")}}, found[k].Cost);
                }

                return count;
            }
            """
        );
    }
}
