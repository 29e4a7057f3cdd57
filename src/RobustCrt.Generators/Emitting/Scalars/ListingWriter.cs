using System.Text;
using RobustCrt.Engines;
using RobustCrt.Numbers;

namespace RobustCrt.Generators.Emitting;

/// <summary>
/// Writes listings as the text that ListingReader.cs reads. To a compiler it is one token, however long. The sets differ
/// mostly in their constants, so those are kept apart, and what repeats is written as a reference to its last place.
/// </summary>
internal sealed class ListingWriter
{
    /// <summary>Twice this many characters follow the quotation mark in ASCII.</summary>
    private const int Base = 46;

    /// <summary>A reference takes about five characters, so it pays from two steps on. A constant alone may take twelve.</summary>
    private const int LeastRepeatedFields = 8;

    private const int LineLength = 120;

    private readonly StringBuilder _text = new();

    public ListingWriter(IReadOnlyList<Listing> listings)
    {
        Pack([.. listings.SelectMany(Steps)], LeastRepeatedFields);
        Pack([.. listings.SelectMany(listing => listing.Instructions).Select(step => step.K.Long).Where(bits => bits != 0)], least: 1);
    }

    public IEnumerable<string> Lines =>
        Enumerable
            .Range(0, (_text.Length + LineLength - 1) / LineLength)
            .Select(line => _text.ToString(line * LineLength, Math.Min(LineLength, _text.Length - line * LineLength)));

    private static long[] Steps(Listing listing)
    {
        // Counted backwards, a cell is the same in every set. Unused fields are 0, and stay so.
        static long Back(int cell, int at) => cell == 0 ? 0 : at + 1 - cell;
        static long[] Fields(Instruction step, int at) =>
            [2 * (long)step.Code + (step.K.Long == 0 ? 0 : 1), Back(step.A, at), Back(step.B, at), Back(step.C, at)];

        return
        [
            listing.Inputs,
            listing.Instructions.Length,
            .. listing.Instructions.SelectMany(Fields),
            listing.Outputs.Length,
            .. listing.Outputs,
        ];
    }

    /// <summary>Lempel and Ziv's scheme: some new numbers, then the length and the distance of a repeat, and so on.</summary>
    private void Pack(long[] numbers, int least)
    {
        Write(numbers.Length);
        var lastPlaces = new Dictionary<EquatableArray<long>, int>();
        int written = 0;
        for (int at = 0; at + least <= numbers.Length; at = Math.Max(at + 1, written))
        {
            var start = new EquatableArray<long>(numbers.AsSpan(at, least).ToArray());
            if (lastPlaces.TryGetValue(start, out int from))
            {
                int length = Enumerable.Range(0, numbers.Length - at).TakeWhile(k => numbers[at + k] == numbers[from + k]).Count();
                WriteRun(numbers.AsSpan(written, at - written), length, at - from);
                written = at + length;
            }

            lastPlaces[start] = at;
        }

        WriteRun(numbers.AsSpan(written), length: 0, distance: 0);
    }

    private void WriteRun(ReadOnlySpan<long> fresh, int length, int distance) =>
        Array.ForEach([fresh.Length, .. fresh, length, distance], Write);

    private void Write(long number)
    {
        ulong rest = unchecked((ulong)(number << 1 ^ number >> 63));
        for (; rest >= Base; rest /= Base)
        {
            _text.Append((char)('#' + Base + rest % Base));
        }

        _text.Append((char)('#' + rest));
    }
}
