#if !NET
namespace System.Runtime.CompilerServices;

/// <summary>Lets a check name its argument on netstandard2.0.</summary>
[AttributeUsage(AttributeTargets.Parameter)]
internal sealed class CallerArgumentExpressionAttribute(string parameterName) : Attribute
{
    public string ParameterName => parameterName;
}
#endif
