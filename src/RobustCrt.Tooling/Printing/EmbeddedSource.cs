namespace RobustCrt.Tooling.Printing;

/// <summary>Source files that are embedded in this assembly so that they can be printed.</summary>
internal static class EmbeddedSource
{
    /// <exception cref="InvalidOperationException">The project file does not embed that file.</exception>
    public static string Read(string file)
    {
        using var reader = new StreamReader(
            typeof(EmbeddedSource).Assembly.GetManifestResourceStream(file)
                ?? throw new InvalidOperationException($"{file} is not embedded in this assembly.")
        );
        return reader.ReadToEnd().Replace("\r", "");
    }
}
