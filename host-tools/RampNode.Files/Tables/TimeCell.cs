using System.Runtime.CompilerServices;

namespace RampNode.Files.Tables;

/// <summary>
/// A column of times: dates in any common spelling, times of day, spreadsheet days, Unix times or elapsed seconds.
/// What one cell cannot tell is settled by looking ahead in the file. The machine's time zone plays no part.
/// </summary>
public sealed class TimeCell
{
    private const int LastYear = 2100;
    private const double FirstSpreadsheetDay = 30_000;
    private const double LastSpreadsheetDay = 80_000;

    private static readonly DateTime SpreadsheetEpoch = new(1899, 12, 30);

    private readonly TableReader _table;
    private readonly TableColumn _column;
    private readonly TableCell _cell;
    private readonly TableCell? _date;
    private readonly TableCell? _otherDate;
    private readonly TimeParts _parts;
    private readonly double _unitsPerSecond;
    private readonly DateReading _dates;
    private readonly char[] _dayText = new char[40];
    private int _dayLength;
    private long _dayTicks;
    private DateOrder? _order;
    private bool? _numbersAreDays;
    private bool? _hasZone;
    private DateTime _last;

    public TimeCell(TableReader table, TableColumn column, DateReading dates)
    {
        (_table, _column, _cell, _dates) = (table, column, table.Get(column), dates);
        _date = table.Find(DateColumn) is { } date && !date.IsSameColumnAs(_cell) ? date : null;
        _otherDate = table.Named(TimeParts.Day);
        _parts = new TimeParts(table, _cell.Heading);
        _unitsPerSecond = UserText.Key(_cell.Heading) switch
        {
            [.., 'm', 's'] => 1000,
            var key => key.EndsWith("tenths", StringComparison.Ordinal) ? 10 : 1,
        };
    }

    /// <summary>For a layout's optional columns: the date, where it stands apart from the time of day.</summary>
    public static TableColumn DateColumn { get; } = new("date");

    /// <summary>Every time so far was written with hours and minutes alone.</summary>
    public bool LacksSeconds { get; private set; } = true;

    /// <summary>Every time so far was a date alone.</summary>
    public bool LacksClock { get; private set; } = true;

    /// <summary>Whether the text is a date with a time of day.</summary>
    public static bool IsDateAndTime(string text) => TimeText.TryParse(text, out var time) && time.HasDate && time.HasClock;

    /// <summary>Whether the text is a Unix time of these decades, in seconds or in any usual part of one.</summary>
    public static bool IsUnixTime(string text) => NumberText.TryParse(text, out double number) && UnixTime.Seconds(number) > 0;

    /// <summary>A column for a row's time: under these names, or else under any that a time or a part of one often has.</summary>
    public static TableColumn ColumnNamed(string name, params string[] otherNames) => new(
        name,
        [
            .. otherNames, "time ms", "timestamp ms", "time tenths", "timestamp tenths", "uhrzeit", "zeit", "zeitstempel",
            "heure", "hora", .. TimeParts.Names,
        ]);

    /// <summary>
    /// The current row's time: UTC when it is written with a zone, and otherwise as it is written.
    /// A time with no date counts from <see cref="DateTime.MinValue"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public DateTime Read()
    {
        if (_parts.HasClock && FromParts() is { } joined)
        {
            return _last = joined;
        }

        var cell = _cell.Text;
        bool isSameDay = _dayLength > 0 && cell.StartsWith(_dayText.AsSpan(0, _dayLength));
        if (isSameDay && _hasZone is false && TimeText.PlainClock(cell[_dayLength..]) is >= 0 and long clock)
        {
            LacksSeconds = false;
            return _last = new DateTime(_dayTicks + clock);
        }

        return Read(cell, isSameDay);
    }

    private DateTime Read(ReadOnlySpan<char> cell, bool isSameDay)
    {
        if (!TryParse(isSameDay ? cell[_dayLength..] : cell, out var text)
            || (isSameDay ? text.HasDate : !text.HasClock && NumberText.TryParse(cell, out _)))
        {
            return FromNumber();
        }

        (LacksSeconds, LacksClock) = (LacksSeconds && !text.HasSeconds, LacksClock && !text.HasClock);
        if ((_hasZone ??= text.HasZone) != text.HasZone)
        {
            throw _cell.Error(text.HasZone ? "a time with no zone, like those above" : "a time with a zone, like those above");
        }

        long ticks = isSameDay ? _dayTicks + text.Ticks : text.HasDate ? BeginDay(text) + text.Ticks : OnItsDay(text.Ticks);
        return _last = new DateTime(ticks, text.HasZone ? DateTimeKind.Utc : DateTimeKind.Unspecified);
    }

    // Beside a date of its own, 13.30.30 is a time of day.
    private bool TryParse(ReadOnlySpan<char> cell, out TimeText text) => TimeText.TryParse(cell, out text)
        && (_otherDate is null || _otherDate.IsSameColumnAs(_cell) || text is not { IsDotted: true, HasClock: false }
            || TimeText.TryParse(cell.ToString().Replace('.', ':'), out text));

