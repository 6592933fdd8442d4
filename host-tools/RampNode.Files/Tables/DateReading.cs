namespace RampNode.Files.Tables;

/// <summary>
/// Settles whether the day or the month comes first, once for all the files of a log: one day's file seldom tells by itself.
/// </summary>
/// <param name="given">Null to find the order from the dates.</param>
public sealed class DateReading(IReadOnlyList<RereadableFile> files, DateOrder? given)
{
    private readonly DateOrder? _given = given;
    private DateOrder? _order = given;
    private bool _isGuess;

    /// <summary>A date has been read whose day and month are both numbers before the year.</summary>
    public bool WasNeeded { get; private set; }

    /// <summary>For a format that has an order of its own: that, unless the user gave one.</summary>
    public DateReading OrElse(DateOrder order) => _given is null ? new(files, order) : this;

    /// <summary>The order for a date of this table's column. A guess that matters is reported at the current row.</summary>
    internal DateOrder OrderFor(in TimeText date, TableReader table, TableColumn column)
    {
        WasNeeded = true;
        if (_order is not { } order)
        {
            var found = Find(Dates(table.Layout, column));
            _order = order = found ?? (date.IsDotted ? DateOrder.DayFirst : DateOrder.MonthFirst);
            _isGuess = found is null;
        }

        if (_isGuess && date.Date(DateOrder.DayFirst) != date.Date(DateOrder.MonthFirst))
        {
            table.Report(order == DateOrder.DayFirst
                ? "the dates can be read two ways, and were read day first. Otherwise give --dates month-first."
                : "the dates can be read two ways, and were read month first. Otherwise give --dates day-first.");
        }

        return order;
    }

    // A date that exists in one order only is proof. Failing that, one that follows the date before in one order only will do.
    private static DateOrder? Find(IEnumerable<TimeText> dates)
    {
        var day = TimeSpan.FromDays(1);
        (DateTime? ByMonth, DateTime? ByDay) last = default;
        DateOrder? likely = null;
        foreach (var date in dates)
        {
            var (byMonth, byDay) = (date.Date(DateOrder.MonthFirst), date.Date(DateOrder.DayFirst));
            if (byMonth.HasValue != byDay.HasValue)
            {
                return byMonth.HasValue ? DateOrder.MonthFirst : DateOrder.DayFirst;
            }

            likely ??= byMonth - last.ByMonth == day ? DateOrder.MonthFirst
                : byDay - last.ByDay == day ? DateOrder.DayFirst
                : null;
            last = (byMonth, byDay);
        }

        return likely;
    }

    private IEnumerable<TimeText> Dates(TableLayout layout, TableColumn column)
    {
        foreach (var file in files)
        {
            using var table = TableReader.LookAhead(file, layout);
            var cell = table.Find(column) ?? table.Named(column);
            while (cell is not null && table.Read())
            {
                if (TimeText.TryParse(cell.Text, out var date) && date.NeedsOrder)
                {
                    yield return date;
                }
            }
        }
    }
}
