using System.Reflection;

[assembly: AssemblyProduct("RampNode")]
[assembly: AssemblyVersion("0.3.0.0")]
