using RampNode.Files.Tables;

namespace RampNode.Rsu;

/// <summary>How to read a table of positions. A column that is null is found by its usual headings.</summary>
public sealed record BsmColumns
{
    public const double KilometrePerHour = 1 / 3.6;
    public const double MilePerHour = 0.44704;

    public string? Id { get; init; }

    public string? Time { get; init; }

    public string? Latitude { get; init; }

    public string? Longitude { get; init; }

    public string? Speed { get; init; }

    public string? Heading { get; init; }

    /// <summary>What a speed of 1 in the table is. Null for the unit that its heading names, or else metres a second.</summary>
    public double? MetresPerSecond { get; init; }

    /// <summary>What a time of 1 is, where the times are numbers. Null to find it from the heading or the rows.</summary>
    public double? SecondsPerTime { get; init; }

    /// <summary>Null to find the order of day and month from the dates.</summary>
    public DateOrder? Dates { get; init; }

    /// <summary>What the command line calls each setting that is given.</summary>
    internal IEnumerable<string> Flags => new (string Flag, object? Value)[]
    {
        ("--id-column", Id), ("--time-column", Time), ("--latitude-column", Latitude), ("--longitude-column", Longitude),
        ("--speed-column", Speed), ("--heading-column", Heading), ("--speed-unit", MetresPerSecond),
        ("--time-unit", SecondsPerTime), ("--dates", Dates),
    }.Where(setting => setting.Value is not null).Select(setting => setting.Flag);
}
