using System.Globalization;
using RampNode.Files;
using RampNode.Files.Tables;
using RampNode.Traffic.Logs.Events;

namespace RampNode.Traffic.Logs.Formats;

/// <summary>A signal or ramp controller's high-resolution event log, as ATSPM and its like export it.</summary>
internal sealed class ControllerEventFormat : EventFormat
{
    private const int MaxChannel = ushort.MaxValue;
    private const int UnixSecondDigits = 10;

    private static readonly TableColumn Time = TimeCell.ColumnNamed("timestamp", "time", "date time", "event time");
    private static readonly TableColumn Code = new("event code", "event id", "event type id", "event type", "event", "code");
    private static readonly TableColumn Parameter =
        new("event parameter", "event param", "parameter", "param", "channel", "event value", "value", "detector channel");

    public static TableLayout Layout { get; } = new(
        "an event log", [Time, Code, Parameter], [DeviceFilter.Column, TimeCell.DateColumn])
    {
        ColumnsOfBareRow = ColumnsOfBareRow,
    };

    public override string Name => Layout.Name;

    public override string Detector => "channel";

    public override TimeSpan LongestSilence => TimeSpan.FromMinutes(10);

    public override bool Holds(LogSample sample) => sample.Table == Layout;

    public override void Read(RereadableFile file, EventScan scan)
    {
        using var table = new TableReader(file, scan.Findings, Layout);
        var times = new TimeCell(table, Time, scan.Dates);
        var (code, parameter, device) = (table.Get(Code), table.Get(Parameter), table.Find(DeviceFilter.Column));
        var timeText = table.Get(Time);
        var channels = new Dictionary<long, Detector>();
        long rowsBefore = scan.Rows;
        while (table.Read())
        {
            if (!scan.Devices.IsChosen(device, table) || LogScan.Lacks(table, timeText) || LogScan.Lacks(table, code))
            {
                continue;
            }

            var time = scan.Place(times.Read(), scan.Order, table.Place);
            var kind = KindOf(code.Whole());
            kind = kind != EventKind.Other && LogScan.Lacks(table, parameter) ? EventKind.Other : kind;
            Detector? channel = null;
            if (kind != EventKind.Other && parameter.Whole() is var number && !channels.TryGetValue(number, out channel))
            {
                channels[number] = channel = number is >= 0 and <= MaxChannel
                    ? scan.Detectors.Find(number.ToString(CultureInfo.InvariantCulture))
                    : throw parameter.Error($"a channel from 0 to {MaxChannel}");
            }

            scan.Add(channel, kind, time, table.Place.Line);
        }

        if (scan.Rows > rowsBefore && times.LacksSeconds)
        {
            throw new InputException(
                $"{file.Name}: no time has seconds. A spreadsheet may have cut them off: use the original file.");
        }
    }

    // The Indiana enumerations, which ATSPM logs use.
    private static EventKind KindOf(long code) => code switch
    {
        81 => EventKind.Off,
        82 => EventKind.On,
        83 => EventKind.Restored,
        >= 84 and <= 88 => EventKind.Fault,
        _ => EventKind.Other,
    };

    private static TableColumn[]? ColumnsOfBareRow(string[] cells) =>
        cells.AsSpan().TrimEnd("") switch
        {
            [.., var code, var parameter] when !IsWhole(code) || !IsWhole(parameter) => null,
            [var time, var code, _] when IsTime(time, code) => [Time, Code, Parameter],
            [var time, _, var code, _] when IsTime(time, code) => [Time, DeviceFilter.Column, Code, Parameter],
            [_, var time, var code, _] when IsTime(time, code) => [DeviceFilter.Column, Time, Code, Parameter],
            _ => null,
        };

    /// <summary>Whole Unix seconds are too coarse for events. With two numbers, they are more likely a table of counts.</summary>
    private static bool IsTime(string text, string code) =>
        TimeCell.IsDateAndTime(text) || (TimeCell.IsUnixTime(text) && (text.Length > UnixSecondDigits || code is "81" or "82"));

    private static bool IsWhole(string cell) => cell.Length > 0 && cell.All(char.IsAsciiDigit);
}
