using System.IO.Compression;

namespace RobustCrt.Logs;

/// <summary>
/// Decompresses every member of a gzip file, or fails. <see cref="GZipStream"/> alone stops without a word at the first
/// bytes that start no member. Zeros between members, as a power loss leaves, are skipped.
/// </summary>
internal sealed class GzipMembers(Stream input, string name) : OneWayStream(FileAccess.Read)
{
    private readonly Feed _feed = new(input);
    private GZipStream? _members;

    // Otherwise a file that was cut short would pass for a whole one.
    static GzipMembers() => AppContext.SetSwitch("System.IO.Compression.UseStrictValidation", true);

    public override int Read(Span<byte> buffer)
    {
        while (_members is not null || _feed.SkipZeros())
        {
            _members ??= new GZipStream(_feed, CompressionMode.Decompress, leaveOpen: true);
            int count = Decompress(_members, buffer);
            if (count > 0)
            {
                return count;
            }

            _members.Dispose();
            _members = _feed.LostNothing ? null : throw Damaged("has other bytes after a member");
        }

        return 0;
    }

    private int Decompress(GZipStream members, Span<byte> buffer)
    {
        try
        {
            return members.Read(buffer);
        }
        catch (InvalidDataException)
        {
            throw Damaged("is cut short or damaged");
        }
    }

    private InvalidDataException Damaged(string how) => new($"The gzip data of {name} {how}. Check it with gzip -t.");

    /// <summary>
    /// The compressed bytes, with each zero of a run handed out by itself. The decompressor asks for more only when it
    /// has used all that it was given, so if it stops at such a zero, the member ended exactly there.
    /// </summary>
    private sealed class Feed(Stream input) : OneWayStream(FileAccess.Read)
    {
        private readonly byte[] _chunk = new byte[Intake.ChunkSize];
        private ReadOnlyMemory<byte> _rest;

        /// <summary>Whether the last read gave a lone zero, or the end.</summary>
        public bool LostNothing { get; private set; }

        public override int Read(Span<byte> buffer)
        {
            Fill();
            ReadOnlySpan<byte> piece = _rest.Span[..Math.Min(buffer.Length, _rest.Length)];
            int nextRun = piece is [0, ..] ? 1 : piece.IndexOf("\0\0"u8);
            piece = nextRun < 0 ? piece : piece[..nextRun];
            piece.CopyTo(buffer);
            _rest = _rest[piece.Length..];
            LostNothing = piece is [] or [0];
            return piece.Length;
        }

        /// <summary>Says whether anything follows the zeros.</summary>
        public bool SkipZeros()
        {
            while (Fill() && _rest.Span[0] == 0)
            {
                _rest = _rest.TrimStart((byte)0);
            }

            return !_rest.IsEmpty;
        }

        private bool Fill()
        {
            _rest = _rest.IsEmpty ? _chunk.AsMemory(0, input.Read(_chunk)) : _rest;
            return !_rest.IsEmpty;
        }
    }
}
