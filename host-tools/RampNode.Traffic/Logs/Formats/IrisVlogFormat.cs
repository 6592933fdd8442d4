using System.Globalization;
using System.Text.RegularExpressions;
using RampNode.Files;
using RampNode.Traffic.Logs.Events;

namespace RampNode.Traffic.Logs.Formats;

/// <summary>
/// IRIS's .vlog: a line for each vehicle at one detector, with its duration and its headway in ms, arrival to arrival. The time
/// at which it left is written only now and then, so the other times follow from the headways. A lone * marks lost data.
/// </summary>
internal sealed partial class IrisVlogFormat : EventFormat
{
    private const int MaxLineChars = 1000;
    private const int MaxHeadwayMs = 3_600_000;

    public override string Name => "an IRIS vehicle log";

    public override string Detector => "detector";

    public override TimeSpan LongestSilence => TimeSpan.FromMilliseconds(MaxHeadwayMs);

    public override bool Holds(LogSample sample) => sample.FileName.EndsWith(".vlog", StringComparison.Ordinal)
        || (sample.Start.Contains('?') && FirstLines().IsMatch(sample.Start));

    public override RampLog Open(IReadOnlyList<RereadableFile> files, LogOptions options, CancellationToken cancellation) =>
        DetectorFile.OpenNamed(files, options, (named, how) => base.Open(named, how, cancellation));

    public override void Read(RereadableFile file, EventScan scan)
    {
        using var lines = new LineReader(file.Open(), file.Name, MaxLineChars);
        var (vehicles, padding) = (new VlogTimes(scan, file), new Padding());
        scan.IsNorthAmerican = true;
        while (lines.TryRead(out var line))
        {
            padding.Add(line, file.Name, lines.LineNumber);
            var text = line.Trim().TrimEnd(",;\t ");
            if (text is "*")
            {
                vehicles.Interrupt(lines.LineNumber);
            }
            else if (!line.IsWhiteSpace() && text is not ['#', ..])
            {
                padding.AddData();
                vehicles.Add(Parse(text.ToString(), lines.LineNumber) ?? throw InputException.At(
                    file.Name,
                    lines.LineNumber,
                    "a line must be a duration, a headway and perhaps a time, "
                    + $"as in 380,8515,22:00:05, not {UserText.Quote(text)}."));
            }
        }

        vehicles.End();
    }

    private static VlogVehicle? Parse(string text, long line)
    {
        static int? Whole(Group digits) =>
            int.TryParse(digits.ValueSpan, CultureInfo.InvariantCulture, out int ms) && ms is > 0 and <= MaxHeadwayMs ? ms : null;
        return Vehicle().Match(text) is { Success: true, Groups: var cells }
            ? new VlogVehicle(
                Whole(cells["duration"]),
                Whole(cells["headway"]),
                TimeSpan.TryParse(cells["time"].ValueSpan, CultureInfo.InvariantCulture, out var left)
                    ? (long)left.TotalMilliseconds
                    : null,
                line)
            : null;
    }

    [GeneratedRegex(@"^(?<duration>[0-9]+|\??)([,;\t] *(?<headway>[0-9]+|\??)"
        + @"([,;\t] *(?<time>([01]?[0-9]|2[0-3]):[0-5][0-9]:[0-5][0-9])?([,;\t] *[0-9.?]*){0,2})?)?$")]
    private static partial Regex Vehicle();

    [GeneratedRegex(@"^(\*\s+)?([0-9]+|\?),\?,[0-9]{2}:[0-9]{2}:[0-9]{2}")]
    private static partial Regex FirstLines();
}
