using RampNode.Core.Estimation;
using RampNode.Traffic.Logs;
using RampNode.Traffic.Logs.Checks;

namespace RampNode.Traffic.Replay;

/// <summary>Notes when <c>matching</c> doubted each of its sources.</summary>
internal sealed class DoubtWatch
{
    private const string CheckOccupancy = "Check its unit, and that the detector cards are in presence mode.";

    /// <summary>A shorter doubt is part of the estimator's ordinary work.</summary>
    private static readonly TimeSpan Long = TimeSpan.FromMinutes(10);

    private readonly Source[] _sources =
    [
        new(Doubts.EntryOccupancy, "the entrance's occupancy", CheckOccupancy),
        new(Doubts.MidOccupancy, "the mid-ramp occupancy", CheckOccupancy),
        new(Doubts.Cvs, "the connected vehicles", "Check --alpha, the two clocks, and that none is parked on the ramp."),
        new(Doubts.Counts, "the loops' counts", "Check --capacity, and that each lane is named once at its own station."),
    ];

    private long _rows;

    public IEnumerable<string> Warnings =>
        from source in _sources
        where source.Spells.Duration >= Long
        select $"Doubted: matching could not fit {source.Name} to the rest of the log {source.Spells}. {source.Advice}";

    public void Add(CycleRow row, Doubts doubts)
    {
        _rows++;
        foreach (var source in _sources)
        {
            if (doubts.HasFlag(source.Doubt))
            {
                source.Spells.Add(row, _rows);
            }
        }
    }

    private sealed record Source(Doubts Doubt, string Name, string Advice)
    {
        public Spells Spells { get; } = new();
    }
}
