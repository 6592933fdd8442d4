using System.CommandLine;
using RampNode.Cli.Shell;
using RampNode.Rsu;

namespace RampNode.Cli.Rsu;

/// <summary>The flags that say how to read a table of positions.</summary>
internal sealed class ColumnOptions
{
    private static readonly Dictionary<string, double> TimeUnits =
        new() { ["s"] = 1, ["tenths"] = 0.1, ["ms"] = 1e-3, ["us"] = 1e-6, ["ns"] = 1e-9 };

    private readonly Option<string> _id = Column("--id-column", "that tells the vehicles apart");
    private readonly Option<string> _time = Column("--time-column", "of the time");
    private readonly Option<string> _latitude = Column("--latitude-column", "of the latitude");
    private readonly Option<string> _longitude = Column("--longitude-column", "of the longitude");
    private readonly Option<string> _speed = Column("--speed-column", "of the speed, if there is one");
    private readonly Option<string> _heading = Column("--heading-column", "of the heading, if there is one");

    private readonly Option<string> _speedUnit = Flags.Choice(
        "--speed-unit", "Tables: the unit of the speed (default: m/s, unless the heading names another).", "m/s", "km/h", "mph");

    private readonly Option<string> _timeUnit = Flags.Choice(
        "--time-unit",
        "Tables: the unit of times that are numbers (default: found from the heading or the rows).",
        [.. TimeUnits.Keys]);

    private readonly Option<string> _dates =
        Flags.Dates("Tables: how to read a date such as 3/10/2026 (default: found from the table).");

    public ColumnOptions(Command command) =>
        command.AddAll(_id, _time, _latitude, _longitude, _speed, _heading, _speedUnit, _timeUnit, _dates);

    public BsmColumns Read(ParseResult arguments) => new()
    {
        Id = arguments.GetValue(_id),
        Time = arguments.GetValue(_time),
        Latitude = arguments.GetValue(_latitude),
        Longitude = arguments.GetValue(_longitude),
        Speed = arguments.GetValue(_speed),
        Heading = arguments.GetValue(_heading),
        MetresPerSecond = arguments.GetValue(_speedUnit) switch
        {
            null => null,
            "km/h" => BsmColumns.KilometrePerHour,
            "mph" => BsmColumns.MilePerHour,
            _ => 1,
        },
        SecondsPerTime = arguments.GetValue(_timeUnit) is { } unit ? TimeUnits[unit] : null,
        Dates = arguments.GetDateOrder(_dates),
    };

    private static Option<string> Column(string name, string which) => Flags.Text(name, "NAME", $"Tables: the column {which}.");
}
