using System.Globalization;
using RampNode.Core.Detection;
using RampNode.Core.Estimation;

namespace RampNode.Tests.Core;

public sealed class StationOrderTests
{
    private static readonly Station[] Stations = [Station.Entry, Station.Mid, Station.StopBar];

    [Theory]
    [InlineData(0, 1, true, 30)]
    [InlineData(1, 2, true, 30)]
    [InlineData(0, 2, true, 30)]
    [InlineData(0, 2, false, 30)]
    [InlineData(0, 2, false, 15)]
    public void StationsThatAreSwappedAfterADayAreNamedUntilTheyAreMended(int first, int second, bool hasMid, int cycleSeconds)
    {
        var order = new StationOrder();
        int perHour = 3600 / cycleSeconds;
        var cycles = FreeFlow(hours: 32, cycleSeconds, driveSeconds: 25, signalSeconds: 0);
        for (int cycle = 0; cycle < cycles.Length; cycle++)
        {
            float[] counts = cycles[cycle];
            if (cycle / perHour is >= 24 and < 28)
            {
                (counts[first], counts[second]) = (counts[second], counts[first]);
            }

            order.Add(Input(counts, hasMid, cycleSeconds));

            Assert.False(order.IsWrong && cycle / perHour is < 24 or 31);
            Assert.True(cycle / perHour != 27 || (order.First, order.Second) == (Stations[first], Stations[second]));
        }
    }

    /// <summary>Behind each of these signals, a platoon seems to reach the stop bar just before the next one enters.</summary>
    [Theory]
    [InlineData(30, 5, 0)]
    [InlineData(30, 20, 45)]
    [InlineData(30, 45, 75)]
    [InlineData(30, 60, 90)]
    [InlineData(15, 60, 90)]
    [InlineData(60, 20, 80)]
    [InlineData(120, 30, 150)]
    public void AMonthOfSoundCountsNamesNothing(int cycleSeconds, int driveSeconds, int signalSeconds)
    {
        StationOrder withMid = new(), withoutMid = new();
        foreach (float[] counts in FreeFlow(hours: 30 * 24, cycleSeconds, driveSeconds, signalSeconds))
        {
            withMid.Add(Input(counts, hasMid: true, cycleSeconds));
            withoutMid.Add(Input(counts, hasMid: false, cycleSeconds));
            Assert.False(withMid.IsWrong || withoutMid.IsWrong);
        }
    }

    /// <summary>These ramps are full for hours, and then the entrance does follow the stop bar.</summary>
    [Theory]
    [InlineData("presence")]
    [InlineData("pulse")]
    [InlineData("unknown")]
    public void AFullRampIsNotTakenForASwappedOne(string occupancy)
    {
        foreach (string path in Directory.GetFiles(Repository.File("tests/data/traces"), "*-a25.csv"))
        {
            var order = new StationOrder();
            string[][] rows = [.. File.ReadLines(path).Select(line => line.Split(','))];
            foreach (string[] row in rows.Skip(1))
            {
                float Cell(string name) => float.Parse(row[Array.IndexOf(rows[0], name)], CultureInfo.InvariantCulture);
                order.Add(new CycleInput
                {
                    In = Cell("in"),
                    Out = Cell("out"),
                    HasEntryOccupancy = occupancy != "unknown",
                    EntryOccupancy = occupancy == "pulse" ? Cell("in") * 0.125f / 30 : Cell("entry_occupancy"),
                });
                Assert.False(order.IsWrong);
            }
        }
    }

    private static CycleInput Input(float[] counts, bool hasMid, int cycleSeconds) => new()
    {
        CycleMs = cycleSeconds * 1000,
        In = counts[0],
        Mid = counts[1],
        Out = counts[2],
        HasMid = hasMid,
        HasEntryOccupancy = true,
        EntryOccupancy = counts[0] * 0.4f / cycleSeconds,
    };

    /// <summary>Each cycle's counts at the three stations, at 700 vehicles an hour. Each misses 3% of them.</summary>
    private static float[][] FreeFlow(int hours, int cycleSeconds, int driveSeconds, int signalSeconds)
    {
        var random = new Random(1);
        float[][] cycles = [.. Enumerable.Range(0, hours * 3600 / cycleSeconds).Select(_ => new float[3])];
        for (double arrives = 0, enters = 0; enters < (hours * 3600) - 600; arrives -= Math.Log(random.NextDouble()) * 3600 / 700)
        {
            double phase = signalSeconds == 0 ? 0 : arrives % signalSeconds;
            enters = Math.Max(enters + 1.2, arrives + (phase > 0.35 * signalSeconds ? signalSeconds - phase : 0));
            double drive = driveSeconds * (0.9 + (0.2 * random.NextDouble()));
            for (int station = 0; station < 3; station++)
            {
                cycles[(int)((enters + (drive * station / 2)) / cycleSeconds)][station] += random.NextDouble() < 0.03 ? 0 : 1;
            }
        }

        return cycles;
    }
}
