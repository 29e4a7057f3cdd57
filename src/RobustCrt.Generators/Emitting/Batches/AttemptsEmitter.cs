using RobustCrt.BackEnds;
using RobustCrt.Declarations;
using RobustCrt.Decoders;

namespace RobustCrt.Generators.Emitting;

/// <summary>Writes the part of a batch's driver that spares add: it takes gathered rows through the attempts, one set after another.</summary>
internal sealed class AttemptsEmitter(TypeEmitter type, Batch batch)
{
    private readonly SourceWriter _writer = type.Writer;
    private readonly string[] _columns = type.Indexed("column");
    private readonly string[] _gathered = type.Indexed("gathered");
    private readonly IReadOnlyList<Attempt> _attempts = batch.Passes.Attempts;

    private string Parameters => batch.Parameters(_columns, "values", "statuses", spans: true);

    private bool MayHaveGaps => batch.Passes.WholeAttempts < _attempts.Count;

    public static string Name(Attempt attempt) => Spelling.Name(attempt.Subset) + (attempt.IsRough ? "Roughly" : "");

    /// <summary>The method that runs a loop by its number, where −1 is the usual pass.</summary>
    public void WriteChoice()
    {
        string arguments = $"{Spelling.List(_columns)}, values, statuses, start, count, marks";
        void Cases()
        {
            for (int set = 0; set < _attempts.Count; set++)
            {
                _writer.Statement($"case {Literals.Digits(set)}: return {type.Loops}.{Name(_attempts[set])}({arguments}, leads);");
            }

            _writer.Statement($"default: {type.Loops}.Usual({arguments}); return 0;");
        }

        string marks = ApiTypes.Column("ulong", spans: true, writable: true);
        _writer.Gap();
        _writer.Block($"private static ulong TrySet(int set, {Parameters}, int start, int count, {marks} marks, int leads)", () =>
            _writer.Block("switch (set)", Cases)
        );
    }

    /// <summary>Gathers the waiting rows, with long reals reduced as scalar code has them.</summary>
    public void Gather()
    {
        if (MayHaveGaps)
        {
            _writer.Line($"{batch.Reading} total = 0; // NaN if there is a gap.");
        }
        _writer.Block("for (int k = 0; k < rows.Length; k++)", () =>
        {
            _writer.Line("int row = rows[k];");
            string[] readings = type.Indexed("r");
            for (int i = 0; i < readings.Length; i++)
            {
                _writer.Line($"{batch.Reading} {readings[i]} = {_columns[i]}[row];");
                Shorten(readings[i], type.Plan.Scheme.Channels[i]);
                _writer.Line($"{_gathered[i]}[k] = {readings[i]};");
            }

            if (MayHaveGaps)
            {
                _writer.Statement($"total += {string.Join(" + ", readings)};");
            }
        });
    }

    /// <summary>Settles what the attempts can, sets <c>best</c>, and leaves the other rows at the front of the queue.</summary>
    /// <param name="one">The statement that decodes a row by scalar code.</param>
    public void TrySets(string one)
    {
        string all = Literals.Digits(_attempts.Count);
        string whole = Literals.Digits(batch.Passes.WholeAttempts);
        string leader = Literals.Digits(_attempts.Count(attempt => attempt.Subset.Dropped == 0));
        const string Bits = "global::System.Numerics.BitOperations";
        _writer.Gap();
        _writer.Lines(
            $$"""
            // As in Recover, a row takes the first set that agrees.
            int sets = {{(MayHaveGaps ? $"{batch.Reading}.IsNaN(total) ? {all} : {whole}" : all)}};
            int best = -1, most = 0;
            ulong open = ulong.MaxValue >> (64 - rows.Length);
            for (int set = 0; set < sets && open != 0; set++)
            {
                marks[0] = 0;
                ulong misses = TrySet(set, {{Spelling.List(_gathered)}}, found, codes, 0, rows.Length, marks, 0);
                for (ulong bits = open & ~marks[0]; bits != 0; bits &= bits - 1)
                {
                    int k = {{Bits}}.TrailingZeroCount(bits);
                    values[rows[k]] = found[k];
                    if (statuses.Length != 0) statuses[rows[k]] = codes[k];
                }

                // It could not tell whether these agree, so no later set may take them.
                for (ulong bits = open & marks[0] & ~misses; bits != 0; bits &= bits - 1)
                {
                    int row = rows[{{Bits}}.TrailingZeroCount(bits)];
                    {{one}}
                }

                int settled = {{Bits}}.PopCount(open & ~misses);
                if (settled > most) best = set < {{leader}} ? -1 : set;
                if (settled > most) most = settled;
                open &= misses;
            }

            if (open == 0) return best;
            if (most != 0)
            {
                int left = 0;
                for (; open != 0; open &= open - 1, left++)
                {
                    int k = {{Bits}}.TrailingZeroCount(open);
                    rows[left] = rows[k];
                    {{string.Join("\n        ", _gathered.Select(each => $"{each}[left] = {each}[k];"))}}
                }

                rows = rows.Slice(0, left);
            }
            """
        );
        _writer.Gap();
    }

    private void Shorten(string reading, Channel channel)
    {
        if (type.Plan.Scheme.IsReal)
        {
            string longest = Literals.Double(Readings.Longest(channel).ToDouble());
            string turn = Literals.Double(channel.FullScale.Abs().ToDouble());
            _writer.Line($"if (global::System.Math.Abs({reading}) > {longest}) {reading} = ({batch.Reading})({reading} % {turn});");
        }
    }
}
