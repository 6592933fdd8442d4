using RampNode.Core.Messages;
using RampNode.Core.Output;
using static System.FormattableString;

namespace RampNode.Monitor.Health;

/// <summary>Says in words what is wrong at a ramp.</summary>
internal static class Diagnosis
{
    /// <summary>
    /// A measured CV share is off when it is this many standard errors, and this factor, from the configured one.
    /// </summary>
    private const double ShareSigmas = 4;
    private const double ShareFactor = 1.5;

    /// <summary>Longer than a peak period is metered.</summary>
    private const long LongCallSeconds = 4 * 3600;

    private static readonly (Quality Flag, Problem Problem)[] Incidents =
    [
        (Quality.Stalled, new(ProblemKind.Stalled, "The node stalled in the last cycle, and may have missed vehicles.")),
        (Quality.EdgesLost, new(ProblemKind.EdgesLost, "Detector pulses were lost in the last cycle. Check for a noisy input.")),
        (Quality.RsuRestarted, new(ProblemKind.RsuRestarted, "The RSU restarted in the last cycle, or its totals jumped.")),
    ];

    /// <summary>The worst problem comes first. What a node said before it went quiet is no longer a problem of today.</summary>
    public static IReadOnlyList<Problem> Of(RampView ramp)
    {
        if (Absence(ramp) is { } absence)
        {
            return [absence];
        }

        var faults = ramp.Last?.Faults ?? Quality.None;
        Problem?[] problems =
        [
            Distrust(ramp, faults),
            Swap(ramp),
            ramp.AreLoopsSilent
                ? new(ProblemKind.LoopsSilent, "No loop has seen a vehicle for too long. Unless the ramp is closed, check the "
                    + "detector rack's power and the loops' common wire.")
                : null,
            Detectors(ramp, faults),
            Full(ramp),
            LongWait(ramp),
            LongCall(ramp),
            Doubt(ramp),
            Rsu(ramp, faults),
            Suspect(ramp),
            Share(ramp),
            .. Incidents.Where(incident => (faults & incident.Flag) != 0).Select(incident => incident.Problem),
            ramp.HasUnknownDoubt || (faults & ~Wording.KnownFlags) != 0
                ? new(ProblemKind.UnknownFlag, "The node reports a fault of a newer release. Update rampnode.")
                : null,
            ramp.HasWildClock
                ? new(ProblemKind.Clock, "The node's clock is wrong, so the monitor dates its cycles. Check its time server.")
                : null,
        ];
        return [.. problems.OfType<Problem>().OrderBy(problem => problem.Kind)];
    }

    private static Problem? Absence(RampView ramp)
    {
        string last = ramp.CycleAgeSeconds is { } age ? $" Its last report came {Wording.Duration(age)} ago." : "";
        return ramp.State switch
        {
            NodeState.Offline => new(ProblemKind.Offline, $"The node is off the network.{last}"),
            NodeState.Silent when ramp.Last is null =>
                new(ProblemKind.Silent, "The node has gone silent. The broker has its last status, but nothing new comes."),
            NodeState.Silent => new(ProblemKind.Silent, $"The node has gone silent.{last}"),
            NodeState.Unheard => new(ProblemKind.Unheard, "Nothing has come from this ramp. Check its name and its node."),
            _ when ramp.AreReportsOverdue => new(ProblemKind.NoReports, $"The node sends its status, but no queue.{last}"),
            _ => null,
        };
    }

    private static Problem? Distrust(RampView ramp, Quality faults)
    {
        if (!faults.HasFlag(Quality.Untrusted))
        {
            return ramp.Call == CallReason.Fallback
                ? new(ProblemKind.Fallback, "The meter gets the fallback call, as the output's own estimate is not trusted.")
                : null;
        }

        string why = ramp.IsJustStarted ? "the node has only just started"
            : ramp.Swapped is not null ? "its loops are in the wrong order"
            : faults.HasFlag(Quality.LoopsIgnored) ? "too few of its inputs work"
            : ramp.Estimator == "matching" ? "its error band is too wide"
            : faults.HasFlag(Quality.NoCv) || ramp.HasRsu == false ? $"the {ramp.Estimator} estimator drifts without CV counts"
            : "it is settling after a fault";
        string output = ramp.Call == CallReason.Fallback ? " The meter gets the fallback call." : "";
        return new(ProblemKind.Untrusted, $"Do not use the queue: {why}.{output}");
    }