    /// <summary>Null if the date's own cell has a time of day, which the other columns then only repeat.</summary>
    private DateTime? FromParts()
    {
        if (TimeText.TryParse(_cell.Text, out var text) && text is { HasClock: true, Ticks: not 0 } or { HasZone: true })
        {
            return null;
        }

        long ticks = _parts.Clock();
        (LacksSeconds, LacksClock) = (LacksSeconds && ticks % TimeSpan.TicksPerMinute == 0, false);
        return new DateTime(DateColumn.IsNamedBy(_cell.Heading) ? MidnightOfDateCell(_cell) + ticks : OnItsDay(ticks));
    }

    // Thousands of rows in turn begin with the same date, so it is worked out once.
    private long BeginDay(in TimeText text)
    {
        // A date that is refused must not be remembered, or the next row would be given the day before it.
        _dayTicks = Midnight(text, _cell, _column);
        _dayLength = _cell.Text[..text.ClockStart].TryCopyTo(_dayText) ? text.ClockStart : 0;
        return _dayTicks;
    }

    private long MidnightOfDateCell(TableCell cell) =>
        TimeText.TryParse(cell.Text, out var text) && text.HasDate ? Midnight(text, cell, DateColumn)
        : NumberText.TryParse(cell.Text, out double days) && days is >= FirstSpreadsheetDay and <= LastSpreadsheetDay
            ? SpreadsheetEpoch.AddDays(Math.Floor(days)).Ticks
        : throw cell.Error("a date such as 2026-03-10");

    private long Midnight(in TimeText text, TableCell cell, TableColumn column)
    {
        var order = text.NeedsOrder ? _order ??= _dates.OrderFor(text, _table, column) : default;
        string reading = !text.NeedsOrder ? "" : order == DateOrder.DayFirst ? ", day first" : ", month first";
        var date = text.Date(order) ?? throw cell.Error($"a day of the calendar{reading}");
        return date.Year <= LastYear ? date.Ticks : throw cell.Error($"a date no later than the year {LastYear}");
    }

    private long OnItsDay(long ticksOfDay)
    {
        if (_date is { Text.IsEmpty: false })
        {
            return MidnightOfDateCell(_date) + ticksOfDay;
        }

        if (_parts.Midnight() is { } midnight)
        {
            return midnight + ticksOfDay;
        }

        // Under another name than 'date', the column may hold something else, such as the weekday.
        if (_otherDate is not null && TimeText.TryParse(_otherDate.Text, out var text) && text.HasDate)
        {
            return Midnight(text, _otherDate, TimeParts.Day) + ticksOfDay;
        }

        long ticks = _last.Date.Ticks + ((ticksOfDay + TimeSpan.TicksPerDay) % TimeSpan.TicksPerDay);
        bool passedMidnight = _last.Ticks - ticks > TimeSpan.TicksPerDay / 2;
        return passedMidnight ? ticks + TimeSpan.TicksPerDay : ticks;
    }

    private DateTime FromNumber()
    {
        if (!NumberText.TryParse(_cell.Text, out double number) || number < 0)
        {
            string advice = _cell.Text is [_, _, ':', _, _, '.' or ',', _]
                ? "A spreadsheet has cut the times to minutes and seconds: use the original file."
                : "";
            throw _cell.Error("a date and time such as 2026-03-10 13:30:30", advice);
        }

        double seconds = number / _unitsPerSecond;
        _numbersAreDays ??= _unitsPerSecond == 1 && AreDays(number);
        if (_numbersAreDays is false && _parts.IsPartOfDate)
        {
            throw _table.Error("the rows have a date but no time of day. Add a column 'time', or 'hour' and 'minute'.");
        }

        (LacksSeconds, LacksClock) = (false, false);
        return _last = _numbersAreDays is true ? FromDays(number)
            : seconds < UnixTime.LeastSeconds ? DateTime.MinValue.AddTicks(ToTicks(seconds * TimeSpan.MillisecondsPerSecond))
            : DateTime.UnixEpoch.AddTicks(ToTicks(UnixSeconds(number, seconds) * TimeSpan.MillisecondsPerSecond));
    }

    // A clock that was never set gives a time in seconds that is too early for any other unit.
    private double UnixSeconds(double number, double seconds) => UnixTime.Seconds(number) ?? (seconds < 1e9 ? seconds
        : throw _cell.Error(
            $"a time no later than the year {LastYear}", "As a Unix time, it fits neither seconds nor any usual part of one."));

    private static long ToTicks(double milliseconds) => (long)Math.Round(milliseconds) * TimeSpan.TicksPerMillisecond;

    private DateTime FromDays(double days) => days switch
    {
        <= 1 => new DateTime(OnItsDay(ToTicks(days * TimeSpan.MillisecondsPerDay))),
        >= FirstSpreadsheetDay and <= LastSpreadsheetDay =>
            SpreadsheetEpoch.AddTicks(ToTicks(days * TimeSpan.MillisecondsPerDay)),
        _ => throw _cell.Error("a spreadsheet's day number, like those above"),
    };

    // Seconds can have the same size as days, or as a part of one, but they do not move in steps below a hundredth.
    private bool AreDays(double first)
    {
        if (first is not (< 1 or (>= FirstSpreadsheetDay and <= LastSpreadsheetDay)))
        {
            return false;
        }

        using var ahead = TableReader.LookAhead(_table.File, _table.Layout);
        var cell = ahead.Get(_column);
        while (ahead.Read())
        {
            if (NumberText.TryParse(cell.Text, out double next) && next != first)
            {
                return Math.Abs(next - first) < 0.01;
            }
        }

        return first >= FirstSpreadsheetDay;
    }
}
