using RampNode.Core.Configuration;

namespace RampNode.Bench.Suite;

/// <summary>
/// Scripts traffic that could happen on the site's ramp, since <c>matching</c> rightly disbelieves any other. Nobody reaches a
/// station before driving to it, or passes it without room beyond. Room that a departure makes takes time to travel back, and a
/// station without room is covered in every lane. The figures are those of roads, and owe nothing to the estimator's fit.
/// </summary>
internal sealed class BenchRamp
{
    private const double MetresPerVehicle = 7.5;
    private const double DriveMetresPerSecond = 15;
    private const double WaveMetresPerSecond = 6;
    private const double BrakingMetresPerSecondSquared = 1.5;

    /// <summary>A loop calls while a car moves by its own length and the loop's.</summary>
    private const double CallMetres = 6;

    // Vehicles an hour in one lane.
    private const int SlowestMeter = 240;
    private const int FastestMeter = 900;
    private const int HeaviestDemand = 1440;

    /// <summary>In all lanes together. In the count mode the pin gives at most a pulse a second, and has to keep up.</summary>
    private const int MostDemand = 2880;

    private readonly NodeConfig _config;
    private readonly int _storage;
    private readonly double _metres;
    private readonly double _midPosition;

    // When each vehicle crossed each end, in milliseconds.
    private readonly List<int> _entries = [];
    private readonly List<int> _exits = [];
    private int _passedMid;
    private int _nowMs;

    /// <param name="storage">The vehicles that it holds, if not the site's capacity.</param>
    public BenchRamp(NodeConfig config, int? storage = null)
    {
        var (pins, layout, capacity) = (config.Pins, config.Layout, config.Tuning.Capacity);
        int metered = CycleScript.MeteredLanes(config);
        int[] lanes = [.. new[] { pins.Entry.Length, pins.Mid.Length, metered }.Where(count => count > 0)];
        (_config, _storage) = (config, storage ?? capacity);
        _metres = layout.LengthMetres > 0
            ? Math.Min(layout.LengthMetres, capacity * MetresPerVehicle)
            : capacity * MetresPerVehicle / (layout.Lanes > 0 ? layout.Lanes : metered);
        _midPosition = layout.MidPosition > 0 ? layout.MidPosition : 0.5;
        Slow = PerCycle(SlowestMeter) * lanes.Max();
        Heavy = Math.Max(PerCycle(Math.Min(HeaviestDemand * lanes.Min(), MostDemand)), Slow * 3 / 2);
        Fast = Math.Clamp(PerCycle(FastestMeter * metered * Math.Min(1, config.Tuning.Balance)), Slow, Heavy);

        int PerCycle(double perHour) => (int)Math.Ceiling(perHour * config.CycleMs / TimeSpan.MillisecondsPerHour);
    }

    /// <summary>What the meter releases in a cycle at its slowest, which still gives every lane a vehicle.</summary>
    public int Slow { get; }

    /// <summary>The same at its fastest.</summary>
    public int Fast { get; }

    /// <summary>The most that arrive in a cycle, which is always enough to fill the ramp.</summary>
    public int Heavy { get; }

    public int Vehicles => _entries.Count - _exits.Count;

    /// <summary>The passage loops' count so far. They miscount as the site's balance says that they do.</summary>
    public int CountedOut => (int)Math.Round(_exits.Count / _config.Tuning.Balance);

    /// <summary>Whether the queue covered the entrance in the last cycle.</summary>
    public bool IsFull { get; private set; }

    /// <summary>One cycle, in which this many would enter if there were room, and the meter would release this many.</summary>
    public CycleScript Flow(int demand, int release)
    {
        var script = new CycleScript(_config);
        int startMs = _nowMs;
        int countedBefore = CountedOut;
        _nowMs += _config.CycleMs;

        int arrived = HaveCovered(_entries.Concat(Times(demand, CycleScript.EntryPhase)), 1, DriveMetresPerSecond);
        int leaving = Math.Clamp(arrived - _exits.Count, 0, release);
        _exits.AddRange(Times(leaving, CycleScript.StopBarPhase));

        int room = _storage + HaveCovered(_exits, 1, WaveMetresPerSecond) - _entries.Count;
        int entering = Math.Min(demand, room);
        _entries.AddRange(Times(entering, CycleScript.EntryPhase));
        IsFull = room < demand;

        int atMid = HaveCovered(_entries, _midPosition, DriveMetresPerSecond) - _passedMid;
        double lower = 1 - _midPosition;
        int midRoom = (int)(_storage * lower) + HaveCovered(_exits, lower, WaveMetresPerSecond) - _passedMid;
        int passing = Math.Max(_exits.Count - _passedMid, Math.Min(atMid, midRoom));
        _passedMid += passing;

        // The passage loops lie a vehicle's length past the stop bar, and drivers pull away about as hard as they brake.
        return script.Flow(
            new StationFlow(entering, IsFull, PulseMs(room - entering)),
            new StationFlow(passing, IsQueued: midRoom < atMid, PulseMs(midRoom - passing)),
            new StationFlow(CountedOut - countedBefore, IsQueued: false, PulseMs(0)),
            leaving);

        IEnumerable<int> Times(int vehicles, double phase) => script.Times(vehicles, phase).Select(ms => startMs + ms);
    }

    /// <summary>Cycles with no arrivals, until the last vehicle has left.</summary>
    public IEnumerable<CycleScript> Drain()
    {
        while (Vehicles > 0)
        {
            yield return Flow(0, Fast);
        }
    }

    /// <summary>The pulse of a driver who must stop within the room that is left beyond the loop, in vehicles.</summary>
    private int PulseMs(int room)
    {
        double metres = MetresPerVehicle + (Math.Max(0, room) * _metres / _storage);
        return (int)(1000 * CallMetres / Math.Sqrt(2 * BrakingMetresPerSecondSquared * metres));
    }

    /// <summary>How many of those that set out at these times have by now gone this share of the ramp's length.</summary>
    private int HaveCovered(IEnumerable<int> timesMs, double share, double metresPerSecond) =>
        timesMs.Count(ms => ms + (1000 * share * _metres / metresPerSecond) <= _nowMs);
}
