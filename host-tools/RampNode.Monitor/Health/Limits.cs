namespace RampNode.Monitor.Health;

/// <summary>How a ramp's figures are judged, alike on the monitor's page and in a report.</summary>
internal static class Limits
{
    /// <summary>Vehicles do not close up to the last metre, so a ramp spills back before its nominal capacity.</summary>
    public const double FullShare = 0.9;

    /// <summary>A report does not say whether <c>matching</c> trusts itself, but it never does with a wider deviation.</summary>
    private const double WidestTrustedShare = 0.25;

    /// <summary>"Far" outside a band is by this many vehicles, and by this share of the capacity.</summary>
    private const double FarVehicles = 3;
    private const double FarShare = 0.1;

    /// <summary>The slack lets 28.8 of 32 be full, though neither side is exact in binary.</summary>
    public static bool IsFull(double queue, double capacity) => queue + 1e-4 >= FullShare * capacity;

    public static bool IsBandTooWide(double matchingSd, double capacity) => matchingSd > WidestTrustedShare * capacity;

    /// <summary>The headline queue lies far outside the band of <c>matching</c>, and that band can be trusted.</summary>
    public static bool IsDisputed(double headline, double matching, double matchingSd, double capacity) =>
        !IsBandTooWide(matchingSd, capacity)
        && Math.Abs(headline - matching) > (2 * matchingSd) + Math.Max(FarVehicles, FarShare * capacity);
}
