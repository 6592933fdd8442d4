namespace RampNode.Files.Tables;

/// <summary>A date and time that a table spreads over several columns, such as year, month, day, hour and minute.</summary>
internal sealed class TimeParts
{
    /// <summary>A column with one of these names holds no more than the day, or only a part of the time.</summary>
    public static readonly string[] Names = ["date", "datum", "fecha", "day", "year", "hour"];

    public static readonly TableColumn Day = new("date", "datum", "fecha", "day");

    private static readonly TableColumn AnyPart = new(Names[0], Names[1..]);
    private static readonly TableColumn Year = new("year", "yr", "yyyy");
    private static readonly TableColumn Month = new("month", "mon");
    private static readonly TableColumn DayOfMonth = new("day", "day of month", "dd");
    private static readonly TableColumn Hour = new("hour", "hr", "hh");
    private static readonly TableColumn Minute = new("minute", "min", "mm");
    private static readonly TableColumn Second = new("second", "sec", "ss");

    /// <summary>Beside a column 'day', UTD19 gives the seconds since midnight under this name.</summary>
    private static readonly TableColumn Interval = new("interval");

    private readonly (TableCell Year, TableCell Month, TableCell Day)? _date;
    private readonly (TableCell? Cell, long UnitSeconds, long Most)[] _clock = [];

    /// <param name="heading">That of the column that was found for the time.</param>
    public TimeParts(TableReader table, string heading)
    {
        if ((table.Named(Year), table.Named(Month), table.Named(DayOfMonth)) is ({ } year, { } month, { } day))
        {
            _date = (year, month, day);
        }

        if (AnyPart.IsNamedBy(heading) && table.Named(Hour) is { } hour)
        {
            _clock = [(hour, TimeSpan.SecondsPerHour, 24), (table.Named(Minute), 60, 60), (table.Named(Second), 1, 60)];
        }
        else if (DayOfMonth.IsNamedBy(heading) && table.Named(Interval) is { } interval)
        {
            _clock = [(interval, 1, TimeSpan.SecondsPerDay)];
        }

        (HasClock, IsPartOfDate) = (_clock.Length > 0, Year.IsNamedBy(heading) || DayOfMonth.IsNamedBy(heading));
    }

    /// <summary>The column that was found for the time is the year's or the day's, so its numbers are no seconds.</summary>
    public bool IsPartOfDate { get; }

    /// <summary>The time of day is in columns of its own.</summary>
    public bool HasClock { get; }

    /// <summary>Midnight of the current row's year, month and day; null in a table that lacks one of them.</summary>
    public long? Midnight()
    {
        if (_date is not var (year, month, day))
        {
            return null;
        }

        return TimeText.TryParse($"{(year.Text.Length == 2 ? "20" : "")}{year.Text}-{month.Text}-{day.Text}", out var text)
            && text.HasDate && text.Date(default) is { } date
                ? date.Ticks
                : throw day.Error("a day of the row's month and year");
    }

    /// <summary>The current row's time of day. Any part may have a fraction, as in minute 1.5.</summary>
    public long Clock()
    {
        double seconds = 0;
        foreach (var (cell, unitSeconds, most) in _clock)
        {
            seconds += cell is null ? 0 : unitSeconds * (cell.Number(0, most) ?? throw cell.Error("a number"));
        }

        // A spreadsheet shows a third of a minute as 0.33.
        return _clock is [_, _, (null, _, _)]
            ? (long)Math.Round(seconds) * TimeSpan.TicksPerSecond
            : (long)Math.Round(seconds * TimeSpan.MillisecondsPerSecond) * TimeSpan.TicksPerMillisecond;
    }
}
