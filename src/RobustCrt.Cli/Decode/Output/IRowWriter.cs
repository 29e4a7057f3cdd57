using RobustCrt.Logs;

namespace RobustCrt.Cli;

/// <summary>Where the rows of a log go with their results.</summary>
internal interface IRowWriter
{
    /// <param name="log">At the row.</param>
    /// <param name="result">Its result, if it is a row of data.</param>
    void Write(CsvLog log, DecodedRow result);

    /// <summary>Passes on all that has been written, as a live log needs before each wait.</summary>
    void Flush();
}
