using RampNode.Bench.Session;
using RampNode.Core.Configuration;
using RampNode.Core.Detection;
using RampNode.Core.Estimation;
using RampNode.Core.Messages;

namespace RampNode.Bench.Judging;

/// <summary>
/// One comparison. In the report, <paramref name="Row"/> is usually a cycle and <paramref name="Subject"/> a column.
/// </summary>
internal sealed record Check(string Row, string Subject, string Expected, string Actual, bool Passed);

/// <summary>Where a failure is seen, from the source on. Only the earliest is blamed, since it spoils those after it.</summary>
internal enum Stage
{
    Bench,
    Timing,
    Wiring,
    Runtime,
    Inputs,
    Estimates,
    Output,
}

/// <summary>
/// Compares one test's reports with what its stimulus should give, and collects the checks and the likely causes.
/// </summary>
internal sealed class Judge(NodeConfig config)
{
    /// <summary>Estimates are published to a hundredth, and occupancy to a thousandth.</summary>
    private const double EstimateTolerance = 0.011;
    private const double OccupancyTolerancePercent = 0.1;

    /// <summary>For <c>matching</c>, in vehicles, as a share of the capacity, and in its own standard deviations.</summary>
    private const double MatchingSlack = 2;
    private const double MatchingSlackShare = 0.05;
    private const double MatchingDeviations = 3;

    private readonly List<Check> _checks = [];
    private readonly List<(Stage Stage, string Cause)> _causes = [];
    private readonly List<string> _remarks = [];
    private readonly FixedGainFilter _robust = Filter(config.Tuning, config.Tuning.RobustL1, config.Tuning.RobustL2, 1);
    private readonly FixedGainFilter _tuned =
        Filter(config.Tuning, config.Tuning.TunedL1, config.Tuning.TunedL2, config.Tuning.Balance);
    private int _cycles;

    public Causes Causes { get; } = new(config);

    public IReadOnlyList<Check> Checks => _checks;

    public IEnumerable<string> LikelyCauses =>
        _causes.GroupBy(found => found.Stage, found => found.Cause).MinBy(stage => stage.Key)?.Distinct() ?? [];

    /// <summary>What went wrong through no fault of the board.</summary>
    public IEnumerable<string> Remarks => _remarks.Distinct();

    /// <summary>The test could not show whether the board is sound.</summary>
    public bool IsUndecided { get; private set; }

    /// <summary>The stimulus is not reaching the node as it should, so later tests would say nothing new.</summary>
    public bool IsHopeless => _causes.Any(found => found.Stage <= Stage.Wiring);

    private string Row => $"cycle {_cycles}";

    public void Blame(Stage stage, string cause) => _causes.Add((stage, cause));

    public void Add(Check check, Stage stage, string cause)
    {
        _checks.Add(check);
        if (!check.Passed)
        {
            Blame(stage, cause);
        }
    }

    /// <summary>Sets aside a failed check, since the twin found this and failed it too.</summary>
    public void Excuse(Check check, string twinFound, string remark, bool isUndecided = false)
    {
        _checks.Add(check with { Expected = $"{check.Expected}; {twinFound} on this PC", Passed = true });
        _remarks.AddRange(isUndecided && IsUndecided ? [] : [remark]);
        IsUndecided |= isUndecided;
    }

    public void JudgeCycle(PlayedCycle cycle, IReadOnlyList<LaneExpectation> lanes)
    {
        _cycles++;
        int firstCheck = _checks.Count;
        var stretch = new Bounds(0, Math.Min(cycle.SlipMs, Stimulus.LongestLagMs));
        JudgeLanes(Row, [cycle.Report], [.. lanes.Select(lane => lane with { OccupiedMs = lane.OccupiedMs + stretch })]);
        JudgeCvs(cycle);
        bool isLate = cycle.LagMs > Stimulus.LongestLagMs;
        if ((isLate || cycle.SlipMs > 0) && _checks.Skip(firstCheck).Any(check => !check.Passed))
        {
            // A slip may spoil a bounce, but cannot hide a fault in the wiring.
            Blame(isLate ? Stage.Timing : Stage.Inputs, Causes.Lag);
        }

        JudgeFlags(cycle.Report, lanes);
        JudgeFilters(cycle, lanes);
    }

    /// <summary>Judges the lanes' totals over these reports, and their health in the last.</summary>
    public void JudgeLanes(string row, IReadOnlyList<QueueMessage> reports, IReadOnlyList<LaneExpectation> lanes)
    {
        foreach (var (lane, expected) in lanes.Index())
        {
            int count = reports.Sum(report => report.LaneAt(lane).Count);
            double percent = reports.Average(report => report.LaneAt(lane).OccupancyPermille) / 10;
            var health = reports[^1].LaneAt(lane).Health;
            var percents = (expected.OccupiedMs * (100.0 / reports.Count / config.CycleMs))
                + Bounds.Around(0, expected.OccupiedMs.High > 0 ? OccupancyTolerancePercent : 0);
            string? cause = count < expected.Count.Low ? Causes.TooFew(lane)
                : count > expected.Count.High ? Causes.TooMany(lane)
                : !config.Detectors.PulseMode && !percents.Hold(percent) ? Causes.Distorted(lane)
                : !expected.Allows(health) ? Causes.Unhealthy(lane)
                : null;
            string wanted = Describe(expected.Count, percents with { High = Math.Min(100, percents.High) }, expected.Health);
            string found = Describe(Bounds.Exactly(count), Bounds.Exactly(percent), health);
            Add(new(row, Causes.Name(lane), wanted, found, cause is null), Stage.Inputs, cause ?? "");
        }
    }

