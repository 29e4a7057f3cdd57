using System.Globalization;
using System.Text;
using RobustCrt.Cli;

// Arguments and results read the same in every locale.
CultureInfo.CurrentCulture = CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
CultureInfo.CurrentUICulture = CultureInfo.InvariantCulture;
Console.OutputEncoding = new UTF8Encoding(false);

// The first Ctrl+C lets a command clean up. A second, or one while it waits for input, ends it.
using var interrupt = new CancellationTokenSource();
Console.CancelKeyPress += (_, press) =>
{
    press.Cancel = !interrupt.IsCancellationRequested;
    interrupt.Cancel();
};

return Tool.Run(args, Terminal.OfProcess(interrupt.Token));
