using System.Runtime.InteropServices;

namespace RobustCrt.Cli;

/// <summary>Netpbm's grey image, as text or as bytes. ImageSharp would stretch its numbers to 8 or 16 bits, and they may be readings.</summary>
internal static class PgmFile
{
    public static Raster Read(Stream file)
    {
        file.Position = 1;
        bool isText = file.ReadByte() == '2';
        (int width, int height, int white) = (Number(file), Number(file), Number(file));
        int size = white switch
        {
            < 1 or > ushort.MaxValue => throw new InvalidDataException(
                $"has the greatest value {white}, which must be from 1 to {ushort.MaxValue}"
            ),
            > byte.MaxValue => sizeof(ushort),
            _ => sizeof(byte),
        };
        int length = Raster.Bytes(width, height, 1, size);
        byte[] bytes = file.Length - file.Position >= length / size ? new byte[length] : throw new EndOfStreamException();
        if (!isText)
        {
            file.ReadExactly(bytes);
            Raster.SwapBytes(bytes, size);
        }

        for (int at = 0; isText && at < length; at += size)
        {
            int sample = Number(file) is var number && number <= white ? number : throw TooBright(number, white, "");
            MemoryMarshal.AsBytes([sample])[..size].CopyTo(bytes.AsSpan(at));
        }

        Raster image = Raster.Of(width, height, 1, 'u', size, bytes);
        const string WrongOrder = "; its bytes may be in the wrong order, since a PGM has the high byte first";
        int brightest = image.Samples is ushort[] counts ? counts.Max() : bytes.Max();
        return brightest <= white ? image : throw TooBright(brightest, white, size > 1 ? WrongOrder : "");
    }

    private static InvalidDataException TooBright(int sample, int white, string cause) =>
        new($"has the sample {sample}, though its header says that the greatest is {white}{cause}");

    /// <summary>Skips blanks and comments, and reads a number and the one blank that ends it.</summary>
    private static int Number(Stream file)
    {
        int? number = null;
        bool isComment = false;
        for (int letter = file.ReadByte(); letter >= 0; letter = file.ReadByte())
        {
            isComment = letter == '#' || (isComment && letter is not ('\n' or '\r'));
            if (isComment)
            {
                continue;
            }

            if (char.IsAsciiDigit((char)letter))
            {
                number = checked(10 * (number ?? 0) + letter - '0');
            }
            else if (!char.IsWhiteSpace((char)letter))
            {
                throw new FormatException();
            }
            else if (number is not null)
            {
                break;
            }
        }

        return number ?? throw new EndOfStreamException();
    }
}