    /// <summary>
    /// <c>matching</c> has a memory that the reports do not show, so it is held to the true queue. Where it misses that, the twin
    /// says whether the board or the method is at fault.
    /// </summary>
    public void JudgeMatching(PlayedCycle cycle)
    {
        var (report, twin) = (cycle.Report, cycle.Twin.Report);
        double slack = Math.Max(MatchingSlack, MatchingSlackShare * config.Tuning.Capacity);
        var bounds = Bounds.Around(cycle.TrueQueue, slack + (MatchingDeviations * report.MatchingSd));
        var check = new Check(Row, "matching", $"{bounds}", Invariant($"{report.Matching:F2}"), bounds.Hold(report.Matching));
        if (!check.Passed && Bounds.Around(twin.Matching, slack).Hold(report.Matching))
        {
            Excuse(check, Invariant($"{twin.Matching:F2}"), Causes.MatchingAstray);
        }
        else
        {
            Add(check, Stage.Estimates, Causes.UnlikeTwin(report.Tuning));
        }
    }

    private static FixedGainFilter Filter(Tuning tuning, float gain1, float gain2, float balance) =>
        new(tuning.Alpha, tuning.Capacity, gain1, gain2, balance);

    private static string Describe(CvCounts? cv) => cv is null ? "none" : $"{cv.AtStart} +{cv.In} −{cv.Out} = {cv.AtEnd}";

    private string Describe(Bounds count, Bounds percents, DetectorState health) =>
        $"{count}{(config.Detectors.PulseMode ? "" : $" ({percents}%)")}"
        + (health == DetectorState.Ok ? "" : $", {LaneReport.NameOf(health)}");

    private void JudgeCvs(PlayedCycle cycle)
    {
        var report = cycle.Report;
        var found = report.HasCv ? new CvCounts(report.CvIn, report.CvOut, report.CvQueueAtStart, report.CvQueue) : null;
        Add(new(Row, "CVs", Describe(cycle.Cv), Describe(found), found == cycle.Cv), Stage.Inputs, Causes.DeafToRsu);
    }

    private void JudgeFlags(QueueMessage report, IReadOnlyList<LaneExpectation> lanes)
    {
        var required = lanes.Take(report.Lanes.Length).Any(lane => lane.Health == DetectorState.LockedOn)
            ? Quality.LoopsIgnored
            : Quality.None;
        var found = report.Flags & (required | Quality.Stalled | Quality.EdgesLost);
        bool hasStalled = (found & ~required) != 0;
        Add(
            new(Row, "faults", required.ToString(), found.ToString(), found == required),
            hasStalled ? Stage.Runtime : Stage.Estimates,
            hasStalled ? Causes.Stalled : Causes.WrongEstimate(report.Tuning));
    }

    /// <summary>
    /// The firmware's filter, with the site file's gain, runs on the stimulus from the node's state at the start of the test.
    /// </summary>
    private void JudgeFilters(PlayedCycle cycle, IReadOnlyList<LaneExpectation> lanes)
    {
        var (report, cv) = (cycle.Report, cycle.Cv);
        if (_cycles == 1)
        {
            _robust.Reset(report.RobustAll, report.RobustCv);
            _tuned.Reset(report.TunedAll, report.TunedCv);
        }

        // Where the phase leaves a choice of counts, the node's choice stands.
        double[] counts =
            [.. lanes.Select((expected, lane) => Math.Clamp(report.LaneAt(lane).Count, expected.Count.Low, expected.Count.High))];
        var input = new CycleInput
        {
            In = (float)counts[..report.EntryLanes].Sum(),
            Out = (float)counts[report.EntryLanes..report.Lanes.Length].Sum(),
            LoopFailed = report.Flags.HasFlag(Quality.LoopsIgnored),
            HasCv = cv is not null,
            HasCvQueueAtStart = cv is not null,
            CvIn = cv?.In ?? 0,
            CvOut = cv?.Out ?? 0,
            CvQueueAtStart = cv?.AtStart ?? 0,
        };
        Step("robust", _robust, report.RobustAll, report.Robust);
        Step("tuned", _tuned, report.TunedAll, report.Tuned);

        // An estimate stops at 0 and at the capacity, where only the state behind it shows an error.
        void Step(string name, FixedGainFilter filter, float foundState, float found)
        {
            float state = filter.All;
            filter.Update(input);
            bool isStateRight = Bounds.Around(state, EstimateTolerance).Hold(foundState);
            bool passed = isStateRight && Bounds.Around(filter.Queue, EstimateTolerance).Hold(found);
            Add(
                new(Row, name, Show(filter.Queue, state), Show(found, foundState), passed),
                Stage.Estimates,
                Causes.WrongEstimate(report.Tuning));

            string Show(float queue, float from) =>
                isStateRight ? Invariant($"{queue:F2}") : Invariant($"{queue:F2} from {from:F2}");
        }
    }
}
