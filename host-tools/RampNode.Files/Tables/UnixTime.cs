namespace RampNode.Files.Tables;

/// <summary>
/// Tells a Unix time's unit from its size. The years 1990 to 2100 span less than a factor of ten, so only one unit can fit.
/// </summary>
internal static class UnixTime
{
    /// <summary>Fewer seconds than this have elapsed since the start of a log, and not since 1970.</summary>
    public const double LeastSeconds = 1e8;

    private const double FirstSecond = 631_152_000;
    private const double LastSecond = 4_133_980_800;

    /// <summary>Seconds, tenths, hundredths, milliseconds, microseconds and nanoseconds.</summary>
    private static ReadOnlySpan<double> Units => [1, 10, 100, 1e3, 1e6, 1e9];

    /// <summary>Null for a number that is in those years in no unit.</summary>
    public static double? Seconds(double number) => number / UnitsPerSecond(number);

    /// <inheritdoc cref="Seconds"/>
    public static double? UnitsPerSecond(double number)
    {
        foreach (double perSecond in Units)
        {
            if (number >= FirstSecond * perSecond && number < LastSecond * perSecond)
            {
                return perSecond;
            }
        }

        return null;
    }
}
