#if !NET
namespace System.Runtime.CompilerServices;

/// <summary>Lets a new overload for netstandard2.0 leave every existing call as it was bound.</summary>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class OverloadResolutionPriorityAttribute(int priority) : Attribute
{
    public int Priority => priority;
}
#endif
