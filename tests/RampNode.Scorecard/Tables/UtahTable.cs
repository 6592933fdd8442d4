using RampNode.Scorecard.Trials;
using static RampNode.Scorecard.Tables.Table;

namespace RampNode.Scorecard.Tables;

/// <summary>Real loops and observed queues. The minutes of all afternoons are pooled.</summary>
internal static class UtahTable
{
    /// <summary>Which vehicles are connected is drawn this many times.</summary>
    private const int Draws = 8;

    public static Outcome Cold(UtahStudy utah, IEnumerable<string> ramps, double alpha) => Outcome.Pool(Outcome.Of(
        from ramp in ramps
        from seed in Enumerable.Range(1, alpha > 0 ? Draws : 1)
        from trial in utah.Cold(ramp, alpha, seed)
        select trial));

    public static Table Of(UtahStudy utah)
    {
        return new Table(
            "utah",
            ["Ramp", "Mean queue", "Vigos", "In a row, no CVs", "Cold, no CVs", "1%", "5%", "25%", "In band, in a row"],
            [
                Row("Layton", "layton"),
                Row("Bangerter", "bangerter"),
                Row("University", "university"),
                Row("PG Blvd", "pgblvd"),
                Row("**The first two, which were fitted to**", UtahStudy.FittedRamps),
                Row("**The last two, which were not**", [.. UtahStudy.Ramps.Except(UtahStudy.FittedRamps)]),
                Row("**All four**", UtahStudy.Ramps),
            ]);

        string[] Row(string name, params string[] ramps)
        {
            var inARow = Outcome.Pool(Outcome.Of(ramps.Select(ramp => utah.InARow(ramp, 0, seed: 1))));
            return
            [
                name,
                Whole(inARow.Steps.Average(step => step.Queue)),
                Figure(Outcome.Pool(ramps.SelectMany(ramp => utah.Cold(ramp, 0, seed: 1)).Select(day => day.RunVigos())).Rmse),
                Figure(inARow.Rmse),
                .. new[] { 0, 0.01, 0.05, 0.25 }.Select(alpha => Figure(Cold(utah, ramps, alpha).Rmse)),
                Percent(inARow.InBand),
            ];
        }
    }
}
