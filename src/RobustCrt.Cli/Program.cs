using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;
using RobustCrt.Cli;

// Arguments and results read the same in every locale.
CultureInfo.CurrentCulture = CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
CultureInfo.CurrentUICulture = CultureInfo.InvariantCulture;
Console.OutputEncoding = new UTF8Encoding(false);

// Ctrl+C lets a command sum up. One that is stuck, as in a write to a full pipe, is ended a moment later.
var grace = TimeSpan.FromMilliseconds(500);
using var interrupt = new CancellationTokenSource();
using var onInterrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, _ =>
{
    interrupt.Cancel();
    Thread.Sleep(grace);
    Drafts.DeleteAll();
});
using var onTerminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, _ => Drafts.DeleteAll());
using var onHangUp = PosixSignalRegistration.Create(PosixSignal.SIGHUP, _ => Drafts.DeleteAll());
using var onQuit = PosixSignalRegistration.Create(PosixSignal.SIGQUIT, _ => Drafts.DeleteAll());

// SIGXFSZ would end the process at a file size limit. Without it the write fails, and is reported like any other.
const PosixSignal FileTooLarge = (PosixSignal)25;

// It is never disposed of, as the signal may be handled after the run has ended.
var onLimit = OperatingSystem.IsWindows() ? null : PosixSignalRegistration.Create(FileTooLarge, signal => signal.Cancel = true);

int code = Tool.Run(args, Terminal.OfProcess(interrupt.Token));
GC.KeepAlive(onLimit);
return code;
