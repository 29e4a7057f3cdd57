using BenchmarkDotNet.Columns;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Diagnosers;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using Perfolizer.Horology;

if (args is ["grid", .. string[] rest])
{
    return RobustCrt.Benchmarks.Grid.GridRun.Run(rest);
}

if (args is ["spares", .. string[] draw])
{
    return RobustCrt.Benchmarks.Grid.SparesRun.Run(draw);
}

if (args is ["fallback"])
{
    return RobustCrt.Benchmarks.Grid.FallbackRun.Run();
}

if (args is ["baked"])
{
    return RobustCrt.Benchmarks.Grid.BakedRun.Run();
}

if (args is ["noise"])
{
    return RobustCrt.Benchmarks.Grid.NoiseRun.Run();
}

if (args is ["scan"])
{
    return RobustCrt.Benchmarks.Grid.ScanRun.Run();
}

if (args is ["builds"])
{
    return RobustCrt.Benchmarks.Grid.BuildsRun.Run();
}

// In one process, so that a baseline and its rivals see the same machine and the same vector width.
Job job = Job
    .Default.WithToolchain(InProcessEmitToolchain.Instance)
    .WithIterationTime(TimeInterval.FromMilliseconds(100))
    .WithWarmupCount(6)
    .WithIterationCount(25);

IConfig config = DefaultConfig
    .Instance.AddJob(job)
    .AddColumn(StatisticColumn.Min)
    .AddDiagnoser(MemoryDiagnoser.Default)
    .AddLogicalGroupRules(BenchmarkLogicalGroupRule.ByCategory, BenchmarkLogicalGroupRule.ByParams)
    .HideColumns(Column.Error, Column.Median, Column.AllocRatio, Column.Gen0, Column.Gen1, Column.Gen2);

return BenchmarkSwitcher
    .FromAssembly(typeof(Program).Assembly)
    .Run(args, config)
    .Any(summary => summary.HasCriticalValidationErrors || summary.Reports.Any(report => !report.Success))
    ? 1
    : 0;
