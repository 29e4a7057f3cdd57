// A CLS-compliant project may then expose our result types in its generated members.
[assembly: CLSCompliant(true)]

#if NET
// A library built for netstandard2.0 names this assembly's copy of the type wherever it sets an init property.
[assembly: System.Runtime.CompilerServices.TypeForwardedTo(typeof(System.Runtime.CompilerServices.IsExternalInit))]
#endif