    private static Problem? Detectors(RampView ramp, Quality faults)
    {
        List<string> sentences = ramp.AreLoopsSilent ? [] :
        [
            .. ramp.Faults.GroupBy(lane => lane.Value, lane => Wording.Place(lane.Key)).Select(lanes => lanes.Count() == 1
                ? $"The detector in {lanes.First()} is {Wording.Fault(lanes.Key)}."
                : $"The detectors in {string.Join(", ", lanes.SkipLast(1))} and {lanes.Last()} are {Wording.Fault(lanes.Key)}."),
        ];
        if (!ramp.Faults.Any() && faults.HasFlag(Quality.DetectorFault))
        {
            sentences.Add("A detector was faulty in the last cycle.");
        }

        if (faults.HasFlag(Quality.LoopsIgnored))
        {
            sentences.Add("The queue cannot be counted in and out.");
        }

        return sentences.Count == 0 ? null : new(ProblemKind.DetectorFault, string.Join(' ', sentences));
    }

    private static Problem? Swap(RampView ramp) => ramp.Swapped is not [var first, var second] ? null : new(
        ProblemKind.SwappedStations,
        $"Vehicles reach the {Wording.Place(second)} loops before the {Wording.Place(first)} loops. "
            + "Check that they are not wired the wrong way round.");

    private static Problem? Full(RampView ramp) =>
        ramp is { Trust: Trust.Trusted or Trust.Doubtful, Queue: { } queue, Capacity: { } capacity }
        && Limits.IsFull(queue, capacity)
            ? new(
                ProblemKind.Full,
                Invariant($"The ramp is full, with {queue:0} of {capacity} vehicles. The queue may be spilling into the street."))
            : null;

    /// <summary>Drivers wait as long where the output does not watch the wait, so there the usual limit is applied.</summary>
    private static Problem? LongWait(RampView ramp) =>
        ramp is { Trust: Trust.Trusted or Trust.Doubtful, WaitSeconds: { } wait, Last: { } last, Capacity: { } capacity }
        && (ramp.WaitLimitSeconds ?? OutputSettings.DefaultMaxWaitSeconds) is var limit && wait > limit
        && (last.Queue == last.Matching || !Limits.IsBandTooWide(last.MatchingSd, capacity))
            ? new(
                ProblemKind.LongWait,
                $"The longest wait is {wait} s, over the {(ramp.WaitLimitSeconds is null ? "usual " : "")}limit of {limit} s.")
            : null;

    private static Problem? LongCall(RampView ramp) => ramp.CallSeconds is not (>= LongCallSeconds and var seconds) ? null : new(
        ProblemKind.LongCall,
        $"The output has been calling for {Wording.Duration(seconds)}. Look at the ramp: if it has no queue, check the loops, "
            + "and then run 'rampnode push --forget'.");

    private static Problem? Doubt(RampView ramp) =>
        ramp.Doubts.Count == 0 ? null : new(ProblemKind.DoubtedInput, string.Join(' ', ramp.Doubts.Select(Wording.Of)));

    private static Problem? Rsu(RampView ramp, Quality faults) => !faults.HasFlag(Quality.NoCv) ? null : new(
        ProblemKind.NoCv,
        ramp switch
        {
            { RsuAgeSeconds: >= 120 and var age } => $"No CV counts have come from the RSU for {Wording.Duration(age)}.",
            { RsuAgeSeconds: null, UptimeSeconds: >= 120 } => "No CV counts have come from the RSU since the node started.",
            _ => "The last cycle had no CV counts from the RSU.",
        });

    private static Problem? Suspect(RampView ramp)
    {
        if (ramp.Suspect is not { } loop)
        {
            return null;
        }

        string which = char.IsAsciiDigit(loop[^1]) ? $"loop in {Wording.Place(loop)} seems" : $"{Wording.Place(loop)} loops seem";
        string size = ramp.SuspectCountsPerVehicle is { } counts ? Invariant($": {100 * counts:0} counts for 100 vehicles") : "";
        return new(ProblemKind.SuspectLoop, $"The {which} to miscount{size}.");
    }

    /// <summary>The fixed-gain filters divide by the configured share, where <c>matching</c> learns it.</summary>
    private static Problem? Share(RampView ramp)
    {
        if (ramp is not { Estimator: not "matching", CvShare: { } measured, ConfiguredCvShare: > 0 and var set })
        {
            return null;
        }

        bool isBeyondChance = Math.Abs(measured - set) > ShareSigmas * Math.Sqrt(set * (1 - set) / ramp.CvShareVehicles);
        return isBeyondChance && (measured > ShareFactor * set || measured < set / ShareFactor)
            ? new(
                ProblemKind.CvShare,
                Invariant($"{100 * measured:0.#}% of vehicles are connected, but the node is set for {100 * set:0.#}%, ")
                    + $"so its queue reads too {(measured > set ? "high" : "low")}. Check the RSU, or calibrate.")
            : null;
    }
}
