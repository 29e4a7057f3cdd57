#if !NET
#pragma warning disable IDE0161 // The two types have different namespaces.
namespace System.Runtime.CompilerServices
{
    /// <summary>Asks the runtime's own class of this name, where there is one. .NET Framework has none, and always compiles.</summary>
    internal static class RuntimeFeature
    {
        public static bool IsDynamicCodeCompiled { get; } =
            typeof(object).Assembly.GetType(typeof(RuntimeFeature).FullName)?.GetProperty(nameof(IsDynamicCodeCompiled))?.GetValue(null)
            is not false;
    }
}

namespace System.Diagnostics.CodeAnalysis
{
    [AttributeUsage(AttributeTargets.Method | AttributeTargets.Constructor | AttributeTargets.Class)]
    internal sealed class RequiresDynamicCodeAttribute(string message) : Attribute
    {
        public string Message => message;
    }
}
#endif
