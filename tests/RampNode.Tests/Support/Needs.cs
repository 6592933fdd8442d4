using System.Text.Json;
using RampNode.Files;

namespace RampNode.Tests.Support;

/// <summary>What a test needs beyond the .NET SDK.</summary>
public enum Need
{
    Shared,
    Mosquitto,
    Openssl,
    Sumo,
    Csdp,
    Chromium,
    Prometheus,
    Promtool,
    SystemdAnalyze,

    /// <summary>For what Windows lacks or reserves for administrators, such as symbolic links.</summary>
    Unix,
}

internal static class Needs
{
    /// <summary>The path of a program, or null when this machine lacks it.</summary>
    public static string? Locate(Need program) => ExternalProgram.Find(NameOf(program), "/usr/sbin");

    public static string? SkipReason(Need[] needs) => needs.Select(Lack).OfType<string>().FirstOrDefault();

    private static string NameOf(Need program) => JsonNamingPolicy.KebabCaseLower.ConvertName(program.ToString());

    private static string? Lack(Need need) => need switch
    {
        Need.Shared => Directory.Exists(Repository.Shared("samples")) ? null : "needs the reference data in ../shared",
        Need.Unix => OperatingSystem.IsWindows() ? "needs Linux or macOS" : null,
        _ => Locate(need) is null ? $"needs {NameOf(need)} on PATH" : null,
    };
}

/// <summary>A fact that is skipped, with the reason, where something it needs is missing.</summary>
public sealed class FactNeedingAttribute : FactAttribute
{
    public FactNeedingAttribute(params Need[] needs) => Skip = Needs.SkipReason(needs);
}

/// <summary>A theory that is skipped, with the reason, where something it needs is missing.</summary>
public sealed class TheoryNeedingAttribute : TheoryAttribute
{
    public TheoryNeedingAttribute(params Need[] needs) => Skip = Needs.SkipReason(needs);
}
