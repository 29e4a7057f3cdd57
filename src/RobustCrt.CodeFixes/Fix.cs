namespace RobustCrt.CodeFixes;

/// <summary>One cure. Its edits are worked out only when it is previewed or chosen.</summary>
/// <param name="Key">The same for the same kind of cure on any declaration.</param>
/// <param name="Title">What the menu says.</param>
/// <param name="Edit">Records the edits.</param>
internal sealed record Fix(string Key, string Title, Func<Edits, CancellationToken, Task> Edit)
{
    /// <summary>Whether a tool may apply it unseen: it cures a warning, and changes neither the moduli, the range nor a signature.</summary>
    public bool IsSafe { get; init; }

    public static Fix Of(string key, FormattableString title, Action<Edits, CancellationToken> edit)
    {
        Task Run(Edits edits, CancellationToken cancellation)
        {
            edit(edits, cancellation);
            return Task.CompletedTask;
        }

        return new(key, FormattableString.Invariant(title), Run);
    }
}
