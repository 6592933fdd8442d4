using System.Globalization;
using RampNode.Core.Estimation;
using RampNode.Tests.Support;
using RampNode.Traffic.Logs;

namespace RampNode.Scorecard.Trials;

/// <summary>The SUMO logs in tests/data, read as <c>replay</c> reads them. They are scored, and never fitted to.</summary>
internal static class StoredLogs
{
    /// <summary>Three days on each of eight layouts.</summary>
    /// <param name="kind">"a00", "a05" or "lanes".</param>
    public static Trial[] Days(string kind) => [.. Index("days").AsParallel().AsOrdered().Select(ramp =>
    {
        string path = Repository.File($"tests/data/days/{ramp["ramp"]}-{kind}.csv.gz");
        var layout = LayoutOf(ramp);
        layout.BypassLane = kind == "lanes" && ramp["ramp"] == "bypass" ? layout.Lanes + 1 : 0;
        int lanes = layout.Lanes + (layout.BypassLane > 0 ? 1 : 0);
        var options = kind != "lanes" ? null : new LogOptions
        {
            EntryNames = Columns("entry", (int)Number(ramp["entry_lanes"])),
            MidNames = Columns("mid", lanes),
            StopBarNames = Columns("bar", lanes),
        };
        float alpha = kind == "a05" ? 0.05f : 0;
        return new Trial(ramp["ramp"], alpha, Number(ramp["capacity"]), layout, Read(path, options, IsMeteredHour));
    })];

    /// <summary>One afternoon on each of eight ramps.</summary>
    public static Trial[] Ramps(int percent) => [.. Index("ramps").Select(ramp => new Trial(
        ramp["ramp"],
        percent / 100f,
        Number(ramp["capacity"]),
        LayoutOf(ramp),
        Read(Repository.File(FormattableString.Invariant($"tests/data/ramps/{ramp["ramp"]}-a{percent:00}.csv")))))];

    /// <summary>Twelve logs with two stations and the paper's shares of CVs.</summary>
    public static Trial[] Traces() =>
        [.. from path in Directory.GetFiles(Repository.File("tests/data/traces"), "*-a??.csv").Order(StringComparer.Ordinal)
            let name = Path.GetFileNameWithoutExtension(path)
            let capacity = name.StartsWith("two-lane", StringComparison.Ordinal) ? 46 : 32
            select new Trial(name, Number(name[^2..]) / 100, capacity, new RampLayout(), Read(path))];

    public static Step[] Read(string path, LogOptions? options = null, Func<TimeSpan, bool>? isMetered = null)
    {
        using var log = RampLog.Open([path], options ?? new LogOptions());
        return [.. log.Rows().Select(row => new Step(row.Input, row.TrueQueue!.Value, row.TrueWait ?? float.NaN)
        {
            IsMetered = isMetered?.Invoke(row.Time.TimeOfDay) ?? true,
        })];
    }

    private static string[] Columns(string station, int lanes) =>
        [.. Enumerable.Range(1, lanes).Select(lane => $"{station}_vol_{lane}")];

    private static bool IsMeteredHour(TimeSpan end) => end.TotalHours is (> 6.25 and <= 9) or (> 15 and <= 18.5);

    private static float Number(string text) => float.Parse(text, CultureInfo.InvariantCulture);

    private static RampLayout LayoutOf(Dictionary<string, string> ramp) => new()
    {
        Lanes = (int)Number(ramp["lanes"]),
        LengthMetres = (int)Number(ramp["length_m"]),
        MidPosition = Number(ramp["mid_position"]),
    };

    private static List<Dictionary<string, string>> Index(string folder)
    {
        string[][] rows = [.. File.ReadLines(Repository.File($"tests/data/{folder}/ramps.csv")).Select(line => line.Split(','))];
        return [.. rows.Skip(1).Select(row => rows[0].Zip(row).ToDictionary())];
    }
}
