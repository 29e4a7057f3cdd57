using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;
using RobustCrt.Logs;

namespace RobustCrt.Cli;

/// <summary>The reader of a pipe has gone, as head does when it has all that it wants.</summary>
internal sealed class OutputClosedException : IOException;

/// <summary>
/// Writes every byte to an open file, or throws. .NET's own streams will not do: the console's hides a closed pipe, and a
/// file's fails on a non-blocking pipe and does not move the position that it shares with the shell.
/// </summary>
/// <param name="handle">It stays open.</param>
/// <param name="name">What messages call it.</param>
internal sealed partial class DescriptorStream(SafeFileHandle handle, string name) : OneWayStream(FileAccess.Write)
{
    // From errno.h, poll.h and winerror.h.
    private const int Interrupted = 4;
    private const int BrokenPipe = 32;
    private const short ReadyToWrite = 4;
    private const int WindowsBrokenPipe = 109;
    private const int WindowsPipeClosing = 232;
    private const int WindowsPipeNotConnected = 233;
    private const int WindowsStandardOutput = -11;
    private static readonly int WouldBlock = OperatingSystem.IsLinux() ? 11 : 35;

    /// <summary>A descriptor that the process was started with.</summary>
    public static DescriptorStream Of(nint descriptor, string name) => new(new SafeFileHandle(descriptor, ownsHandle: false), name);

    public static DescriptorStream OfStandardOutput() =>
        Of(OperatingSystem.IsWindows() ? GetStdHandle(WindowsStandardOutput) : 1, "standard output");

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        while (!buffer.IsEmpty)
        {
            buffer = buffer[(OperatingSystem.IsWindows() ? WriteOnWindows(buffer) : WriteOnUnix(buffer))..];
        }
    }

    private int WriteOnWindows(ReadOnlySpan<byte> bytes) =>
        WriteFile(handle, bytes, bytes.Length, out int written, overlapped: 0) ? written : throw Failure(Marshal.GetLastPInvokeError());

    private int WriteOnUnix(ReadOnlySpan<byte> bytes)
    {
        int descriptor = (int)handle.DangerousGetHandle();
        nint written = Write(descriptor, bytes, bytes.Length);
        int error = Marshal.GetLastPInvokeError();
        if (written >= 0)
        {
            return (int)written;
        }

        if (error != WouldBlock && error != Interrupted)
        {
            throw Failure(error);
        }

        // Whatever ends the wait, the next write tells.
        var wanted = new PollRequest(descriptor, ReadyToWrite, Happened: 0);
        _ = Poll(ref wanted, count: 1, Timeout.Infinite);
        return 0;
    }

    private IOException Failure(int error)
    {
        bool isClosed = OperatingSystem.IsWindows()
            ? error is WindowsBrokenPipe or WindowsPipeClosing or WindowsPipeNotConnected
            : error == BrokenPipe;
        return isClosed ? new OutputClosedException() : new IOException($"Cannot write {name}: {Marshal.GetPInvokeErrorMessage(error)}");
    }

    [LibraryImport("libc", EntryPoint = "write", SetLastError = true)]
    private static partial nint Write(int descriptor, ReadOnlySpan<byte> bytes, nint count);

    [LibraryImport("libc", EntryPoint = "poll")]
    private static partial int Poll(ref PollRequest request, nuint count, int timeout);

    [LibraryImport("kernel32", SetLastError = true)]
    [return: MarshalAs(UnmanagedType.Bool)]
    private static partial bool WriteFile(SafeFileHandle file, ReadOnlySpan<byte> bytes, int count, out int written, nint overlapped);

    [LibraryImport("kernel32")]
    private static partial nint GetStdHandle(int which);

    private record struct PollRequest(int Descriptor, short Events, short Happened);
}
