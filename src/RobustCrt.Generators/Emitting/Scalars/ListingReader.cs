// Reads listings from text. A number is some digits in base 46, the least first, and all but the last are raised by 46.
internal sealed class ListingReader
{
    private const int Base = 46;

    private readonly string _text;
    private readonly List<long> _constants = new List<long>();
    private int _at;

    public ListingReader(string text) => _text = text;

    public long Number()
    {
        while (_text[_at] < '#')
        {
            _at++;
        }

        int digit = _text[_at++] - '#';
        return digit < Base ? digit : unchecked(digit - Base + Base * Number());
    }

    // Each opcode's shape has a bit for each of A, B, C and K that it uses.
    public Listing Read(int[] shapes)
    {
        int inputs = (int)Number();
        Instruction[] instructions = new Instruction[Number()];
        for (int at = inputs; at < instructions.Length; at++)
        {
            ref Instruction step = ref instructions[at];
            step.Code = (Opcode)Number();
            int shape = shapes[(int)step.Code];
            step.A = (shape & 1) == 0 ? 0 : at - (int)Number();
            step.B = (shape & 2) == 0 ? 0 : at - (int)Number();
            step.C = (shape & 4) == 0 ? 0 : at - (int)Number();
            step.K.Long = (shape & 8) == 0 ? 0 : Constant();
        }

        int[] outputs = new int[Number()];
        for (int k = 0; k < outputs.Length; k++)
        {
            outputs[k] = (int)Number();
        }

        return new Listing(inputs, instructions, outputs);
    }

    // A constant is written out once, after a 0. From then on it has a number, from 1.
    private long Constant()
    {
        int number = (int)Number();
        if (number == 0)
        {
            _constants.Add(Number());
        }

        return _constants[(number == 0 ? _constants.Count : number) - 1];
    }
}
