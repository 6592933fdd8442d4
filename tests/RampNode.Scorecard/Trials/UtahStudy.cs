using System.Text;
using ExcelDataReader;
using RampNode.Core.Estimation;
using RampNode.Files;
using RampNode.Traffic.Simulation;

namespace RampNode.Scorecard.Trials;

/// <summary>
/// The workbooks of Daines, Macfarlane and Schultz (data/ of byu-transpolab/ramp_meters): the Utah DOT's loops at four ramps,
/// and the queues that observers counted there. They have no licence, so they are read in place and never copied.
/// </summary>
internal sealed class UtahStudy
{
    /// <summary>These two may be fitted to. The others are only scored.</summary>
    public static readonly string[] FittedRamps = ["layton", "bangerter"];
    public static readonly string[] Ramps = [.. FittedRamps, "university", "pgblvd"];

    private const int LeastMinutes = 45;
    private const int MostLagMinutes = 3;

    private readonly Dictionary<string, (RampLayout Layout, int Capacity, List<Minute[]> Afternoons)> _ramps = [];

    public UtahStudy(string folder)
    {
        foreach (string ramp in Ramps)
        {
            var loops =
                Read(Path.Combine(folder, $"{ramp}_detector.xlsx")).DistinctBy(row => row.Time).ToDictionary(row => row.Time);
            var seen = Read(Path.Combine(folder, $"{ramp}_manual.xlsx"));
            double lanes = seen[0].Cells["n_lanes"];
            double metres = seen[0].Cells["ramp_length"] * 0.3048;

            // The data do not say where the mid-ramp loops lie.
            _ramps[ramp] = (
                new RampLayout { Lanes = (int)lanes, LengthMetres = (int)Math.Round(metres), MidPosition = 0.5f },
                (int)Math.Round(lanes * metres / 7.5),
                [.. seen.GroupBy(row => row.Time.Date).Select(day => Join([.. day], loops))
                    .Where(run => run.Length >= LeastMinutes)]);
        }
    }

    /// <summary>
    /// Each afternoon from a cold start. The CVs are simulated: a share of the observed arrivals, leaving in order.
    /// </summary>
    public IEnumerable<Trial> Cold(string ramp, double alpha, int seed)
    {
        var (layout, capacity, afternoons) = _ramps[ramp];
        var random = Draws.Stream(seed, Purpose.Assignment);
        return [.. afternoons.Select(minutes =>
            new Trial(ramp, (float)alpha, capacity, layout, Steps(minutes, layout.Lanes, alpha, random)))];
    }

    /// <summary>All afternoons as one log, so that what is learnt on one serves the next.</summary>
    public Trial InARow(string ramp, double alpha, int seed)
    {
        Trial[] afternoons = [.. Cold(ramp, alpha, seed)];
        var steps =
            afternoons.SelectMany((one, day) => one.Steps.Select((step, i) => step with { StartsAfresh = day > 0 && i == 0 }));
        return afternoons[0] with { Steps = [.. steps] };
    }

    private static Step[] Steps(Minute[] minutes, int lanes, double alpha, Random random)
    {
        List<int> connected = [0];
        int left = 0;
        var (cvsIn, cvsOut) = (0, 0);
        var steps = new List<Step>();
        foreach (var (loops, seen) in minutes)
        {
            int queue = (int)seen.Cells["man_tot_on_ramp"];
            for (double arrivals = steps.Count == 0 ? queue : seen.Sum("man_eq"); arrivals > 0; arrivals--)
            {
                connected.Add(connected[^1] + (random.Chance(alpha) ? 1 : 0));
            }

            left = Math.Max(left, connected.Count - 1 - queue);
            float Occupancy(string station) => (float)Math.Round(Math.Clamp(loops.Sum($"{station}_occ") / lanes / 100, 0, 1), 3);
            var input = new CycleInput
            {
                CycleMs = 60000,
                In = (float)loops.Sum("det_eq"),
                HasMid = true,
                Mid = (float)loops.Sum("det_iq"),
                Out = (float)loops.Sum("det_pq"),
                HasEntryOccupancy = true,
                EntryOccupancy = Occupancy("eq"),
                HasMidOccupancy = true,
                MidOccupancy = Occupancy("iq"),
                HasStopBarOccupancy = true,
                StopBarOccupancy = Occupancy("pq"),
                HasCv = alpha > 0,
                CvIn = connected[^1] - cvsIn,
                CvOut = connected[left] - cvsOut,
                CvQueueAtEnd = connected[^1] - connected[left],
            };
            (cvsIn, cvsOut) = (connected[^1], connected[left]);
            steps.Add(new Step(input, queue));
        }

        // The first minute only places the vehicles that were there already.
        return [.. steps.Skip(1)];
    }

    /// <summary>
    /// The day's longest unbroken run, with the observers' clock set to the loops' by the arrivals that both counted.
    /// </summary>
    private static Minute[] Join(Row[] day, Dictionary<DateTime, Row> loops)
    {
        var joins = from lag in Enumerable.Range(-MostLagMinutes, (2 * MostLagMinutes) + 1)
                    select day.Where(row => row.Cells.ContainsKey("man_tot_on_ramp")).DistinctBy(row => row.Time)
                        .Where(row => loops.ContainsKey(row.Time.AddMinutes(lag)))
                        .Select(row => new Minute(loops[row.Time.AddMinutes(lag)], row)).ToArray();
        var best = joins.Where(minutes => minutes.Length >= LeastMinutes).MinBy(Disagreement) ?? [];
        return best.Select((minute, i) => (minute, Run: minute.Loops.Time.AddMinutes(-i)))
            .GroupBy(pair => pair.Run, pair => pair.minute).MaxBy(run => run.Count())?.ToArray() ?? [];

        static double Disagreement(Minute[] minutes) => MathNet.Numerics.Statistics.Statistics.Variance(
            minutes.Select(minute => minute.Seen.Sum("man_eq") - minute.Loops.Sum("det_eq")));
    }

    private static List<Row> Read(string path)
    {
        if (!File.Exists(path))
        {
            throw new InputException($"There is no {path}. Give the folder data/ of byu-transpolab/ramp_meters.");
        }

        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        using var sheet = ExcelReaderFactory.CreateReader(File.OpenRead(path));
        sheet.Read();
        string[] headings = [.. Enumerable.Range(0, sheet.FieldCount).Select(sheet.GetString)];
        var rows = new List<Row>();
        while (sheet.Read())
        {
            if (sheet.GetValue(Array.IndexOf(headings, "start_time")) is DateTime start)
            {
                var time = start.Date.AddMinutes(Math.Round(start.TimeOfDay.TotalMinutes));
                var numbers = headings.Index().Where(column => sheet.GetValue(column.Index) is double);
                rows.Add(new Row(time, numbers.ToDictionary(column => column.Item, column => sheet.GetDouble(column.Index))));
            }
        }

        return rows;
    }

    private sealed record Minute(Row Loops, Row Seen);

    private sealed record Row(DateTime Time, Dictionary<string, double> Cells)
    {
        public double Sum(string lanes) => Enumerable.Range(1, 3).Sum(lane => Cells.GetValueOrDefault($"{lanes}_{lane}"));
    }
}
