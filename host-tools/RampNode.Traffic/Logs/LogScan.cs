using RampNode.Files;
using RampNode.Files.Tables;

namespace RampNode.Traffic.Logs;

/// <summary>What a format needs during the one pass over the files of a log that has many detectors.</summary>
internal abstract class LogScan(LogOptions options, DateReading dates, Findings findings, CancellationToken cancellation)
{
    private DateTimeKind? _timeKind;

    public DateReading Dates => dates;

    public Findings Findings => findings;

    public DetectorDirectory Detectors { get; } = new(options);

    public DeviceFilter Devices { get; } = new(options.Device);

    /// <summary>The place of the file being read, among those of the log.</summary>
    public int File { get; set; }

    /// <summary>The format is used only where the clocks change on North America's dates.</summary>
    public bool IsNorthAmerican { get; set; }

    public long Rows { get; private set; }

    public DateTimeKind TimeKind => _timeKind ?? DateTimeKind.Unspecified;

    /// <summary>A time as written, in a form that sorts through the end of daylight saving.</summary>
    /// <param name="order">Null for a format whose times cannot go back.</param>
    public WallTime Place(DateTime time, RowOrder? order, FilePlace place) => (_timeKind ??= time.Kind) != time.Kind
        ? throw InputException.At(
            place.File, place.Line, "some times have a zone and others have none. Export all of them in one way.")
        : order?.Place(time, findings, place) ?? new WallTime(time, isSecondPass: false);

    /// <summary>Whether a cell that every row needs is empty, which costs only that row and is reported.</summary>
    public static bool Lacks(TableReader table, TableCell cell)
    {
        if (cell.IsEmpty)
        {
            table.Report($"the row has no {UserText.Quote(cell.Heading)}, and was left out.");
        }

        return cell.IsEmpty;
    }

    protected void CountRow()
    {
        cancellation.ThrowIfCancellationRequested();
        Rows++;
    }
}
