using RobustCrt.Declarations;
using RobustCrt.Plans;
using RobustCrt.Tooling.Printing;

namespace RobustCrt.Generators.Emitting;

/// <summary>
/// Writes the members that Sigma adds for single samples. Their search has no fixed length and is the same for every
/// declaration, so it is in the runtime library, and they only pass their numbers to it.
/// </summary>
internal sealed class SigmaEmitter(TypeEmitter type)
{
    public const string Services = "global::RobustCrt.CompilerServices";
    public const string Estimator = "Crt.Statistics.Estimator";

    private const string NoGuess = "double.NaN, 1";
    private const string BadSpread =
        "/// <exception cref=\"global::System.ArgumentOutOfRangeException\">The spread is not positive.</exception>";

    private readonly SourceWriter _writer = type.Writer;
    private readonly ApiTypes _types = type.Types;

    /// <summary>A reading as the double that the runtime library takes. A long may have more digits than that, until it is reduced.</summary>
    public static string AsDouble(TypeEmitter type, string reading, int index) =>
        type.Types.Reading == "long" ? $"{reading} % {type.Plan.Scheme.Channels[index].FullScale.Abs()}" : reading;

    public void WritePublic()
    {
        FindCandidates(withGuess: false);
        FindCandidates(withGuess: true);
        ReconstructNear();
        foreach (Batch batch in type.Batches)
        {
            ReconstructManyNear(batch);
            new FrameEmitter(type, batch).Write();
        }
    }

    /// <summary>The members of Crt.</summary>
    public void WriteNested()
    {
        _writer.Summary("The standard deviation of a reading's error, in its own unit" + PlanText.PerNoise(type.Plan) + ".");
        _writer.Line($"public const double Sigma = {Spelling.Double(type.Plan.Declaration.Sigma.GetValueOrDefault())};");
        _writer.Summary("Follows one value from sample to sample. It allocates nothing after it is made, and is for one thread at a time.");
        _writer.Block("public sealed class Tracker", Tracker);
        _writer.BlankLine();
        _writer.Line("// A class of its own, so that only these members need the runtime library and pay for its tables.");
        _writer.Block("internal static class Statistics", Statistics);
    }

    private static string Numbers(string type, IEnumerable<Number> numbers) =>
        $"new {type}[] {{ {Spelling.List(numbers.Select(number => type == "long" ? number.ToString() : Spelling.Double(number.Real)))} }}";

    private string Readings(IEnumerable<string> names) => Spelling.List(names.Select(name => $"{_types.Scalar} {name}"));

    private string Stored(string reading, int index) =>
        _types.Scalar == _types.Reading ? AsDouble(type, reading, index) : $"(double?)({AsDouble(type, reading, index)}) ?? double.NaN";

    private string Value(string real) => _types.Value == "double" ? real : $"({_types.Value}){real}";

