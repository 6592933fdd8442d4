using RampNode.Core.Estimation;
using RampNode.Scorecard.Trials;
using RampNode.Traffic.Simulation;

namespace RampNode.Scorecard.Generator;

/// <summary>Cuts a recording into cycles, as an agency's logger or a node does.</summary>
internal sealed record Logger(Site Site, Recording Recording)
{
    public bool KeepsLanes { get; init; } = true;

    /// <summary>Whether each pulse and report is kept too, as on a node.</summary>
    public bool KeepsEvents { get; init; }

    public bool KeepsStopBarOccupancy { get; init; } = true;

    /// <summary>How much later than the RSU and the truth the loops log the same moment.</summary>
    public double LoopsLateSeconds { get; init; }

    /// <summary>The most that is added to or taken from each count, as in the paper's study.</summary>
    public double Noise { get; init; }

    /// <summary>One log of these periods, with a gap between them.</summary>
    public Trial Log(string name, params Period[] periods) =>
        new(name, Site.GivenAlpha, Site.Capacity, Site.Layout, [.. periods.SelectMany((period, i) => Cut(period, i > 0))]);

    private static float Mean(float[] lanes) => lanes.Length == 0 ? 0 : MathF.Round(lanes.Average(), 3);

    private IEnumerable<Step> Cut(Period period, bool followsGap)
    {
        int seconds = Site.CycleSeconds;
        int cycles = (int)(period.ToSeconds - period.FromSeconds) / seconds;
        var stations = Enumerable.Range(0, 3).Select(at => Tally(at, period.FromSeconds - LoopsLateSeconds, cycles)).ToArray();
        var events = KeepsEvents ? Events(period) : null;
        var random = Draws.Stream(Site.Seed, Purpose.Noise);
        for (int cycle = 0; cycle < cycles; cycle++)
        {
            double end = period.FromSeconds + ((cycle + 1) * seconds);
            var input =
                InputOf(stations[Recording.Entry][cycle], stations[Recording.Mid][cycle], stations[Recording.StopBar][cycle]);
            if (Recording.CvAt(end - seconds) is { } before && Recording.CvAt(end) is { } after)
            {
                input.HasCv = true;
                input.CvIn = after.TotalIn - before.TotalIn + Noisy(Noise);
                input.CvOut = after.TotalOut - before.TotalOut + Noisy(Noise);
                input.CvQueueAtEnd = after.OnRamp + Noisy(Noise > 0 ? 2 : 0);
            }

            input.In += Noisy(Noise);
            input.Out += Noisy(Noise);
            yield return new Step(input, Recording.Truth.At(end), (float)Recording.Truth.LongestWaitAt(end))
            {
                IsMetered = Site.Demand.IsMetered(end),
                StartsAfresh = followsGap && cycle == 0,
                Events = events?[cycle].ToArray(),
                EndMs = (long)(end * 1000),
            };
        }

        float Noisy(double most) => most > 0 ? (float)random.Uniform(-most, most) : 0;
    }

    private CycleInput InputOf(Lanes entry, Lanes mid, Lanes stopBar) => new()
    {
        CycleMs = Site.CycleSeconds * 1000,
        In = entry.Counts.Sum(),
        HasMid = Site.HasMid,
        Mid = mid.Counts.Sum(),
        Out = stopBar.Counts.Sum(),
        HasEntryOccupancy = Site.HasOccupancy,
        EntryOccupancy = Mean(entry.Occupancies),
        HasMidOccupancy = Site.HasOccupancy && Site.HasMid,
        MidOccupancy = Mean(mid.Occupancies),
        HasStopBarOccupancy = Site.HasOccupancy && KeepsStopBarOccupancy,
        StopBarOccupancy = Mean(stopBar.Occupancies),
        EntryLanes = KeepsLanes ? entry.Counts : [],
        MidLanes = KeepsLanes ? mid.Counts : [],
        StopBarLanes = KeepsLanes ? stopBar.Counts : [],
        EntryLaneOccupancies = KeepsLanes && Site.HasOccupancy ? entry.Occupancies : [],
        MidLaneOccupancies = KeepsLanes && Site.HasOccupancy ? mid.Occupancies : [],
    };

    private Lanes[] Tally(int station, double start, int cycles)
    {
        int lanes = Site.LanesAt(station);
        Lanes[] tally = [.. Enumerable.Range(0, cycles).Select(_ => new Lanes(new float[lanes], new float[lanes]))];
        foreach (var pulse in Recording.Pulses[station])
        {
            double on = (pulse.OnSeconds - start) / Site.CycleSeconds;
            double off = (pulse.OffSeconds - start) / Site.CycleSeconds;
            for (int cycle = Math.Max(0, (int)on); cycle < off && cycle < cycles; cycle++)
            {
                float share = (float)(Math.Min(off, cycle + 1) - Math.Max(on, cycle));
                tally[cycle].Counts[pulse.Lane] += on >= cycle ? 1 : 0;
                tally[cycle].Occupancies[pulse.Lane] = Math.Min(1, tally[cycle].Occupancies[pulse.Lane] + share);
            }
        }

        return tally;
    }

    private ILookup<int, Event> Events(Period period)
    {
        CvUpdate[] messages = [.. Recording.CvMessages(period.FromSeconds, period.ToSeconds)];
        var reports = messages.Zip(messages.Skip(1), (before, after) => new Event(
            Ms(after.Seconds), Station.None, after.TotalIn - before.TotalIn, after.TotalOut - before.TotalOut, after.OnRamp));
        return Recording.Pulses[Recording.Entry].Select(pulse => new Event(Ms(pulse.OnSeconds), Station.Entry))
            .Concat(Recording.Pulses[Recording.StopBar].Select(pulse => new Event(Ms(pulse.OnSeconds), Station.StopBar)))
            .Concat(reports)
            .OrderBy(happening => happening.Ms)
            .ToLookup(happening => (int)Math.Ceiling(((happening.Ms / 1000.0) - period.FromSeconds) / Site.CycleSeconds) - 1);

        static long Ms(double seconds) => (long)Math.Ceiling(seconds * 1000);
    }

    private sealed record Lanes(float[] Counts, float[] Occupancies);
}
