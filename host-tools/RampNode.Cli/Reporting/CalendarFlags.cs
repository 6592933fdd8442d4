using System.CommandLine;
using System.Globalization;
using System.Text.RegularExpressions;
using RampNode.Cli.Shell;
using RampNode.Files;
using Calendar = RampNode.Monitor.Reporting.Calendar;

namespace RampNode.Cli.Reporting;

/// <summary>The flags that choose the time which a report covers.</summary>
internal sealed partial class CalendarFlags
{
    private const int DaysPerWeek = 7;

    private readonly Option<DateOnly?> _from = Date("--from", "The first day, as 2026-03-09 (default: the first with data).");
    private readonly Option<DateOnly?> _to = Date("--to", "The last day, which is included (default: the last with data).");

    private readonly Option<string> _hours =
        Flags.Text("--hours", "SPANS", "Only these times of day, such as 15-19 or 6:30-9,15-19.");

    private readonly Option<string> _days =
        Flags.Text("--days", "DAYS", "Only these days: weekdays, weekends, or names such as tue-thu or mon,fri.");

    private readonly Option<string> _zone = Flags.Text(
        "--time-zone", "ZONE", "The ramps' time zone, such as America/Denver or UTC (default: this computer's).");

    public CalendarFlags(Command command) => command.AddAll(_from, _to, _hours, _days, _zone);

    /// <summary>ISO 8601 alone, in which no day can be taken for a month.</summary>
    public static Option<DateOnly?> Date(string name, string description) => new(name)
    {
        HelpName = "DATE",
        Description = description,
        CustomParser = result =>
        {
            string text = result.Tokens[0].Value;
            if (DateOnly.TryParseExact(text, "yyyy-M-d", CultureInfo.InvariantCulture, DateTimeStyles.None, out var date)
                && date.Year is >= 1970 and <= 2100)
            {
                return date;
            }

            result.AddError($"{name} must be a date such as 2026-03-09, not {UserText.Quote(text)}.");
            return null;
        },
    };

    public Calendar Read(ParseResult arguments) => arguments.GetValue(_from) > arguments.GetValue(_to)
        ? throw new InputException("--from is later than --to.")
        : new Calendar(ZoneOf(arguments.GetValue(_zone)))
        {
            From = arguments.GetValue(_from),
            To = arguments.GetValue(_to),
            Slots = arguments.GetValue(_hours) is { } hours ? Mark(Calendar.SlotsPerDay, hours, SlotsOf) : null,
            Weekdays = arguments.GetValue(_days) is { } days ? Mark(DaysPerWeek, days, WeekdaysOf) : null,
        };

    private static TimeZoneInfo ZoneOf(string? id) => id is null ? TimeZoneInfo.Local
        : TimeZoneInfo.TryFindSystemTimeZoneById(id, out var zone) ? zone
        : throw new InputException($"There is no time zone {UserText.Quote(id)}. Give a name such as America/Denver or UTC.");

    /// <summary>Marks a list of spans on a ring, so that 22-2 passes midnight and fri-mon a weekend.</summary>
    private static bool[] Mark(int length, string spans, Func<string, (int First, int Last)> parse)
    {
        bool[] marks = new bool[length];

        // PowerShell can pass 6-9,15-19 as "6-9 15-19".
        foreach (var (first, last) in Separators().Split(spans.Trim()).Select(parse))
        {
            for (int step = 0; step <= (last - first + length) % length; step++)
            {
                marks[(first + step) % length] = true;
            }
        }

        return marks;
    }

    private static (int, int) SlotsOf(string span)
    {
        static int? SlotAt(string text) => Clock().Match(text) is { Success: true, Groups: [_, var hour, var minute] }
            ? ((60 * int.Parse(hour.Value, provider: null)) + int.Parse("0" + minute.Value, provider: null))
                / Calendar.SlotMinutes
            : null;

        return span.Split('-', StringSplitOptions.TrimEntries) is [var from, var to]
            && SlotAt(from) is < Calendar.SlotsPerDay and var first
            && SlotAt(to) is <= Calendar.SlotsPerDay and var end && end != first
            ? (first, end - 1)
            : throw new InputException(
                $"--hours must be spans on the quarter hour, such as 15-19 or 6:30-9,15-19, not {UserText.Quote(span)}.");
    }

    private static (int, int) WeekdaysOf(string span)
    {
        int DayOf(string name) => name.Length > 1 && Array.FindIndex(
            Enum.GetNames<DayOfWeek>(), day => day.StartsWith(name, StringComparison.OrdinalIgnoreCase)) is >= 0 and var found
            ? found
            : throw new InputException(
                $"--days must be weekdays, weekends, or names such as tue-thu or mon,fri, not {UserText.Quote(span)}.");

        return span.ToLowerInvariant().Split('-', 2, StringSplitOptions.TrimEntries) switch
        {
            ["weekdays" or "weekday"] => (DayOf("mon"), DayOf("fri")),
            ["weekends" or "weekend"] => (DayOf("sat"), DayOf("sun")),
            var names => (DayOf(names[0]), DayOf(names[^1])),
        };
    }

    [GeneratedRegex(@"\s*,\s*|(?<![-\s])\s+(?![-\s])")]
    private static partial Regex Separators();

    [GeneratedRegex("^([0-9]{1,2})(?::(00|15|30|45))?$")]
    private static partial Regex Clock();
}
