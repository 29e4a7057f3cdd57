using System.Reflection;

namespace RobustCrt.Generators.Analysis;

/// <summary>Links each diagnostic to its page, if the package was built with a RepositoryUrl. The SDK stores that in the assembly.</summary>
internal static class HelpLinks
{
    private static readonly string? Repository = typeof(HelpLinks)
        .Assembly.GetCustomAttributes<AssemblyMetadataAttribute>()
        .FirstOrDefault(metadata => metadata.Key == "RepositoryUrl")
        ?.Value;

    public static string? For(string id) => For(id, Repository);

    /// <summary>GitHub and GitLab both serve a file of the default branch under blob/HEAD. An address that only git can open gives no link.</summary>
    public static string? For(string id, string? repository)
    {
        if (!Uri.TryCreate(repository, UriKind.Absolute, out Uri? address) || address.Scheme is not ("https" or "http"))
        {
            return null;
        }

        // A clone's address may have a login in front, which must not be published.
        const string CloneSuffix = ".git";
        string home = address.GetComponents(UriComponents.SchemeAndServer | UriComponents.Path, UriFormat.UriEscaped).TrimEnd('/');
        home = home.EndsWith(CloneSuffix, StringComparison.Ordinal) ? home.Substring(0, home.Length - CloneSuffix.Length) : home;
        return $"{home}/blob/HEAD/docs/diagnostics/{id}.md";
    }
}
