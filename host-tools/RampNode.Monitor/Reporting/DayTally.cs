using System.Runtime.InteropServices;
using RampNode.Core.Output;
using RampNode.Monitor.Health;

namespace RampNode.Monitor.Reporting;

/// <summary>One ramp's day, by quarter hours. This is where each figure of a report is defined.</summary>
internal sealed class DayTally(DateOnly date)
{
    /// <summary>The speed at which a ramp with no queue is taken to be driven.</summary>
    public const int FreeKilometresPerHour = 50;

    private readonly Dictionary<int, double> _vehiclesByWait = [];

    public DateOnly Date => date;

    /// <summary>Null where nothing was recorded. The hour that comes twice in autumn holds both passes.</summary>
    public Tally?[] Slots { get; } = new Tally?[Calendar.SlotsPerDay];

    /// <summary>The wait that 95% of the vehicles stayed within. Each is given the wait of the cycle in which it left.</summary>
    public static int? Wait95(IEnumerable<DayTally> days)
    {
        var byWait = days.SelectMany(day => day._vehiclesByWait)
            .AggregateBy(pair => pair.Key, 0.0, (sum, pair) => sum + pair.Value).OrderBy(pair => pair.Key).ToList();
        double left = 0.95 * byWait.Sum(pair => pair.Value);
        return byWait.Count == 0 ? null : byWait.First(pair => (left -= pair.Value) < 1e-6).Key;
    }

    /// <param name="capacity">Zero if it is unknown, like <paramref name="lengthMetres"/>.</param>
    public void Add(int slot, in Cycle cycle, double capacity, int waitLimitSeconds, double lengthMetres)
    {
        var tally = Slots[slot] ??= new Tally();
        double minutes = (double)cycle.LengthMs / TimeSpan.MillisecondsPerMinute;
        void AddTime(Measure measure, bool? holds) =>
            tally.Add(measure, holds is null ? double.NaN : holds.Value ? minutes : 0, minutes);

        // A count and a call are facts, whatever the estimate is worth.
        AddTime(Measure.MinutesRecorded, true);
        AddTime(Measure.MinutesCalling, cycle.Call is { } call ? call != CallReason.None : null);
        AddTime(Measure.MinutesFallback, cycle.Call is { } reason ? reason == CallReason.Fallback : null);
        tally.Add(Measure.Vehicles, cycle.Vehicles, minutes);
        if (!cycle.IsTrusted)
        {
            return;
        }

        float? wait = float.IsNaN(cycle.WaitSeconds) ? null : cycle.WaitSeconds;
        bool? isOverWait = wait is null ? null : wait > waitLimitSeconds;
        bool? isFull = capacity > 0 ? Limits.IsFull(cycle.Queue, capacity) : null;
        AddTime(Measure.MinutesOverWait, isOverWait);
        AddTime(Measure.MinutesFull, isFull);
        AddTime(Measure.MinutesOverEither, (isOverWait | isFull) ?? isOverWait ?? isFull);
        AddTime(Measure.MinutesDisputed, cycle.IsDisputed);

        double hours = cycle.Queue * minutes / 60;
        double driveHours = lengthMetres > 0 ? cycle.Vehicles * lengthMetres / 1000 / FreeKilometresPerHour : 0;
        tally.Add(Measure.VehicleHours, hours, minutes);
        tally.Add(Measure.DelayVehicleHours, hours - driveHours, minutes);
        tally.Add(Measure.WaitByMinutes, cycle.WaitSeconds * minutes, minutes);
        tally.Add(Measure.FillByMinutes, capacity > 0 ? cycle.Queue / capacity * minutes : double.NaN, minutes);
        tally.AddPeaks(cycle.Queue, wait);
        if (wait is { } seconds && cycle.Vehicles > 0)
        {
            CollectionsMarshal.GetValueRefOrAddDefault(_vehiclesByWait, (int)MathF.Round(seconds), out _) += cycle.Vehicles;
        }
    }
}
