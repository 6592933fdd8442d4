using RampNode.Files;
using RampNode.Files.Tables;
using RampNode.Traffic.Logs.Counts;

namespace RampNode.Traffic.Logs.Formats;

/// <summary>A table with a row for each detector and interval, as Oregon's PORTAL and most databases give it.</summary>
internal sealed class DetectorRowsFormat : CountFormat
{
    private static readonly TableColumn Time = TimeCell.ColumnNamed(
        "time", "start time", "interval start", "bin start", "bin start time", "begin time", "timestamp", "date time", "end time",
        "interval end", "measurement start", "start", "begin", "end");

    private static readonly TableColumn Id = new(
        "detector", "detector id", "det id", "detector name", "detector number", "det", "loop id", "loop", "sensor id", "sensor",
        "zone id", "zone", "detector channel", "channel", "station id", "station", "id");

    private static readonly TableColumn Volume = new(
        "volume", "count", "vol", "vehicles", "vehicle count", "total volume", "total flow", "total", "flow", "volume vph",
        "volume veh/h", "volume veh/hr", "volume vplph", "flow vph", "flow veh/h", "flow veh/hr", "flow rate", "vph");

    private static readonly TableColumn Occupancy = new("occupancy", "occ", "occupancy pct", "occ pct", "avg occupancy");
    private static readonly TableColumn Station = new("station id", "station");
    private static readonly TableColumn Lane = new("lane", "lane number", "lane id", "lane no");

    public static TableLayout Layout { get; } = new(
        "a table by detector", [Time, Id, Volume], [Occupancy, Station, Lane, DeviceFilter.Column, TimeCell.DateColumn]);

    public override string Name => "a table with a row for each detector";

    public override bool Holds(LogSample sample) => sample.Table == Layout;

    public override void Read(RereadableFile file, CountScan scan)
    {
        using var table = new TableReader(file, scan.Findings, Layout);
        var row = new CountCells(table, new TimeCell(table, Time, scan.Dates), StatusCells.Find(table, scan.Options));
        var (time, id, volume, occupancy) = (table.Get(Time), table.Get(Id), table.Get(Volume), table.Find(Occupancy));
        var (station, lane) = (table.Find(Station), table.Find(Lane));

        // Channels are numbered afresh in each controller. Other ids are unique, and may lie at several locations.
        var device = table.Find(DeviceFilter.Column) is { } found
            && !found.Heading.Contains("location", StringComparison.OrdinalIgnoreCase)
            ? found
            : null;
        scan.TimesAreStarts = !Headings.IsEndTime(time.Heading);
        scan.HasStatus |= row.Status is not null;
        scan.VolumesAreFlows = Headings.IsFlowPerHour(volume.Heading) ? true : null;
        scan.HasStationsOnly = station?.Heading == id.Heading;
        while (table.Read())
        {
            if (!scan.Devices.IsChosen(device, table) || LogScan.Lacks(table, id) || LogScan.Lacks(table, time))
            {
                continue;
            }

            var name = DetectorName.Ungrouped(id.Text);
            var detector = lane is { Text.IsEmpty: false }
                ? scan.Detectors.Find($"{name}:{lane.Text}", name)
                : scan.Detectors.Find(name, station is null ? [] : DetectorName.Ungrouped(station.Text));
            scan.BareOccupancies.Add(occupancy is null || occupancy.StatesItsUnit(scan.Options) ? null : occupancy.AnyNumber());
            scan.Take(detector, row, volume, occupancy);
        }
    }
}
