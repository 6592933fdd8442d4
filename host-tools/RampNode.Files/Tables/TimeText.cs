using System.Runtime.CompilerServices;

namespace RampNode.Files.Tables;

/// <summary>
/// A date and time taken apart, before it is known whether 3/10 is in March or October. It is read by hand because
/// <see cref="DateTime.Parse(string)"/> guesses that order, consults the machine's time zone, and is too slow for a long log.
/// </summary>
internal struct TimeText
{
    private const int FractionDigits = 7;
    private const int MaxDigits = 8;
    private const int MaxRewrittenChars = 100;

    /// <summary>The length of 20260310133030.</summary>
    private const int CompactDigits = 14;

    private static readonly (string Name, int Hours)[] Zones =
    [
        ("Z", 0), ("UTC", 0), ("GMT", 0), ("BST", 1), ("CET", 1), ("CEST", 2), ("EET", 2), ("EEST", 3),
        ("JST", 9), ("KST", 9), ("AEST", 10), ("AEDT", 11), ("NZST", 12), ("NZDT", 13),
        ("EDT", -4), ("EST", -5), ("CDT", -5), ("CST", -6), ("MDT", -6), ("MST", -7), ("PDT", -7), ("PST", -8),
    ];

    private (int First, int Second, int Third) _date;
    private int _dateNumbers;
    private int _namedMonth;
    private bool _yearFirst;

    /// <summary>The time of day, less any offset from UTC.</summary>
    public long Ticks { get; private set; }

    public bool HasClock { get; private set; }

    /// <summary>Where the time of day begins in the text; 0 when there is none, or the text had to be rewritten.</summary>
    public int ClockStart { get; private set; }

    public bool HasZone { get; private set; }

    public bool HasSeconds { get; private set; }

    /// <summary>The date is written with points, as where the day comes first.</summary>
    public bool IsDotted { get; private set; }

    public readonly bool HasDate => _dateNumbers > 0;

    /// <summary>Day and month are both numbers, and come before the year.</summary>
    public readonly bool NeedsOrder => _dateNumbers == 3 && !_yearFirst;

    public static bool TryParse(ReadOnlySpan<char> text, out TimeText time)
    {
        if (TryParsePlain(text, out time))
        {
            return true;
        }

        bool isNumber = NumberText.TryParse(text, out _) && !IsCompact(text);
        bool isTime = !isNumber && text.Length <= MaxRewrittenChars
            && TryParsePlain(TimeSpelling.Rewrite(text.ToString()), out time);
        time.ClockStart = 0;
        return isTime;
    }

    /// <summary>The ticks of 13:30:30 or 13:30:30.25, as most rows have it; −1 for any other spelling.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static long PlainClock(ReadOnlySpan<char> text)
    {
        if (text is not [>= '0' and <= '2', >= '0' and <= '9', ':', >= '0' and <= '5', >= '0' and <= '9', ':', >= '0' and <= '5',
            >= '0' and <= '9', .. var rest])
        {
            return -1;
        }

        static int Two(char tens, char ones) => ((tens - '0') * 10) + (ones - '0');
        long seconds = (((Two(text[0], text[1]) * 60) + Two(text[3], text[4])) * 60) + Two(text[6], text[7]);
        long ticks = (seconds * TimeSpan.TicksPerSecond) + (rest.IsEmpty ? 0 : TakeFraction(ref rest));
        return rest.IsEmpty && ticks < TimeSpan.TicksPerDay ? ticks : -1;
    }

