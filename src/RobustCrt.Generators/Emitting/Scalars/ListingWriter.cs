using System.Text;
using RobustCrt.BackEnds.Interpreted;

namespace RobustCrt.Generators.Emitting;

/// <summary>Writes listings as the text that ListingReader.cs reads. To a compiler it is one token, however long.</summary>
internal sealed class ListingWriter
{
    /// <summary>Twice this many characters follow the quotation mark in ASCII.</summary>
    private const int Base = 46;

    private const int LineLength = 120;

    private readonly StringBuilder _text = new();
    private readonly Dictionary<long, int> _constants = [];

    public ListingWriter(IReadOnlyList<Listing> listings)
    {
        foreach (Instruction step in listings.SelectMany(listing => listing.Instructions))
        {
            Shapes[(int)step.Code] |= Fields(step).Select((field, bit) => field == 0 ? 0 : 1 << bit).Sum();
        }

        foreach (Listing listing in listings)
        {
            Write(listing);
        }
    }

    /// <summary>For each opcode, a bit for each of A, B, C and K that is ever other than 0.</summary>
    public int[] Shapes { get; } = new int[Enum.GetValues(typeof(Opcode)).Length];

    public IEnumerable<string> Lines =>
        Enumerable
            .Range(0, (_text.Length + LineLength - 1) / LineLength)
            .Select(line => _text.ToString(line * LineLength, Math.Min(LineLength, _text.Length - line * LineLength)));

    private static long[] Fields(Instruction step) => [step.A, step.B, step.C, step.K.Long];

    private void Write(Listing listing)
    {
        Write(listing.Inputs);
        Write(listing.Instructions.Length);
        for (int at = listing.Inputs; at < listing.Instructions.Length; at++)
        {
            Instruction step = listing.Instructions[at];
            bool Uses(int field) => (Shapes[(int)step.Code] >> field & 1) != 0;

            Write((long)step.Code);
            foreach (long cell in Fields(step).Take(3).Where((_, field) => Uses(field)))
            {
                Write(at - cell);
            }

            if (Uses(3))
            {
                WriteConstant(step.K.Long);
            }
        }

        Write(listing.Outputs.Length);
        Array.ForEach(listing.Outputs, cell => Write(cell));
    }

    private void WriteConstant(long bits)
    {
        _constants.TryGetValue(bits, out int number);
        Write(number);
        if (number == 0)
        {
            _constants[bits] = _constants.Count + 1;
            Write(bits);
        }
    }

    private void Write(long number)
    {
        ulong rest = unchecked((ulong)number);
        for (; rest >= Base; rest /= Base)
        {
            _text.Append((char)('#' + Base + rest % Base));
        }

        _text.Append((char)('#' + rest));
    }
}
