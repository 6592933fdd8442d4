using System.Globalization;
using RampNode.Traffic.Calibration;
using RampNode.Traffic.Logs;
using static System.FormattableString;

namespace RampNode.Cli.Logs;

/// <summary>A calibration, for a person or as JSON.</summary>
/// <param name="update">Null when no site file was named.</param>
internal sealed class CalibrationReport(RampLog log, RampCalibration calibration, SiteCalibration? update)
{
    public List<string> Warnings { get; } =
    [
        .. log.Defects.Messages,
        .. log.Defects.FailedLoops,
        .. update is { HasRsu: false } ? update.Doubts : calibration.Warnings,
        .. update?.Warnings() ?? [],
    ];

    /// <param name="siteFile">The site file that was written, if any.</param>
    public object ToJson(string? siteFile) => new
    {
        calibration.Cycles,
        log.CycleSeconds,
        In = calibration.VehiclesIn,
        Out = calibration.VehiclesOut,
        calibration.Alpha,
        calibration.AlphaLow,
        calibration.AlphaHigh,
        calibration.Theta,
        calibration.Coverage,
        calibration.Balance,
        calibration.TypicalQueue,
        RobustBoundBefore = update?.Bounds?.Before,
        RobustBound = update?.Bounds?.After,
        Written = siteFile,
        Warnings,
    };

    public void Print(TextWriter writer, string? siteFile)
    {
        void Row(string name, double? value, string format, FormattableString meaning) => writer.WriteLine(value is null
            ? $"{name,-14} unknown"
            : $"{name,-14} {value.Value.ToString(format, CultureInfo.InvariantCulture),7}  {Invariant(meaning)}");

        writer.WriteLine(Invariant($"{calibration.Cycles:N0} cycles of {log.CycleSeconds} s: ")
            + Invariant($"{calibration.VehiclesIn:N0} vehicles in, {calibration.VehiclesOut:N0} out."));
        if (log.Defects.Summary is { } defects)
        {
            writer.WriteLine(defects);
        }

        writer.WriteLine();
        Row("loop balance", calibration.Balance, "0.000", $"vehicles counted in for each one counted out");
        if (calibration.Alpha is null && update is { HasRsu: false })
        {
            writer.WriteLine();
            writer.WriteLine("This site counts no connected vehicles, so the loop balance is all that there is to calibrate.");
        }
        else
        {
            var (low, high, coverage) = (calibration.AlphaLow, calibration.AlphaHigh, calibration.Coverage);
            Row("alpha", calibration.Alpha, "0.000", $"the connected share; 95% interval {low:0.000} to {high:0.000}");
            Row("theta", calibration.Theta, "0.000", $"{coverage:0.#%} of cycles have a share within this of alpha");
            Row("typical queue", calibration.TypicalQueue, "0.0", $"vehicles on the ramp, on average");
        }

        if (siteFile is not null)
        {
            writer.WriteLine();
            writer.WriteLine(update?.Changes.Alpha is null
                ? $"Wrote the loop balance to {siteFile}."
                : $"Wrote them to {siteFile}, with new gains.");
            writer.WriteLine("'rampnode push' or 'rampnode flash --config-only' sends the change to the node.");
        }
    }
}
