using RampNode.Design;
using RampNode.Scorecard.HardCases;
using RampNode.Scorecard.Trials;
using RampNode.Traffic.Calibration;
using RampNode.Traffic.Replay;
using static RampNode.Scorecard.Tables.Table;

namespace RampNode.Scorecard.Tables;

/// <summary>The tables of the SUMO logs in tests/data.</summary>
internal static class LogTables
{
    private const int CyclesInDay = 2880;

    private static readonly Lazy<Trial[]> WithNoCvs = new(() => StoredLogs.Days("a00"));
    private static readonly Lazy<Outcome[]> ByLane = new(() => Outcome.Of(StoredLogs.Days("lanes")));

    public static Table Days()
    {
        var trials = WithNoCvs.Value;
        var none = Outcome.Of(trials);
        var withCvs = Outcome.Of(StoredLogs.Days("a05"));
        Outcome[] Day(int day) => [.. none.Select(outcome => outcome.Part((day * CyclesInDay)..((day + 1) * CyclesInDay)))];
        Outcome[] Sized(float factor) =>
            Outcome.Of(trials.Select(one => one with { Capacity = MathF.Round(factor * one.Capacity) }));
        Outcome[] vigos = [.. trials.Select(trial => trial.RunVigos())];
        Outcome[][] columns = [vigos, none, Day(0), Day(2), ByLane.Value, withCvs, Sized(0.8f), Sized(1.3f)];
        return new Table(
            "days",
            ["Layout", "Vigos", "No CVs", "Day 1", "Day 3", "By lane", "5% CVs", "Capacity × 0.8", "× 1.3",
                "In band: no CVs, 5%"],
            [
                .. trials.Select(string[] (trial, i) =>
                [
                    $"`{trial.Name}`",
                    .. columns.Select(column => Figure(column[i].Rmse)),
                    Bands(none[i].InBand, withCvs[i].InBand),
                ]),
                [
                    "**Geometric mean**",
                    .. columns.Select(column => $"**{Figure(Outcome.RmseOf(column))}**"),
                    Bands(none.Average(one => one.InBand), withCvs.Average(one => one.InBand)),
                ],
            ]);

        static string Bands(double one, double other) => $"{Percent(one)}, {Percent(other)}";
    }

    public static Table Waits()
    {
        static string[] Row(string name, Outcome all) =>
        [
            name,
            Whole(all.WaitRmse),
            Percent(all.Share(step => step.Wait > 240, estimate => estimate.Wait < 210)),
            Percent(all.Share(step => step.IsMetered && step.Wait < 180, estimate => estimate.Wait >= 210), "0.0"),
        ];

        return new Table(
            "waits",
            ["Counts", "Error (s)", "Waits over 240 s put under 210 s", "Waits under 180 s put at 210 s or more"],
            [Row("By lane", Outcome.Pool(ByLane.Value)), Row("By station", Outcome.Pool(Outcome.Of(WithNoCvs.Value)))]);
    }

    public static Table Ramps()
    {
        static string[] Row(string name, IEnumerable<Trial> trials)
        {
            var all = Outcome.Of(trials);
            double wait = Outcome.GeometricMean(all.Select(one => one.WaitRmse));
            return [name, Figure(Outcome.RmseOf(all)), Whole(wait), Percent(all.Average(one => one.InBand))];
        }

        var none = StoredLogs.Ramps(0);
        return new Table(
            "ramps",
            ["Sensors", "Queue", "Longest wait (s)", "In band"],
            [
                ["No CVs, by the Vigos filter", Figure(Outcome.RmseOf(none.Select(trial => trial.RunVigos()))), "", ""],
                Row("No CVs", none),
                .. new[] { 1, 5, 25 }.Select(percent => Row($"{percent}% CVs", StoredLogs.Ramps(percent))),
                Row("No CVs and no mid-ramp loops", none.Select(trial => trial.With(cycle => cycle.HasMid = false))),
                Row("No CVs and no occupancy", none.Select(trial => trial.With(
                    cycle => cycle.HasEntryOccupancy = cycle.HasMidOccupancy = cycle.HasStopBarOccupancy = false))),
            ]);
    }

    public static Table Traces() => new(
        "traces",
        ["Log", "`robust`", "`tuned`", "`matching`", "In band"],
        StoredLogs.Traces().Select(string[] (trace) =>
        {
            var calibration = RampCalibration.Of(trace.Steps.Select(step => step.Input));
            var settings = EstimatorSettings.Design(new P1Conditions(Math.Round(trace.Alpha, 2)), trace.Capacity, calibration);
            var scores = Scores.OfLog(settings, trace.Steps.Select(step => (step.Input, (double)step.Queue)));
            double[] errors = [scores.Robust.Rmse, scores.Tuned.Rmse, scores.Matching.Rmse];
            return [trace.Name, .. errors.Select(Figure), Percent(scores.Coverage)];
        }));
}
