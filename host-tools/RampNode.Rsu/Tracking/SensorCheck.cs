namespace RampNode.Rsu.Tracking;

/// <summary>
/// What the feed as a whole has shown of itself: whether its headings and speeds agree with its positions, and whether it lets
/// standing vehicles be seen.
/// </summary>
internal sealed class SensorCheck
{
    /// <summary>The tallies remember about the last 100 comparisons.</summary>
    private const double Memory = 0.99;

    private const double SpeedTolerance = 0.25;
    private const double SpeedToleranceMetres = 8;

    /// <summary>One comparison counts for no more than this, so that a wild position cannot outweigh the others.</summary>
    private const double GreatestRatio = 4;
    private const int ComparisonsToBeSure = 20;
    private const int StandingMemoryMs = 3_600_000;

    private double _reportedMetres;
    private double _seenMetres;
    private double _speedChecks;
    private double _wrongHeadings;
    private double _headingChecks;
    private long _standingMs = long.MinValue / 2;

    /// <summary>They are in another unit, say, or stuck at 0.</summary>
    public bool DoubtsSpeeds => Math.Abs(_reportedMetres - _seenMetres) > (SpeedTolerance * _seenMetres) + SpeedToleranceMetres;

    public bool DoubtsHeadings => _wrongHeadings > (_headingChecks / 2) + 1;

    public bool SpeedsAreWrong => DoubtsSpeeds && _speedChecks >= ComparisonsToBeSure;

    public bool HeadingsAreWrong => DoubtsHeadings && _headingChecks >= ComparisonsToBeSure;

    /// <summary>A vehicle has fallen silent as it slowed, and been heard again as it drove off.</summary>
    public bool HidesSlowVehicles { get; private set; }

    public void CompareSpeed(double reportedMetres, double seenMetres)
    {
        if (!double.IsNaN(reportedMetres))
        {
            double counted = Math.Min(seenMetres, GreatestRatio * Math.Max(reportedMetres, 2 * SpeedToleranceMetres));
            _reportedMetres = (_reportedMetres * Memory) + Math.Min(reportedMetres, GreatestRatio * seenMetres);
            _seenMetres = (_seenMetres * Memory) + counted;
            _speedChecks = (_speedChecks * Memory) + 1;
        }
    }

    public void NoteHeading(bool isWrong)
    {
        _wrongHeadings = (_wrongHeadings * Memory) + (isWrong ? 1 : 0);
        _headingChecks = (_headingChecks * Memory) + 1;
    }

    public bool ShowsStanding(long nowMs) => nowMs - _standingMs < StandingMemoryMs;

    public void NoteStanding(long nowMs) => (_standingMs, HidesSlowVehicles) = (nowMs, false);

    public void NoteHiddenStop() => HidesSlowVehicles = true;
}
