using RampNode.Core.Output;
using RampNode.Provisioning.Sites;

namespace RampNode.Cli.Shell;

/// <summary>A site's values for the settings sheets of docs/meter.md, under the names that each controller shows.</summary>
internal static class ControllerSheet
{
    public static IEnumerable<string> Of(Site site)
    {
        bool counts = site.Output.Mode == OutputMode.Count;
        yield return counts ? "Wire one contact as the only queue detector, and set it as docs/meter.md says, with:"
            : site.MeteredLanes == 1 ? "Wire one contact to a queue detector input, and set it as docs/meter.md says, with:"
            : $"Wire a contact to a queue detector input of each of the {site.MeteredLanes} metered lanes, "
                + "and set each as docs/meter.md says, with:";
        yield return "  IRIS: " + (counts ? Iris(site) : "it needs --output-mode count.");
        foreach (string line in counts && !site.SuitsCountingLanes ? [] : Lanes(site, counts))
        {
            yield return "  " + line;
        }
    }

    private static string Iris(Site site) => "lane type Queue, algorithm density adaptive"
        + (site.Ramp.LengthMetres is { } metres ? $", Storage {(int)Math.Round(metres / Lengths.MetresPerFoot)} ft" : "")
        + (site.Output is { HasEstimator: true, MaxWaitSeconds: > 0 and int wait } ? $", Max Wait {wait} s." : ".");

    private static string[] Lanes(Site site, bool counts)
    {
        var (upper, lower) = (site.QueueHigh.On, Math.Max(1, site.QueueHigh.On - 1));
        string presence = site.Output.MaxCallSeconds is > 0 and int seconds ? $" or at least {(seconds / 60) + 1} min" : "";
        return
        [
            "URMS: " + (counts
                ? $"Detect Mode Count, Len Up Lmt {upper}, Len Lwr Lmt {lower},"
                : "Detect Mode Occupancy, Occ Up Lmt 35.0, Occ Lwr Lmt 25.0,") + " Queue Usage Priority, Adjust Mode Fixed,",
            $"  Replace Rate at the lane's highest, Max Pres 0{presence},",
            "  and 0 for No Activity, Erratic Cnt, Dep Max Press and Dep No Act.",
            "NTCIP 1207: " + (counts
                ? $"rmcQueueDetectMode 2, rmcQueueLengthUpLimit {upper}, rmcQueueLengthLowLimit {lower},"
                : "rmcQueueDetectMode 3, rmcQueueOccUpLimit 35%, rmcQueueOccLowLimit 25%,"),
            "  rmcQueueAdjustUsage 3, rmcQueueAdjustMode 4, and the rate and the detector's checks as for URMS.",
        ];
    }
}
