using RampNode.Files;
using RampNode.Files.Tables;

namespace RampNode.Rsu.Reading.Tables;

/// <summary>The cells of a table of positions, and the message that they hold in its current row.</summary>
internal sealed class PositionRows
{
    private const double Any = 1e19;

    /// <summary>A position with more than this is in J2735's integers, and so are the speed and heading beside it.</summary>
    private const double MostDegrees = 1e5;

    public required TableReader Table { get; init; }

    public required TableCell Id { get; init; }

    public required TableCell Latitude { get; init; }

    public required TableCell Longitude { get; init; }

    public required TableCell? Time { get; init; }

    public required TableCell? SecMark { get; init; }

    public required TableCell? Speed { get; init; }

    public required TableCell? Heading { get; init; }

    /// <summary>What a speed of 1 is.</summary>
    public required double MetresPerSecond { get; init; }

    /// <summary>A speed has been read in that unit.</summary>
    public bool HasUsedSpeedUnit { get; private set; }

    public Bsm Message()
    {
        RefuseThousandsSeparators();
        var (id, north, east) = (Bsm.HashId(Id.Text), Number(Latitude), Number(Longitude));
        if (Math.Max(Math.Abs(north), Math.Abs(east)) > MostDegrees)
        {
            return Bsm.Raw(id, Number(SecMark), north, east, Number(Speed), Number(Heading));
        }

        HasUsedSpeedUnit |= Speed is not null;
        return Bsm.Scaled(id, Number(SecMark), north, east, Number(Speed) * MetresPerSecond, Number(Heading));
    }

    private static double Number(TableCell? cell) => cell?.NumberOrReport(-Any, Any) ?? double.NaN;

    /// <summary>A spreadsheet makes 44.909.852 of 44.909852, and where the decimal mark stood is then lost.</summary>
    private static bool HasSeveralMarks(TableCell position) =>
        position.Text is [_, .., '.' or ',', _, _, _] && position.Text[..^4].ContainsAny('.', ',');

    /// <summary>As 5,000 beside a latitude of 44.9.</summary>
    private bool HasOtherMark(TableCell? cell) =>
        cell is { Text: [>= '1' and <= '9', .., '.' or ',', _, _, _] and { Length: <= 7 } text }
        && Latitude.Text.Contains(text[^4] == ',' ? '.' : ',');

    private void RefuseThousandsSeparators()
    {
        foreach (var cell in (ReadOnlySpan<TableCell?>)[Latitude, Longitude, Time, SecMark])
        {
            if (cell == Latitude || cell == Longitude ? HasSeveralMarks(cell) : HasOtherMark(cell))
            {
                throw Table.Error($"{UserText.Quote(cell!.Heading)} has a thousands separator, which cannot be told from a "
                    + "decimal mark. Save the table with plain numbers, or use the file that it was made from.");
            }
        }
    }
}
