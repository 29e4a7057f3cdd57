using RobustCrt.BackEnds;
using RobustCrt.Declarations;
using RobustCrt.Decoders;

namespace RobustCrt.Generators.Emitting;

/// <summary>Writes the part of a batch's driver that spares add: it takes gathered rows through the attempts, one set after another.</summary>
internal sealed class AttemptsEmitter(TypeEmitter type, Batch batch) : DriverText(type, batch)
{
    private readonly string[] _gathered = type.Indexed("gathered");
    private readonly IReadOnlyList<Attempt> _attempts = batch.Passes.Attempts;

    private bool MayHaveGaps => Batch.Passes.WholeAttempts < _attempts.Count;

    public static string Name(Attempt attempt) => Spelling.Name(attempt.Subset) + (attempt.IsRough ? "Roughly" : "");

    /// <summary>The method that runs a loop by its number, where −1 is the usual pass.</summary>
    public void WriteChoice()
    {
        string arguments = $"{Arguments}, start, count, marks";
        void Cases()
        {
            for (int set = 0; set < _attempts.Count; set++)
            {
                Writer.Statement($"case {Number(set)}: return {Owner.Loops}.{Name(_attempts[set])}({arguments}, leads);");
            }

            Writer.Statement($"default: {Owner.Loops}.Usual({arguments}); return 0;");
        }

        Method($"private static ulong TrySet(int set, {Parameters}, int start, int count, {Span("ulong")} marks, int leads)", () =>
            Writer.Block("switch (set)", Cases)
        );
    }

    /// <summary>Gathers the waiting rows, with long reals reduced as scalar code has them.</summary>
    public void Gather()
    {
        if (MayHaveGaps)
        {
            Writer.Line($"{Batch.Reading} total = 0; // NaN if there is a gap.");
        }
        Writer.Block("for (int k = 0; k < rows.Length; k++)", () =>
        {
            Writer.Line("int row = rows[k];");
            string[] readings = Owner.Indexed("r");
            for (int i = 0; i < readings.Length; i++)
            {
                Writer.Line($"{Batch.Reading} {readings[i]} = {Columns[i]}[row];");
                Shorten(readings[i], Owner.Plan.Scheme.Channels[i]);
                Writer.Line($"{_gathered[i]}[k] = {readings[i]};");
            }

            if (MayHaveGaps)
            {
                Writer.Statement($"total += {string.Join(" + ", readings)};");
            }
        });
    }

    /// <summary>Settles what the attempts can, sets <c>best</c>, and leaves the other rows at the front of the queue.</summary>
    public void TrySets()
    {
        string all = Number(_attempts.Count);
        string whole = Number(Batch.Passes.WholeAttempts);
        // For all the readings it is the usual pass that leads.
        int fullSets = _attempts.Count(attempt => attempt.Subset.Dropped == 0);
        const string Bits = "global::System.Numerics.BitOperations";
        Writer.Gap();
        Writer.Lines(
            $$"""
            // As in Recover, a row takes the first set that agrees.
            int sets = {{(MayHaveGaps ? $"{Batch.Reading}.IsNaN(total) ? {all} : {whole}" : all)}};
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
                    {{OneCall("row")}}
                }

                int settled = {{Bits}}.PopCount(open & ~misses);
                open &= misses;
                if (settled > most)
                {
                    most = settled;
                    best = {{(fullSets == 0 ? "set" : $"set < {Number(fullSets)} ? -1 : set")}};
                }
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
        Writer.Gap();
    }

    private void Shorten(string reading, Channel channel)
    {
        if (Owner.Plan.Scheme.IsReal)
        {
            string longest = Literals.Double(Readings.Longest(channel).ToDouble());
            string turn = Literals.Double(channel.FullScale.Abs().ToDouble());
            Writer.Line($"if (global::System.Math.Abs({reading}) > {longest}) {reading} = ({Batch.Reading})({reading} % {turn});");
        }
    }
}
