using System.Globalization;
using System.Text.RegularExpressions;
using RampNode.Files;
using RampNode.Files.Tables;
using RampNode.Traffic.Logs.Counts;

namespace RampNode.Traffic.Logs.Formats;

/// <summary>
/// Caltrans PeMS's 30 s station rows: the time, the station, and then each lane's flow, occupancy and speed. The flow is a count
/// and the occupancy a fraction. The files have no header, unless someone has added one.
/// </summary>
internal sealed partial class PemsFormat : CountFormat
{
    private const int MaxLanes = 8;

    /// <summary>This tells a station from the event code of a controller's log, which has no header either.</summary>
    private const int LeastStationDigits = 5;

    private static readonly TableColumn Time = new("timestamp", "sample timestamp", "sample time", "time");
    private static readonly TableColumn Station = new("station", "station id", "id", "vds");
    private static readonly TableColumn[][] Lanes = [.. Enumerable.Range(1, MaxLanes).Select(lane => (TableColumn[])
    [
        new($"flow_{lane}", $"lane {lane} flow", $"volume_{lane}"),
        new($"occupancy_{lane}", $"lane {lane} occupancy", $"lane {lane} occ", $"occ_{lane}"),
        new($"speed_{lane}", $"lane {lane} speed"),
    ])];

    private static readonly TableColumn[] Columns = [Time, Station, .. Lanes.SelectMany(lane => lane)];

    public static TableLayout Layout { get; } = new("PeMS station rows", Columns[..3], Columns[3..])
    {
        ColumnsOfBareRow = cells => IsRow(cells) ? Columns[..Math.Min(cells.Length, Columns.Length)] : null,
        IsSuggested = false,
        RowsMayBeShort = true,
    };

    public override string Name => "a PeMS file of 30 s station rows";

    /// <summary>Those begin with the time, the station, the district, the freeway and its direction.</summary>
    public static bool IsFiveMinuteFile(string start) => FiveMinuteRow().IsMatch(start);

    public override bool Holds(LogSample sample) => sample.Table == Layout;

    public override void Read(RereadableFile file, CountScan scan)
    {
        using var table = new TableReader(file, scan.Findings, Layout);
        var times = new TimeCell(table, Time, scan.Dates.OrElse(DateOrder.MonthFirst));
        var (row, station) = (new CountCells(table, times, StatusCells.Find(table, scan.Options)), table.Get(Station));
        var lanes = Lanes.Select(lane => (Flow: table.Find(lane[0]), Occupancy: table.Find(lane[1]))).ToArray();
        (scan.HasStationsOnly, scan.IsNorthAmerican, scan.HasStatus) = (true, true, scan.HasStatus || row.Status is not null);
        while (table.Read())
        {
            var name = StationOf(station.Text);
            for (int lane = 0; lane < MaxLanes; lane++)
            {
                if (lanes[lane] is ({ Text.IsEmpty: false } flow, var occupancy))
                {
                    scan.Take(scan.Detectors.Find($"{name}:{lane + 1}", name), row, flow, occupancy);
                }
            }
        }
    }

    /// <summary>A station is a whole number, which a spreadsheet may have written as 499.001 or 4.99001E+05.</summary>
    private static ReadOnlySpan<char> StationOf(ReadOnlySpan<char> cell) =>
        cell.Contains('E') && long.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out long number)
            ? number.ToString(CultureInfo.InvariantCulture)
            : DetectorName.Ungrouped(cell, isNumber: true);

    private static bool IsRow(string[] cells) =>
        cells is [var time, { Length: >= LeastStationDigits } station, _, var occupancy, _, ..]
        && StationOf(station).ToString().Replace(".0", "").All(char.IsAsciiDigit)
        && (cells.Length >= Columns.Length || occupancy is "" or "0" or "1" or ['.' or ',', ..] or ['0' or '1', '.' or ',', ..])
        && cells[4] is not ("N" or "S" or "E" or "W")
        && TimeCell.IsDateAndTime(time);

    [GeneratedRegex(@"^[0-9/]{8,10} [0-9:]{5,8},[0-9]{5,},[0-9]+,[0-9]+,[NSEW],")]
    private static partial Regex FiveMinuteRow();
}
