namespace RampNode.Traffic.Simulation;

/// <summary>
/// Turns true passages into the pulses of a loop that misses and doubles. A double is a second pulse of its own, as a
/// trailer gives. It keeps clear of both neighbours, so that a channel which merges broken pulses still counts it.
/// </summary>
public static class FaultyLoop
{
    /// <summary>The least gap on either side of a double.</summary>
    public const double ClearSeconds = 0.4;

    /// <summary>How long a double lasts, unless another length is given.</summary>
    public const double DoubleSeconds = 0.25;

    private const double LongestGapSeconds = 1.5;

    /// <param name="errorsAt">The loop's errors at a time in seconds.</param>
    public static List<Pulse> Sense(IEnumerable<Pulse> passages, Func<double, LoopErrors> errorsAt, Random random) =>
        Sense(passages, errorsAt, random, DoubleSeconds);

    /// <summary>The same with doubles of another length.</summary>
    public static List<Pulse> Sense(
        IEnumerable<Pulse> passages, Func<double, LoopErrors> errorsAt, Random random, double doubleSeconds)
    {
        var pulses = new List<Pulse>();
        foreach (var lane in passages.OrderBy(passage => passage.OnSeconds).GroupBy(passage => passage.Lane))
        {
            SenseLane([.. lane], errorsAt, random, doubleSeconds, pulses);
        }

        return [.. pulses.OrderBy(pulse => pulse.OnSeconds)];
    }

    private static void SenseLane(
        Pulse[] lane, Func<double, LoopErrors> errorsAt, Random random, double doubleSeconds, List<Pulse> pulses)
    {
        // A double that has no room before the next vehicle waits for the first gap that has, which keeps the rate.
        int doublesOwed = 0;
        for (int i = 0; i < lane.Length; i++)
        {
            int counts = errorsAt(lane[i].OnSeconds).DrawCounts(random);
            if (counts == 0)
            {
                continue;
            }

            pulses.Add(lane[i]);
            doublesOwed += counts - 1;
            double next = i + 1 < lane.Length ? lane[i + 1].OnSeconds : double.PositiveInfinity;
            double room = next - lane[i].OffSeconds - doubleSeconds - ClearSeconds;
            if (doublesOwed > 0 && room >= ClearSeconds)
            {
                double on = lane[i].OffSeconds + random.Uniform(ClearSeconds, Math.Min(room, LongestGapSeconds));
                pulses.Add(new Pulse(on, on + doubleSeconds, lane[i].Lane));
                doublesOwed--;
            }
        }
    }
}
