namespace RobustCrt.Logs;

/// <summary>Bytes that were already read, and then the rest of a stream that cannot seek back to them.</summary>
internal sealed class JoinedStream(ReadOnlyMemory<byte> start, Stream rest) : OneWayStream(FileAccess.Read)
{
    public override int Read(Span<byte> buffer)
    {
        if (start.IsEmpty)
        {
            return rest.Read(buffer);
        }

        int count = Math.Min(buffer.Length, start.Length);
        start.Span[..count].CopyTo(buffer);
        start = start[count..];
        return count;
    }
}
