using RampNode.Bench.Judging;
using RampNode.Bench.Session;
using RampNode.Core.Configuration;
using RampNode.Core.Detection;
using RampNode.Core.Estimation;
using RampNode.Files;
using RampNode.PulseGenerator.Playback;

namespace RampNode.Bench.Suite;

/// <summary>One pulse of those that a vehicle gives, timed from the first.</summary>
internal readonly record struct Contact(int OffsetMs, int WidthMs);

/// <summary>The vehicles that cross one station in a cycle.</summary>
/// <param name="IsQueued">They creep over the loops, and so cover them for long.</param>
/// <param name="PulseMs">For how long each covers a loop otherwise, if it is slower than an ordinary vehicle.</param>
internal readonly record struct StationFlow(int Vehicles, bool IsQueued = false, int PulseMs = 0);

/// <summary>
/// Builds one cycle's stimulus, and beside it what a sound node reports. Vehicles keep clear of the cycle's ends, so that
/// their counts are exact. The expectation comes from the vehicles, not from running the firmware's channel code on the pulses.
/// </summary>
internal sealed class CycleScript(NodeConfig config)
{
    /// <summary>A width or gap can be a tick off on the generator, and another on the node.</summary>
    public const int JitterMs = 2 * Player.TickMs;

    // Where in its headway a vehicle crosses each station.
    public const double EntryPhase = 0;
    public const double StopBarPhase = 0.5;
    private const double MidPhase = 0.25;

    private const int ReadScheduleMs = 1000;
    private const int PresenceMs = 400;
    private const int PulseModeMs = 130;

    /// <summary>A queue leaves a loop free for this share of each lane's headway, and at least for the time to move up.</summary>
    private const double QueueGapShare = 0.2;
    private const int MovingUpMs = 1500;

    private readonly LaneExpectation[] _lanes = [.. Enumerable.Repeat(new LaneExpectation(), config.Pins.LaneCount)];

    public Stimulus Stimulus { get; } = new();

    public IReadOnlyList<LaneExpectation> Expected => _lanes;

    /// <summary>Before the first vehicle, the generator reads its schedule and a call that was held comes to its end.</summary>
    private int LeadMs => ReadScheduleMs + ToTicks(config.Detectors.MergeGapMs);

    /// <summary>An ordinary vehicle's pulse at this site.</summary>
    public static int VehicleMs(DetectorSettings detectors) =>
        Math.Max(detectors.PulseMode ? PulseModeMs : PresenceMs, ShortestMs(detectors));

    /// <summary>The shortest pulse that is sure to count.</summary>
    public static int ShortestMs(DetectorSettings detectors) => ToTicks(detectors.MinPulseMs + Player.TickMs - 1) + JitterMs;

    public static int MeteredLanes(NodeConfig config) => config.Pins.StopBar.Length - (config.Layout.BypassLane > 0 ? 1 : 0);

    public static int ToTicks(int ms) => ms / Player.TickMs * Player.TickMs;

    /// <summary>Vehicles that are only to be counted. <see cref="BenchRamp"/> scripts those that a ramp could carry.</summary>
    public CycleScript Flow(int entering, int leaving) => Flow(new(entering), new(entering), new(leaving), leaving);

    /// <summary>
    /// Vehicles at even headways, taking the lanes of their station in turn, or side by side in a queue. None takes a bypass
    /// lane, since no queue drains through that.
    /// </summary>
    /// <param name="leaving">Those that really leave, as the RSU sees them.</param>
    public CycleScript Flow(StationFlow entry, StationFlow mid, StationFlow stopBar, int leaving)
    {
        AddStation(Station.Entry, config.Pins.Entry.Length, entry, EntryPhase);
        AddStation(Station.Mid, config.Pins.Mid.Length, mid, MidPhase);
        AddStation(Station.StopBar, MeteredLanes(config), stopBar, StopBarPhase);
        Stimulus.Passages.RemoveAll(passage => passage.Left > 0);
        Stimulus.Passages.AddRange(Times(leaving, StopBarPhase).Select(ms => new Passage(ms, Entered: 0, Left: 1)));
        return this;
    }

    /// <summary>When, from the start of the stimulus, this many moving vehicles cross a station.</summary>
    public IEnumerable<int> Times(int vehicles, double phase) =>
        Enumerable.Range(0, vehicles).Select(i => LeadMs + ToTicks((int)((i + phase) * HeadwayMs(vehicles))));

    /// <summary>Vehicles that cross all these lanes at the same instants, each making these contacts.</summary>
    public CycleScript Vehicles(IEnumerable<int> lanes, int count, params Contact[] contacts)
    {
        Add([.. lanes], 0, ToTicks(WindowMs(Span(contacts)) / count), count, contacts);
        return this;
    }

    /// <summary>Pulses that must not count.</summary>
    public CycleScript Noise(IEnumerable<int> lanes, int count, int widthMs)
    {
        AddTrain(lanes, LeadMs, ToTicks(WindowMs(widthMs) / count), widthMs, count);
        return this;
    }

