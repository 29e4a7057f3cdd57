using RobustCrt.Logs;

namespace RobustCrt.Cli;

/// <summary>Picks each row's folding by the size of the noise, and by whatever else is known.</summary>
internal interface IChooser
{
    /// <summary>The results that it adds to each row.</summary>
    Column[] Columns { get; }

    /// <summary>What kept it from helping, once it has seen every row.</summary>
    IEnumerable<string> Findings => [];

    /// <param name="log">At a row of data.</param>
    /// <param name="decoder">It has just decoded that row alone, and takes the choice.</param>
    void Choose(CsvLog log, RowDecoder decoder);
}
