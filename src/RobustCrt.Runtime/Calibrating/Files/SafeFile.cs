namespace RobustCrt.Calibrating;

/// <summary>
/// Replaces a file's contents without losing them on a failure. The new contents first go into a draft, which shows that they can
/// be written. They are then copied in, because unlike a move that keeps the file's owner, its permissions and its other names.
/// </summary>
internal static class SafeFile
{
    public static void Write(string path, byte[] contents)
    {
        bool isNew = !File.Exists(path);
        using FileStream target = Open(path, FileMode.OpenOrCreate);
        if (!target.CanSeek || target.Length == 0)
        {
            // A pipe, a device and an empty file have nothing to lose.
            Fill(target, contents, deleteOnFailure: isNew);
            return;
        }

        using FileStream draft = CreateDraft(target.Name);
        Fill(draft, contents, deleteOnFailure: true);
        draft.Dispose();
        bool isKept = false;
        try
        {
            CopyInto(target, draft.Name, keepDraft: () => isKept = true);
        }
        finally
        {
            if (!isKept)
            {
                File.Delete(draft.Name);
            }
        }
    }

    /// <summary>Overwrites an open file with a finished draft.</summary>
    /// <param name="target">The file to overwrite.</param>
    /// <param name="draft">The path of the draft.</param>
    /// <param name="keepDraft">Is called if the copy fails halfway, when the draft is the only whole version.</param>
    public static void CopyInto(FileStream target, string draft, Action keepDraft)
    {
        using FileStream source = File.OpenRead(draft);
        long oldLength = target.Length;
        try
        {
            // The part past the old end goes first, so that a full disk shows before anything is overwritten.
            source.Position = target.Position = oldLength;
            source.CopyTo(target);
        }
        catch (IOException)
        {
            target.SetLength(oldLength);
            throw;
        }

        try
        {
            source.Position = target.Position = 0;
            source.CopyTo(target);
            target.SetLength(source.Length);
            target.Flush(flushToDisk: true);
        }
        catch (IOException error)
        {
            keepDraft();
            throw new IOException($"{error.Message} The file is partly overwritten, and the whole result is in '{draft}'.", error);
        }
    }

    /// <summary>A buffer of one byte turns buffering off, so that a write fails where it is made.</summary>
    private static FileStream Open(string path, FileMode mode) => new(path, mode, FileAccess.Write, FileShare.Read, bufferSize: 1);

    private static FileStream CreateDraft(string path)
    {
        string name = $".{Path.GetRandomFileName()}.tmp";
        try
        {
            return Open(Path.Combine(Path.GetDirectoryName(path) ?? "", name), FileMode.CreateNew);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // A file may be writable in a folder that is not.
            return Open(Path.Combine(Path.GetTempPath(), name), FileMode.CreateNew);
        }
    }

    private static void Fill(FileStream file, byte[] contents, bool deleteOnFailure)
    {
        try
        {
            file.Write(contents, 0, contents.Length);
            file.Flush(flushToDisk: true);
        }
        // .NET reports a limit on the size of files as an argument that is out of range.
        catch (Exception error) when (error is IOException or ArgumentOutOfRangeException)
        {
            file.Dispose();
            if (deleteOnFailure)
            {
                File.Delete(file.Name);
            }

            throw new IOException($"The file could not be saved: {error.Message}", error);
        }
    }
}
