using RampNode.Core.Output;
using RampNode.Files;
using static System.FormattableString;

namespace RampNode.Provisioning.Sites;

/// <summary>What a node can run with, but is most likely a mistake.</summary>
public static class SiteWarnings
{
    /// <summary>Cars that stand bumper to bumper.</summary>
    private const double LeastMetresPerVehicle = 5;

    /// <summary>The users of boards/mosquitto/acl that reach beyond one ramp, and what they may do.</summary>
    internal static IReadOnlyDictionary<string, string> SharedLogins { get; } = new Dictionary<string, string>
    {
        ["engineer"] = "retune every ramp",
        ["monitor"] = "read every ramp's messages",
        ["rsu"] = "send CV counts to every ramp",
        ["bench"] = "send CV counts and test pulses to every ramp",
    };

    public static IEnumerable<string> Of(Site site) =>
        new[] { OfLogin(site), OfLength(site.Ramp), OfMidLoops(site), OfOutputPin(site), OfCountMode(site) }.OfType<string>();

    /// <summary>A warning if a capacity does not fit the lanes' length. Zero stands for unknown.</summary>
    public static string? OfCapacity(int metres, int lanes, double? capacity) =>
        metres * lanes / capacity is > 0 and (< LeastMetresPerVehicle or > Ramp.MostMetresPerVehicle) and var each
            ? Invariant($"A capacity of {capacity:0.#} on {lanes} × {metres} m of lane is {each:0.#} m for each vehicle, where ")
                + Invariant($"about {Ramp.MetresPerVehicle} m is usual. ")
                + "Check that the length is in metres, and that the capacity is for all lanes."
            : null;

    private static string? OfLogin(Site site) => site switch
    {
        { NodeUser: { } user } when SharedLogins.TryGetValue(user, out string? rights) =>
            $"The node's login is '{user}', which the shipped access list allows to {rights}. Anyone who takes the board "
            + "can read its password. "
            + $"Give the {(user == site.Name ? "site another name" : "node the site's name as its login")}.",
        { NodeUser: { } user } when user.EndsWith("/cv", StringComparison.Ordinal) =>
            $"The node's login is {UserText.Quote(user)}, which in the shipped access list is an RSU's, and can only send CV "
            + "counts. Give the node the site's name as its login.",
        _ when SharedLogins.ContainsKey(site.Name) =>
            $"The shipped access list gives a site's topics to the login of the same name, and '{site.Name}' is a login that "
            + "serves every ramp. Give the site another name.",
        _ => null,
    };

    private static string? OfLength(Ramp ramp) => OfCapacity(ramp.LengthMetres ?? 0, ramp.Lanes ?? 0, ramp.Capacity);

    private static string? OfOutputPin(Site site) => site.Board.IsPulledUp(site.Pins.QueueHigh)
        ? $"The {site.Board.Name} pulls GPIO {site.Pins.QueueHigh} high, so a node that has stopped could place a constant call. "
            + $"Move the queue-high output to GPIO {site.Board.DefaultPins.QueueHigh}."
        : null;

    private static string? OfCountMode(Site site) => site.Output.Mode == OutputMode.Count && !site.SuitsCountingLanes
        ? "Here the count mode works only with IRIS. A URMS or NTCIP 1207 controller "
            + (site.MeteredLanes > 1
                ? $"counts each of the {site.MeteredLanes} metered lanes alone, so its queue flags would never clear. "
                : $"counts no further than 255, so it would never pass {site.QueueHigh.On}. ")
            + "For those, use the occupancy mode."
        : null;

    private static string? OfMidLoops(Site site) =>
        site.Pins.Mid.Length is var wired and > 0 && wired < Math.Min(site.Pins.Entry.Length, site.MeteredLanes)
            ? "The ramp has fewer mid-ramp loops than lanes at either end. Each lane needs its own, or vehicles go uncounted."
            : null;
}
