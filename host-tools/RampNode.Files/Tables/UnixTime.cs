namespace RampNode.Files.Tables;

/// <summary>
/// Tells a Unix time's unit from its size. The years 1990 to 2100 span less than a factor of ten, so only one unit can fit.
/// </summary>
internal static class UnixTime
{
    private const double FirstSecond = 631_152_000;
    private const double LastSecond = 4_133_980_800;

    /// <summary>Seconds, tenths, hundredths, milliseconds, microseconds and nanoseconds.</summary>
    private static ReadOnlySpan<double> UnitsPerSecond => [1, 10, 100, 1e3, 1e6, 1e9];

    /// <summary>Null for a number that is in those years in no unit.</summary>
    public static double? Seconds(double number)
    {
        foreach (double perSecond in UnitsPerSecond)
        {
            if (number >= FirstSecond * perSecond && number < LastSecond * perSecond)
            {
                return number / perSecond;
            }
        }

        return null;
    }
}
