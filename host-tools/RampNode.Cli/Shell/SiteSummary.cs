using RampNode.Core.Configuration;
using RampNode.Core.Output;
using RampNode.Provisioning.Sites;

namespace RampNode.Cli.Shell;

/// <summary>A site's wiring and behaviour in sentences, for whoever is to install it.</summary>
internal static class SiteSummary
{
    public static IEnumerable<string> Loops(Site site)
    {
        yield return $"The entrance (queue) loops go to GPIO {string.Join(", ", site.Pins.Entry)}.";
        if (site.Pins.Mid.Length > 0)
        {
            yield return $"The mid-ramp loops go to GPIO {string.Join(", ", site.Pins.Mid)}.";
        }

        yield return $"The stop-bar (passage) loops go to GPIO {string.Join(", ", site.Pins.StopBar)}. "
            + "Do not use the demand loops, on which vehicles stand.";
        if (site.Ramp.BypassLane is { } lane)
        {
            yield return $"Stop-bar lane {lane}, on GPIO {site.Pins.StopBar[lane - 1]}, is not metered. "
                + "Where it has loops of its own further up, their pins belong in --entry and --mid.";
        }

        if (site is { Pins.Mid: [], Ramp.HasRsu: false })
        {
            yield return "If the ramp has mid-ramp loops, add them with --mid-position.";
        }
    }

    public static string Output(Site site)
    {
        var output = site.Output;
        string subject = site.Pins.QueueHigh == PinSettings.None
            ? "The queue-high output, which has no pin,"
            : $"The queue-high output on GPIO {site.Pins.QueueHigh}";
        string wait = output is { HasEstimator: true, MaxWaitSeconds: > 0 } ? $" or a wait of {output.MaxWaitSeconds} s" : "";
        return $"{subject} follows {Tuning.NameOf(output.HasEstimator ? output.Estimator : site.Estimator)}, and calls at "
            + $"{site.QueueHigh.On} vehicles{wait}{(output.Mode == OutputMode.Count ? ", in count mode" : "")}."
            + (output.HasEstimator ? " It looks a minute ahead, so in heavy traffic the call begins at a shorter queue." : "");
    }
}
