using static System.FormattableString;

namespace RampNode.Monitor.Reporting;

/// <summary>The names are published in JSON.</summary>
internal enum EventKind
{
    DetectorFault,
    Outage,
    Untrusted,
    Restart,
    ConfigChange,
}

/// <param name="Minutes">Zero for what happens in a moment.</param>
internal sealed record RampEvent(EventKind Kind, long StartMs, long EndMs, double Minutes, string? Detail = null)
{
    /// <summary>Where not all can be listed, changes of config are kept first, and then whatever lasted longest.</summary>
    public double Weight => Kind switch { EventKind.ConfigChange => double.MaxValue, EventKind.Restart => 10, _ => Minutes };
}

/// <summary>Finds what happened to a ramp's node and loops, from its cycles in order of time.</summary>
internal sealed class RampEvents(Calendar calendar)
{
    public const int MostKept = 200;

    /// <summary>A fault that comes back within this time is the same fault.</summary>
    private const long LongestBreakMs = 5 * TimeSpan.MillisecondsPerMinute;

    /// <summary>An estimate needs a few cycles to settle after every start, which is no event.</summary>
    private const double LeastUntrustedMinutes = 5;

    private readonly PriorityQueue<RampEvent, double> _kept = new();
    private readonly (long StartMs, long EndMs)?[] _spells = new (long, long)?[Enum.GetValues<EventKind>().Length];
    private readonly long[] _counts = new long[Enum.GetValues<EventKind>().Length];
    private long? _firstMs;
    private long _lastMs;
    private long? _run;
    private (uint Checksum, float Capacity) _config;

    public IEnumerable<RampEvent> Kept =>
        _kept.UnorderedItems.Select(item => item.Element).OrderBy(one => (one.StartMs, one.Kind));

    public long CountOf(EventKind kind) => _counts[(int)kind];

    public void Add(in Cycle cycle)
    {
        if (_firstMs is not null && cycle.StartMs - _lastMs > cycle.LengthMs / 2)
        {
            AddOutage(_lastMs, cycle.StartMs);
        }

        if (_run is not null && cycle.Run is not null && cycle.Run != _run)
        {
            Keep(new(EventKind.Restart, cycle.StartMs, cycle.StartMs, 0));
        }

        if (Change(cycle) is { } change)
        {
            Keep(new(EventKind.ConfigChange, cycle.StartMs, cycle.StartMs, 0, change));
        }

        if (cycle.HasDetectorFault || !cycle.IsTrusted)
        {
            Extend(cycle.HasDetectorFault ? EventKind.DetectorFault : EventKind.Untrusted, cycle);
        }

        _config.Checksum = cycle.Checksum > 0 ? cycle.Checksum : _config.Checksum;
        _config.Capacity = cycle.Capacity > 0 ? cycle.Capacity : _config.Capacity;
        (_firstMs, _lastMs, _run) = (_firstMs ?? cycle.StartMs, cycle.EndMs, cycle.Run ?? _run);
    }

    /// <summary>Adds what is missing at either end of the report. Nodes' cycles are not in step, so a little always is.</summary>
    public void Finish(long startMs, long endMs)
    {
        End(EventKind.DetectorFault);
        End(EventKind.Untrusted);
        AddOutage(startMs, _firstMs ?? endMs, leastMinutes: 2);
        AddOutage(_firstMs is null ? endMs : _lastMs, endMs, leastMinutes: 2);
    }

    private string? Change(in Cycle cycle) =>
        _config.Capacity > 0 && cycle.Capacity > 0 && cycle.Capacity != _config.Capacity
            ? Invariant($"The capacity went from {_config.Capacity} to {cycle.Capacity}.")
        : _config.Checksum > 0 && cycle.Checksum > 0 && cycle.Checksum != _config.Checksum
            ? Invariant($"The checksum went from {_config.Checksum:x8} to {cycle.Checksum:x8}.")
        : null;

    /// <summary>Only covered time can be missing, so a log of peak periods has no outages within its own hours.</summary>
    private void AddOutage(long startMs, long endMs, double leastMinutes = 0)
    {
        var (first, last, ms) = (long.MaxValue, 0L, 0L);
        foreach (var part in calendar.Within(startMs, endMs))
        {
            (first, last, ms) = (Math.Min(first, part.StartMs), part.EndMs, ms + part.EndMs - part.StartMs);
        }

        if (Minutes(ms) > leastMinutes)
        {
            Keep(new(EventKind.Outage, first, last, Minutes(ms)));
        }
    }

    private static double Minutes(long ms) => (double)ms / TimeSpan.MillisecondsPerMinute;

    private void Extend(EventKind kind, in Cycle cycle)
    {
        if (cycle.StartMs - _spells[(int)kind]?.EndMs > LongestBreakMs)
        {
            End(kind);
        }

        _spells[(int)kind] = (_spells[(int)kind]?.StartMs ?? cycle.StartMs, cycle.EndMs);
    }

    private void End(EventKind kind)
    {
        if (_spells[(int)kind] is var (startMs, endMs) && Minutes(endMs - startMs) is var minutes
            && (kind != EventKind.Untrusted || minutes >= LeastUntrustedMinutes))
        {
            Keep(new(kind, startMs, endMs, minutes));
        }

        _spells[(int)kind] = null;
    }

    private void Keep(RampEvent found)
    {
        _counts[(int)found.Kind]++;
        _kept.Enqueue(found, found.Weight);
        if (_kept.Count > MostKept)
        {
            _kept.Dequeue();
        }
    }
}
