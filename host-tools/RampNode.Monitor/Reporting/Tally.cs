using System.Runtime.CompilerServices;

namespace RampNode.Monitor.Reporting;

/// <summary>What is added up over time. The names of those that are compared are published in JSON.</summary>
internal enum Measure
{
    MinutesOverWait,
    MinutesFull,
    DelayVehicleHours,
    MinutesCalling,
    Vehicles,

    /// <summary>Over the wait limit, full, or both.</summary>
    MinutesOverEither,
    MinutesFallback,
    MinutesDisputed,
    MinutesRecorded,

    /// <summary>The time spent on the ramp. It is known in every trusted cycle, and in no other.</summary>
    VehicleHours,

    /// <summary>The wait in seconds, times the minutes for which it lasted.</summary>
    WaitByMinutes,

    /// <summary>The queue's share of the capacity, times the minutes for which it lasted.</summary>
    FillByMinutes,
}

/// <summary>Each measure's sum beside the time in which it was known, so that unknown time never passes for zero.</summary>
internal sealed class Tally
{
    private const int Measures = (int)Measure.FillByMinutes + 1;

    private Values _sums;
    private Values _minutes;

    public float? LongestQueue { get; private set; }

    public float? LongestWait { get; private set; }

    public double TrustedMinutes => MinutesOf(Measure.VehicleHours);

    /// <summary>Null if it was never known. A quarter hour in which drivers beat the assumed speed has no delay.</summary>
    public double? this[Measure measure] => MinutesOf(measure) > 0 ? Math.Max(0, _sums[(int)measure]) : null;

    public static Tally Of(IEnumerable<Tally?> parts)
    {
        var whole = new Tally();
        foreach (var part in parts.OfType<Tally>())
        {
            for (int i = 0; i < Measures; i++)
            {
                whole.Add((Measure)i, part[(Measure)i] ?? 0, part._minutes[i]);
            }

            whole.AddPeaks(part.LongestQueue, part.LongestWait);
        }

        return whole;
    }

    public double MinutesOf(Measure measure) => _minutes[(int)measure];

    public double? PerMinute(Measure measure) => this[measure] / MinutesOf(measure);

    /// <param name="amount">NaN if it is unknown.</param>
    public void Add(Measure measure, double amount, double minutes)
    {
        if (!double.IsNaN(amount))
        {
            _sums[(int)measure] += amount;
            _minutes[(int)measure] += minutes;
        }
    }

    public void AddPeaks(float? queue, float? wait)
    {
        LongestQueue = queue > LongestQueue ? queue : LongestQueue ?? queue;
        LongestWait = wait > LongestWait ? wait : LongestWait ?? wait;
    }

    [InlineArray(Measures)]
    private struct Values
    {
        private double _first;
    }
}
