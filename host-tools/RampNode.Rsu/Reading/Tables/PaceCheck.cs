namespace RampNode.Rsu.Reading.Tables;

/// <summary>Finds the unit of a table's elapsed times from how fast its vehicles would be going.</summary>
internal static class PaceCheck
{
    /// <summary>Further than GPS error moves a standing vehicle.</summary>
    private const double LegMetres = 50;
    private const int FewestLegs = 3;
    private const double MetresPerDegree = 111_200;

    /// <summary>The fastest tenth of any traffic lies between these. They are less than a thousand times apart.</summary>
    private const double SlowestSpeed = 1;
    private const double FastestSpeed = 70;

    /// <summary>Times that step by no more than this may well be seconds, however slow that makes the traffic.</summary>
    private const double UsableStep = 16;
    private const double SpeedTolerance = 0.2;

    /// <summary>The seconds that a time of 1 is, and that unit's name. Null if nothing shows that it is not a second.</summary>
    public static (double Seconds, string Name)? Unit(IReadOnlyList<(double Time, Bsm Message)> rows)
    {
        var tracks = rows.Where(row => row.Message.HasPosition).DistinctBy(row => (row.Message.Id, row.Time))
            .OrderBy(row => row.Time).GroupBy(row => row.Message.Id).ToList();
        var legs = tracks.SelectMany(Legs).ToList();
        if (legs.Count < FewestLegs)
        {
            return null;
        }

        // Only the vehicles' own speeds can tell tenths from slow traffic.
        if (Math.Abs(Quantile(legs.Select(leg => 10 * leg.Pace / leg.Speed), 0.5) - 1) <= SpeedTolerance)
        {
            return (0.1, "tenths of a second");
        }

        double pace = Quantile(legs.Select(leg => leg.Pace), 0.9);
        double step = Quantile(tracks.SelectMany(track => track.Zip(track.Skip(1), (from, to) => to.Time - from.Time)), 0.5);
        (double Seconds, string Name)[] units = [(1e-3, "milliseconds"), (1e-6, "microseconds"), (1e-9, "nanoseconds")];
        int fitting = Array.FindIndex(units, unit => pace / unit.Seconds is >= SlowestSpeed and <= FastestSpeed);
        return step > UsableStep && fitting >= 0 ? units[fitting] : null;
    }

    /// <summary>For each stretch of a track, the metres in a unit of time, and the speed that the vehicle reported.</summary>
    private static IEnumerable<(double Pace, double Speed)> Legs(IEnumerable<(double Time, Bsm Message)> track)
    {
        var start = track.First();
        foreach (var row in track)
        {
            var (from, to) = (start.Message, row.Message);
            double east = (to.Longitude - from.Longitude) * Math.Cos(double.DegreesToRadians(to.Latitude));
            double metres = MetresPerDegree * double.Hypot(east, to.Latitude - from.Latitude);
            if (metres >= LegMetres)
            {
                yield return (metres / (row.Time - start.Time), (from.Speed + to.Speed) / 2);
                start = row;
            }
        }
    }

    private static double Quantile(IEnumerable<double> values, double share)
    {
        double[] sorted = [.. values.Order()];
        return sorted[(int)(share * sorted.Length)];
    }
}
