using RampNode.Files;
using RampNode.Files.Tables;

namespace RampNode.Traffic.Logs;

internal static class VolumeCells
{
    /// <summary>A lane's volume. Loggers write a negative number for what they lack.</summary>
    /// <param name="isOptional">Any other text is reported, and not refused.</param>
    public static double? Volume(this TableCell cell, TableReader table, double max, bool isOptional = false)
    {
        if (cell.MayHaveThousands)
        {
            table.Report($"a volume in {UserText.Quote(cell.Heading)} is like 1,200, and was read with a decimal comma. "
                + "If that is a thousands separator, save the numbers without it.");
        }

        return isOptional ? cell.NumberOrReport(-max, max) : cell.Number(-max, max);
    }
}