    private void Load(IEnumerable<string> readings) => _writer.Statement($"Crt.Statistics.Load({Spelling.List(readings)});");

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
                _writer.Line($"return Crt.Statistics.Find({arguments}, {best});");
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
            _writer.Line($"return {Value($"{Estimator}.Near({arguments})")};");
        });
    }

    private void ReconstructManyNear(Batch batch)
    {
        (Scope scope, string[] columns) = type.StartMember("Decodes columns of readings, each row under its own guess.", "readings");
        (string guesses, string spread, string values, string row) = (
            scope.Fresh("guesses"),
            scope.Fresh("spread"),
            scope.Fresh("values"),
            scope.Fresh("row")
        );
        _writer.Parameter(guesses, "Roughly each value.");
        _writer.Parameter(spread, "The standard deviation of the guesses.");
        _writer.Parameter(values, "Receives the values.");
        _writer.Line(
            "/// <exception cref=\"global::System.ArgumentException\">The lengths differ, or the spread is not positive. Nothing has been written.</exception>"
        );

        bool spans = type.Framework.HasSpans;
        IEnumerable<string> inputs = columns.Select(column => $"{ApiTypes.Column(batch.Reading, spans, writable: false)} {column}");
        string rest =
            $"{ApiTypes.Column(batch.Value, spans, writable: false)} {guesses}, double {spread}, {ApiTypes.Column(batch.Value, spans, writable: true)} {values}";
        string near = $"ReconstructNear({Spelling.List(columns.Append(guesses).Select(column => $"{column}[{row}]"))}, {spread})";
        _writer.Block($"public static void ReconstructManyNear({Spelling.List(inputs)}, {rest})", () =>
        {
            BatchEmitter.CheckLengths(_writer, [.. columns, guesses], values);
            _writer.BlankLine();
            _writer.Line($"{Services}.Estimator.CheckSpread({spread});");
            _writer.Block($"for (int {row} = 0; {row} < {values}.Length; {row}++)", () =>
                _writer.Statement($"{values}[{row}] = {(batch.IsSingle ? $"Crt.Kernel.ToSingle({near})" : near)};")
            );
        });
    }

    private void Tracker()
    {
        _writer.Line($"private readonly {Services}.Histories _histories;");
        _writer.Summary("Starts with no sample.");
        _writer.Parameter("step", "The standard deviation of the value's change between samples.");
        _writer.Line("/// <exception cref=\"global::System.ArgumentOutOfRangeException\">The step is not positive.</exception>");
        _writer.Line($"public Tracker(double step) => _histories = new {Services}.Histories({Estimator}, step);");
        _writer.Summary("The latest value of the best history.");
        _writer.Line($"public {_types.Value} Value => {Value("_histories.Value")};");
        _writer.Summary("The cost by which the next best history trails.");
        _writer.Line("public double Margin => _histories.Margin;");
        Update(withGuess: false);
        Update(withGuess: true);
        _writer.Summary("Forgets every sample.");
        _writer.Line("public void Reset() => _histories.Reset();");
    }

    private void Update(bool withGuess)
    {
        (Scope scope, string[] readings) = type.StartMember(
            "Takes the next sample. An invalid one leaves the tracker coasting.",
            "reading"
        );
        (string? parameters, string arguments) = withGuess ? Guess(scope) : (null, NoGuess);
        string result = $"global::RobustCrt.TrackedValue<{_types.Value}>";
        _writer.Block($"public {result} Update({Spelling.List([Readings(readings), parameters])})", () =>
        {
            Load(readings);
            _writer.Line($"this._histories.Update({arguments});");
            _writer.Line($"return new {result}(this.Value, this.Margin);");
        });
    }

    private void Statistics()
    {
        _writer.Statement(
            $"internal static readonly {Services}.Estimator Estimator = {Services}.Estimator.For{type.Plan.Declaration.Kind}({Declaration()});"
        );
        _writer.BlankLine();
        string[] readings = type.Indexed("r");
        IEnumerable<string> stores = readings.Select((reading, i) => $"row[{Literals.Digits(i)}] = {Stored(reading, i)};");
        _writer.Block($"internal static void Load({Readings(readings)})", () =>
            _writer.Lines(string.Join("\n", [$"double[] row = {Services}.Estimator.Readings;", .. stores]))
        );
        _writer.BlankLine();
        _writer.Lines(
            $$"""
            internal static int Find(double guess, double spread, {{_types.Candidates(type.Framework.HasSpans)}} best)
            {
                int count = Estimator.Find(guess, spread, best.Length, out global::RobustCrt.Candidate<double>[] found);
                for (int k = 0; k < count; k++)
                {
                    best[k] = new global::RobustCrt.Candidate<{{_types.Value}}>({{Value("found[k].Value")}}, found[k].Cost);
                }

                return count;
            }
            """
        );
    }

    /// <summary>The declaration as a run-time decoder would be given it, without what only the worst case depends on.</summary>
    private string Declaration()
    {
        Declaration declaration = type.Plan.Declaration;
        IReadOnlyList<Channel> channels = type.Plan.Scheme.Channels;
        string number = type.Plan.Scheme.IsReal ? "double" : "long";
        string? Option(string name, Number? value) =>
            value is { } given ? $"{name} = {(given.Whole is null ? Spelling.Double(given.Real) : given)}" : null;

        bool hasScales = declaration.Readings.Any(reading => reading.FullScale is not null);
        IEnumerable<Number> scales = declaration.Readings.Select((reading, i) => reading.FullScale ?? channels[i].FullScale.ToDouble());
        string?[] options =
        [
            Option("Min", declaration.Min),
            Option("Max", declaration.Max),
            Option("Span", declaration.Span),
            Option("Sigma", declaration.Sigma),
            Option("Spares", declaration.Spares == 0 ? null : (Number)declaration.Spares),
            hasScales ? "FullScales = " + Numbers("double", scales) : Option("FullScale", declaration.FullScale),
            "Offsets = " + Numbers(number, declaration.Readings.Select(reading => reading.Offset ?? 0L)),
            declaration.Noise is { } noise ? "Noise = " + Numbers("double", noise.Select(size => (Number)size)) : null,
        ];
        string sizes = Numbers(number, declaration.Readings.Select(reading => reading.Size));
        return $"{sizes}, new global::RobustCrt.ReconstructorOptions<{number}> {{ {Spelling.List(options)} }}";
    }
}
