namespace RobustCrt.Logs;

/// <summary>The bytes of a log that have arrived and have not been used yet.</summary>
internal sealed class Window(Intake intake)
{
    private byte[] _buffer = new byte[4 * Intake.ChunkSize];
    private int _start;
    private int _end;

    public ReadOnlySpan<byte> Bytes => _buffer.AsSpan(_start, _end - _start);

    /// <summary>Whether no more will come.</summary>
    public bool IsLast { get; private set; }

    public void Skip(int count) => _start += count;

    /// <summary>Adds more bytes, or learns that there are none. False where nothing came in time.</summary>
    public bool Fill(TimeSpan patience)
    {
        if (intake.Read(patience) is not { } more)
        {
            return false;
        }

        int kept = _end - _start;
        byte[] buffer = kept + more.Length > _buffer.Length ? new byte[2 * _buffer.Length] : _buffer;
        Bytes.CopyTo(buffer);
        more.CopyTo(buffer.AsMemory(kept));
        _buffer = buffer;
        _start = 0;
        _end = kept + more.Length;
        IsLast = more.IsEmpty;
        return true;
    }
}