    /// <summary>Midnight of the date, or null when there is no such day.</summary>
    public readonly DateTime? Date(DateOrder order)
    {
        var (a, b, c) = _date;
        var (year, month, day) = _namedMonth > 0 ? (_yearFirst ? (a, _namedMonth, b) : (b, _namedMonth, a))
            : _yearFirst ? (a, b, c)
            : order == DateOrder.DayFirst ? (c, b, a)
            : (c, a, b);
        year += year < 100 ? 2000 : 0;
        return year is > 1800 and < 9000 && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month)
            ? new DateTime(year, month, day)
            : null;
    }

    /// <summary>20260310133030 is too large to be a Unix time. 202603101330 could be one only after 2033.</summary>
    private static bool IsCompact(ReadOnlySpan<char> text) =>
        (text.Length == CompactDigits || (text.Length == CompactDigits - 2 && text.StartsWith("20")))
        && !text.ContainsAnyExceptInRange('0', '9');

    private static bool TryParsePlain(ReadOnlySpan<char> text, out TimeText time)
    {
        time = default;
        int colon = text.IndexOf(':');
        int clock = colon < 0 ? text.Length : colon;
        while (colon >= 0 && clock > 0 && char.IsAsciiDigit(text[clock - 1]))
        {
            clock--;
        }

        (time.HasClock, time.ClockStart) = (colon >= 0, colon < 0 ? 0 : clock);
        return time.TryParseDate(text[..clock]) && (colon < 0 ? time.HasDate : time.TryParseClock(text[clock..]));
    }

    private static int TakeDigits(ref ReadOnlySpan<char> text, int maxDigits, out int value)
    {
        int digits = value = 0;
        for (; digits < maxDigits && digits < text.Length && char.IsAsciiDigit(text[digits]); digits++)
        {
            value = (value * 10) + (text[digits] - '0');
        }

        text = text[digits..];
        return digits;
    }

    private static bool Take(ref ReadOnlySpan<char> text, string word)
    {
        bool found = text.StartsWith(word, StringComparison.OrdinalIgnoreCase);
        text = found ? text[word.Length..].TrimStart() : text;
        return found;
    }

    private static bool Take(ref ReadOnlySpan<char> text, char mark)
    {
        bool found = text.StartsWith(mark);
        text = found ? text[1..] : text;
        return found;
    }

    private bool TryParseDate(ReadOnlySpan<char> text)
    {
        while (!text.IsEmpty)
        {
            if (TakeDigits(ref text, MaxDigits, out int number) is > 0 and int digits)
            {
                AddDateNumber(number, digits);
            }
            else if (text[0] is '-' or '/' or '.' or ',' or '_' || char.IsWhiteSpace(text[0]) || text is "T")
            {
                IsDotted |= text[0] == '.';
                text = text[1..];
            }
            else if (!TryTakeName(ref text))
            {
                return false;
            }
        }

        return (_dateNumbers, _namedMonth) is (0, 0) or (3, 0) or (2, > 0);
    }

    private void AddDateNumber(int number, int digits)
    {
        _yearFirst |= _dateNumbers == 0 && digits >= 4;
        (_date, _dateNumbers) = (digits, _dateNumbers) switch
        {
            (MaxDigits, 0) => ((number / 10000, number / 100 % 100, number % 100), 3),
            (_, 0) => (_date with { First = number }, 1),
            (_, 1) => (_date with { Second = number }, 2),
            _ => (_date with { Third = number }, _dateNumbers + 1),
        };
    }

    private bool TryTakeName(ref ReadOnlySpan<char> text)
    {
        int length = 0;
        while (length < text.Length && char.IsLetter(text[length]))
        {
            length++;
        }

        var word = text[..length];
        text = text[length..];
        return CalendarNames.IsWeekday(word) || (_namedMonth == 0 && (_namedMonth = CalendarNames.Month(word)) > 0);
    }

    private bool TryParseClock(ReadOnlySpan<char> text)
    {
        if (TakeDigits(ref text, 2, out int hour) == 0 || !Take(ref text, ':') || TakeDigits(ref text, 2, out int minute) == 0)
        {
            return false;
        }

        int second = 0;
        HasSeconds = Take(ref text, ':') && TakeDigits(ref text, 2, out second) > 0;
        long fraction = HasSeconds ? TakeFraction(ref text) : 0;
        text = text.TrimStart();
        if (!text.IsEmpty && hour is >= 1 and <= 12)
        {
            hour = Take(ref text, "AM") ? hour % 12 : Take(ref text, "PM") ? (hour % 12) + 12 : hour;
        }

        Ticks = new TimeSpan(hour, minute, second).Ticks + fraction;
        return minute < 60 && second <= 60 && Ticks <= TimeSpan.TicksPerDay && (text.IsEmpty || TryParseZone(text));
    }

    private static long TakeFraction(ref ReadOnlySpan<char> text)
    {
        if (text is not ['.' or ',', ..])
        {
            return 0;
        }

        text = text[1..];
        int digits = TakeDigits(ref text, FractionDigits, out int ticks);
        for (; digits < FractionDigits; digits++)
        {
            ticks *= 10;
        }

        text = text.TrimStart("0123456789");
        return ticks;
    }

    private bool TryParseZone(ReadOnlySpan<char> text)
    {
        for (int i = 0; i < Zones.Length && !HasZone; i++)
        {
            HasZone = Take(ref text, Zones[i].Name);
            Ticks -= HasZone ? Zones[i].Hours * TimeSpan.TicksPerHour : 0;
        }

        int sign = Take(ref text, '+') ? 1 : Take(ref text, '-') ? -1 : 0;
        if (sign != 0)
        {
            HasZone = TakeDigits(ref text, 2, out int hours) > 0 && hours <= 14;
            Take(ref text, ':');
            TakeDigits(ref text, 2, out int minutes);
            Ticks -= sign * new TimeSpan(hours, minutes, 0).Ticks;
        }

        // Java adds the zone's name: 12:00:00Z[UTC].
        return HasZone && text is [] or ['[', .., ']'];
    }
}
