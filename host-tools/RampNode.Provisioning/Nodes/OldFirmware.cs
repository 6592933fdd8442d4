using RampNode.Provisioning.Sites;

namespace RampNode.Provisioning.Nodes;

/// <summary>What a site file can ask for that a node of an earlier release cannot do.</summary>
internal static class OldFirmware
{
    public const string FirstRelease = "0.1.0";

    private const string SecondRelease = "0.2.0";
    private const string Upgrade = "Upgrade the node at the cabinet with 'rampnode flash' (without --config-only)";

    /// <summary>Which of the site's settings this firmware does not know, and what to do about it; or null.</summary>
    /// <param name="firmware">As in the node's status.</param>
    public static string? Problem(Site site, string firmware) =>
        UnknownKeys(site, firmware) is [_, ..] keys
            ? $"{site.Name} runs firmware {firmware}, which does not know these settings of the site file: "
                + $"{string.Join(", ", keys.Select(InSiteFile).Distinct())}. {Upgrade}, or take those settings out until then."
            : null;

    /// <summary>Why this firmware cannot be told to forget; or null.</summary>
    public static string? ForgetProblem(Site site, string firmware) => firmware is FirstRelease or SecondRelease
        ? $"{site.Name} runs firmware {firmware}, which cannot be told to forget what it has learnt. {Upgrade}."
        : null;

    private static string[] UnknownKeys(Site site, string firmware) => firmware switch
    {
        FirstRelease => site.ToNodeConfig().KeysNewerThanFirstRelease(),
        SecondRelease when site.Ramp.BypassLane is not null => ["bypassLane"],
        _ => [],
    };

    private static string InSiteFile(string configKey) => configKey switch
    {
        "rsu" => "ramp.alpha of 0",
        "lanes" or "lengthMetres" or "midPosition" or "bypassLane" => $"ramp.{configKey}",
        "outputEstimator" => "queueHigh.estimator",
        "outputMode" => "queueHigh.mode",
        "maxWaitSeconds" or "maxCallSeconds" => $"queueHigh.{configKey}",
        ['m', 'i', 'd', _, 'P', 'i', 'n'] => "pins.mid",
        _ => configKey,
    };
}
