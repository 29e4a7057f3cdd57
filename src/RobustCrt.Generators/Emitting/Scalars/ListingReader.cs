// Reads listings from text, which holds two lists of numbers: their steps, and the constants of those that have one.
internal sealed class ListingReader
{
    private const int Base = 46;

    private readonly string _text;
    private readonly Queue<long> _steps;
    private readonly Queue<long> _constants;
    private int _at;

    public ListingReader(string text)
    {
        _text = text;
        _steps = Unpack();
        _constants = Unpack();
    }

    public Listing Read()
    {
        int inputs = Next();
        Instruction[] instructions = new Instruction[Next()];
        for (int at = 0; at < instructions.Length; at++)
        {
            ref Instruction step = ref instructions[at];
            int code = Next();
            step.Code = (Opcode)(code / 2);
            step.K.Long = code % 2 == 0 ? 0 : _constants.Dequeue();
            step.A = Operand(at);
            step.B = Operand(at);
            step.C = Operand(at);
        }

        return new Listing(inputs, instructions, Array.ConvertAll(new int[Next()], _ => Next()));
    }

    private int Next() => (int)_steps.Dequeue();

    private int Operand(int at)
    {
        int back = Next();
        return back == 0 ? 0 : at + 1 - back;
    }

    // A list is its length, then in turn some new numbers after their count, and the length and the distance of a repeat.
    private Queue<long> Unpack()
    {
        long[] numbers = new long[Number()];
        int at = 0;
        long length;
        do
        {
            for (long count = Number(); count > 0; count--)
            {
                numbers[at++] = Number();
            }

            length = Number();
            for (long count = length, distance = Number(); count > 0; count--, at++)
            {
                numbers[at] = numbers[at - distance];
            }
        } while (length > 0);
        return new Queue<long>(numbers);
    }

    // The lowest bit is the sign.
    private long Number()
    {
        ulong bits = Digits();
        return unchecked((long)(bits >> 1) ^ -(long)(bits & 1));
    }

    // In base 46, the least first. All but the last are raised by 46.
    private ulong Digits()
    {
        while (_text[_at] < '#')
        {
            _at++;
        }

        uint digit = (uint)(_text[_at++] - '#');
        return digit < Base ? digit : digit - Base + Base * Digits();
    }
}
