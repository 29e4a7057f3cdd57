using System.Reflection;

namespace RobustCrt.Tests.Support;

public static class Members
{
    /// <summary>The static method that has a delegate's parameters, among its overloads.</summary>
    public static T Method<T>(this Type type, string name)
        where T : Delegate
    {
        Type[] parameters = [.. typeof(T).GetMethod("Invoke").GetParameters().Select(parameter => parameter.ParameterType)];
        return type.GetMethod(name, BindingFlags.Public | BindingFlags.Static, parameters).CreateDelegate<T>();
    }
}