    /// <summary>
    /// A vehicle stops on each of these loops, as late in the cycle as is safe, so that it looks little like a queue. The next
    /// cycle must hold or release them.
    /// </summary>
    public CycleScript BeginHold(params int[] lanes)
    {
        int startMs = ToTicks(config.CycleMs - Stimulus.LongestLagMs - VehicleMs(config.Detectors));
        int heldMs = config.CycleMs - startMs;
        AddTrain(lanes, startMs, config.CycleMs, config.CycleMs, 1);
        Expect(lanes, 1, new Bounds(heldMs - Stimulus.LongestLagMs, heldMs));
        AddPassage(lanes, startMs);
        return this;
    }

    /// <summary>The pulse outlasts the cycle, and the next schedule takes it over without an edge.</summary>
    public CycleScript Hold(params int[] lanes)
    {
        AddTrain(lanes, 0, 2 * config.CycleMs, 2 * config.CycleMs, 1);
        Expect(lanes, 0, Bounds.Exactly(config.CycleMs));
        return this;
    }

    /// <summary>The held loops are free as soon as this cycle's schedule arrives.</summary>
    public CycleScript Release(params int[] lanes)
    {
        Expect(lanes, 0, new Bounds(0, Stimulus.LongestLagMs));
        return this;
    }

    public CycleScript ExpectLockedOn(int lane, bool isLockedOn)
    {
        _lanes[lane] = _lanes[lane] with { Health = isLockedOn ? DetectorState.LockedOn : DetectorState.Ok };
        return this;
    }

    public CycleScript WithSilentRsu()
    {
        Stimulus.IsRsuSilent = true;
        return this;
    }

    private static int Span(Contact[] contacts) => contacts[^1].OffsetMs + contacts[^1].WidthMs;

    /// <summary>The time within which vehicles may start.</summary>
    private int WindowMs(int spanMs) => config.CycleMs - LeadMs - Stimulus.LongestLagMs - spanMs;

    private int HeadwayMs(int vehicles) => ToTicks(WindowMs(VehicleMs(config.Detectors)) / vehicles);

    private void AddStation(Station station, int lanes, StationFlow flow, double phase)
    {
        var detectors = config.Detectors;
        foreach (var (i, timeMs) in Times(flow.Vehicles, phase).Take(lanes).Index())
        {
            int count = (flow.Vehicles - i + lanes - 1) / lanes;
            int headwayMs = HeadwayMs(flow.Vehicles);
            var (offsetMs, periodMs) = flow.IsQueued ? (0, HeadwayMs(count)) : (timeMs - LeadMs, lanes * headwayMs);
            int gapMs = Math.Max((int)(QueueGapShare * periodMs), MovingUpMs + detectors.MergeGapMs);

            // Even the last vehicle's long pulse ends within the window.
            int slowMs = flow.IsQueued ? periodMs - gapMs : Math.Min(flow.PulseMs, headwayMs / 2);
            int widthMs = Math.Max(VehicleMs(detectors), detectors.PulseMode ? 0 : ToTicks(slowMs));
            bool isPastBypass = station == Station.StopBar && config.Layout.BypassLane > 0 && config.Layout.BypassLane <= i + 1;
            Add([config.Pins.FirstLaneOf(station) + i + (isPastBypass ? 1 : 0)], offsetMs, periodMs, count, [new(0, widthMs)]);
        }
    }

    private void Add(int[] lanes, int offsetMs, int periodMs, int count, Contact[] contacts)
    {
        if (periodMs < Span(contacts) + config.Detectors.MergeGapMs + JitterMs)
        {
            throw new InputException(
                $"The standard suite needs {count} vehicles a cycle on one lane, and the site's minPulseMs and mergeGapMs are " +
                "too long for that. Test with shorter ones or a longer cycle, or use a lab generator (--rate).");
        }

        int startMs = LeadMs + offsetMs;
        Array.ForEach(contacts, contact => AddTrain(lanes, startMs + contact.OffsetMs, periodMs, contact.WidthMs, count));
        Expect(lanes, count, Bounds.Around(Span(contacts), JitterMs) * count);
        for (int vehicle = 0; vehicle < count; vehicle++)
        {
            AddPassage(lanes, startMs + (vehicle * periodMs));
        }
    }

    private void AddTrain(IEnumerable<int> lanes, int startMs, int periodMs, int widthMs, int count) => Stimulus.Trains.Add(new()
    {
        LaneBits = lanes.Sum(lane => 1 << lane),
        StartMs = startMs,
        PeriodMs = periodMs,
        WidthMs = widthMs,
        Count = count,
    });

    private void AddPassage(int[] lanes, int timeMs)
    {
        int At(Station station) => lanes.Count(lane => config.Pins.StationOf(lane) == station);
        Stimulus.Passages.Add(new Passage(timeMs, At(Station.Entry), At(Station.StopBar)));
    }

    private void Expect(int[] lanes, int count, Bounds occupiedMs)
    {
        foreach (int lane in lanes)
        {
            var before = _lanes[lane];
            _lanes[lane] =
                before with { Count = before.Count + Bounds.Exactly(count), OccupiedMs = before.OccupiedMs + occupiedMs };
        }
    }
}
