using System.Globalization;
using System.Text;
using System.Xml;
using ExcelDataReader;
using ExcelDataReader.Exceptions;
using RampNode.Files.Tables;

namespace RampNode.Files.Packing;

/// <summary>
/// Reads an Excel workbook's sheets as CSV text, with a line for each row, so that messages give the row's number.
/// </summary>
public static class Workbook
{
    /// <summary>The most that a workbook may unpack to.</summary>
    public const long MaxUnpackedBytes = 1L << 30;

    /// <summary>Everything but the sheets is held in memory: chiefly the cells' texts and styles.</summary>
    private const long MaxSharedBytes = 64L << 20;
    private const long MaxCells = 200_000_000;
    private const int MaxColumns = 1000;

    static Workbook() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    /// <summary>
    /// The sheets that hold anything, each with its name, or null if the file is no workbook. They are kept in a temporary file
    /// until <paramref name="file"/> is disposed of.
    /// </summary>
    public static IReadOnlyList<(string Sheet, RereadableFile File)>? Sheets(RereadableFile file) =>
        file.Start(1) is [0xD0 or (byte)'P'] && IsWorkbook(file) ? ReadSheets(file) : null;

    // Apart from the test above, so that a plain file loads none of the libraries for workbooks.
    private static IReadOnlyList<(string Sheet, RereadableFile File)> ReadSheets(RereadableFile file)
    {
        var kept = file.Own(TemporaryFile.Create());
        var sheets = new List<(string Name, long Start, long End)>();
        try
        {
            using var zip = file.Start(1) is [(byte)'P'] ? Archive.OpenZip(file) : null;
            if (zip is not null)
            {
                WorkbookLimits.Check(zip, file);
            }

            using var reader = ExcelReaderFactory.CreateReader(file.OpenSeekable());
            do
            {
                using var errors = new ErrorCells(zip, reader.Name);
                long start = kept.Position;
                if (WriteSheet(reader, errors, kept, file))
                {
                    sheets.Add((UserText.Printable(reader.Name), start, kept.Position));
                }
            }
            while (reader.NextResult());
        }
        catch (Exception error) when (error is ExcelReaderException or XmlException or InvalidDataException or FormatException
            or ArgumentException or OverflowException or IndexOutOfRangeException or NullReferenceException)
        {
            throw new InputException(
                $"{file.Name} cannot be read as an Excel workbook. Save it anew as .xlsx with no password, or as CSV.", error);
        }

        return sheets.Count == 0 ? throw new InputException($"{file.Name} is a workbook with nothing in it.") : [.. sheets.Select(
            sheet => (sheet.Name, new RereadableFile(
                file,
                sheets.Count > 1 ? $"{file.Name} [{sheet.Name}]" : file.Name,
                file.OwnName,
                () => new Slice(kept, sheet.Start, sheet.End))))];
    }

    private static bool IsWorkbook(RereadableFile file)
    {
        switch (file.Start(4))
        {
            case [0xD0, 0xCF, 0x11, 0xE0]:
                return true;
            case [(byte)'P', (byte)'K', 3, 4]:
                using (var zip = Archive.OpenZip(file))
                {
                    var parts = zip.Entries.Where(entry => entry.FullName.StartsWith("xl/", StringComparison.OrdinalIgnoreCase));
                    double bytes = zip.Entries.Sum(entry => (double)entry.Length);
                    return bytes > MaxUnpackedBytes ? throw TooLarge(file, MaxUnpackedBytes)
                        : parts.Any(part => part.Length > MaxSharedBytes && !part.FullName.Contains("/worksheets/"))
                            ? throw TooLarge(file, MaxSharedBytes)
                        : parts.Any(part => part.Name.Equals("workbook.xml", StringComparison.OrdinalIgnoreCase));
                }

            default:
                return false;
        }
    }

    private static InputException TooLarge(RereadableFile file, long maxBytes) =>
        new($"{file.Name} unpacks to more than the limit of {maxBytes >> 20} MiB. Save the sheet as CSV.");

    /// <summary>False if every cell is empty.</summary>
    private static bool WriteSheet(IExcelDataReader reader, ErrorCells errors, FileStream kept, RereadableFile file)
    {
        if ((long)reader.RowCount * reader.FieldCount > MaxCells)
        {
            throw new InputException($"{file.Name} has a sheet over the limit of {MaxCells} cells. Save it as CSV.");
        }

        using var text = new StreamWriter(kept, new UTF8Encoding(false), 1 << 16, leaveOpen: true);
        string[] cells = new string[Math.Min(reader.FieldCount, MaxColumns)];
        bool hasCells = false;
        for (int row = 1; reader.Read(); row++)
        {
            file.Cancellation.ThrowIfCancellationRequested();
            for (int column = 0; column < cells.Length; column++)
            {
                cells[column] = Text(reader, column);
            }

            errors.FillIn(row, cells);
            bool isEmpty = cells.All(string.IsNullOrEmpty);
            hasCells |= !isEmpty;
            text.WriteLine(isEmpty ? "" : string.Join(',', cells));
            if (kept.Position > MaxUnpackedBytes)
            {
                throw TooLarge(file, MaxUnpackedBytes);
            }
        }

        return hasCells;
    }

    private static string Text(IExcelDataReader reader, int column) => reader.GetValue(column) switch
    {
        null => "",
        // A share that was typed as text, in a column that shows per cent.
        string text when IsPercent(reader, column) && NumberText.TryParse(text.Trim(), out double share) && share <= 1 =>
            Percent(share),
        string text => $"\"{text.ReplaceLineEndings(" ").Replace("\"", "\"\"")}\"",

        // A time of day with no date is counted from Excel's day zero.
        DateTime time =>
            time.ToString(time.Year < 1901 ? "HH:mm:ss.FFF" : "yyyy-MM-dd HH:mm:ss.FFF", CultureInfo.InvariantCulture),
        TimeSpan span => span.TotalSeconds.ToString(CultureInfo.InvariantCulture),
        double share when IsPercent(reader, column) => Percent(share),
        var other => Convert.ToString(other, CultureInfo.InvariantCulture) ?? "",
    };

    private static bool IsPercent(IExcelDataReader reader, int column) =>
        reader.GetNumberFormatString(column)?.EndsWith('%') is true;

    private static string Percent(double share) => (share * 100).ToString("G15", CultureInfo.InvariantCulture) + "%";

    private sealed class Slice(FileStream file, long start, long end) : ForwardStream
    {
        private long _position = start;

        public override int Read(Span<byte> buffer)
        {
            int count =
                RandomAccess.Read(file.SafeFileHandle, buffer[..(int)Math.Min(buffer.Length, end - _position)], _position);
            _position += count;
            return count;
        }
    }
}
