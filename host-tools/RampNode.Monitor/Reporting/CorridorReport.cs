using RampNode.Files;
using static System.FormattableString;

namespace RampNode.Monitor.Reporting;

/// <summary>Which ramps kept drivers waiting, over a span of days.</summary>
internal sealed class CorridorReport
{
    /// <summary>A longer time with no row of any ramp suggests a wrong clock, or a stray file.</summary>
    private const int MostEmptyDays = 60;

    private readonly SortedDictionary<DateOnly, double> _minutesByDay = [];
    private readonly SortedSet<int> _slots = [];

    public CorridorReport(RecordFiles files, ReportOptions options, DateTime utcNow, CancellationToken cancellation)
    {
        var (calendar, scan) = (options.Calendar, CorridorScan.Of(files, options, cancellation));
        Options = options;
        Ramps =
        [
            .. scan.Ramps
                .OrderByDescending(ramp => ramp.Whole.Tally.TrustedMinutes > 0)
                .ThenByDescending(ramp => ramp.Whole.Tally[Measure.MinutesOverEither] ?? 0)
                .ThenByDescending(ramp => ramp.Whole.Tally[Measure.DelayVehicleHours])
                .ThenBy(ramp => ramp.Site, StringComparer.Ordinal),
        ];
        if (Ramps.All(ramp => ramp.Days.Count == 0))
        {
            string At(long ms) => Invariant($"{calendar.TimeOf(ms):yyyy-MM-dd HH:mm}");
            throw new InputException(Ramps.Count == 0
                ? string.Join('\n', scan.Findings.Messages.Prepend("The files hold no cycles."))
                : "No cycle falls within the chosen dates, days and hours. "
                    + $"The files run from {At(scan.Span.StartMs)} to {At(scan.Span.EndMs)} in {calendar.Zone.Id}.");
        }

        var (startMs, endMs) = calendar.Around(scan.Span.StartMs, scan.Span.EndMs, utcNow);
        foreach (var part in calendar.Within(startMs, endMs))
        {
            var day = Calendar.DayOf(part.LocalMs);
            _minutesByDay[day] =
                _minutesByDay.GetValueOrDefault(day) + TimeSpan.FromMilliseconds(part.EndMs - part.StartMs).TotalMinutes;
            _slots.Add(Calendar.SlotOf(part.LocalMs));
        }

        var recorded = new SortedSet<DateOnly>(Ramps.SelectMany(ramp => ramp.Days.Keys));
        Settle(recorded);
        foreach (var ramp in Ramps)
        {
            ramp.Events.Finish(startMs, endMs);
        }

        Minutes = _minutesByDay.Values.Sum();
        if (options.CompareAt is { } date && !(recorded.Min < date && date <= recorded.Max))
        {
            throw new InputException(Invariant(
                $"--compare needs days before {date:O} and from then on. These run from {recorded.Min:O} to {recorded.Max:O}."));
        }

        Warnings = [.. scan.Findings.Messages, .. Ramps.SelectMany(WarningsOf), .. EmptySpans(recorded)];
    }

    public ReportOptions Options { get; }

    /// <summary>The worst comes first, and those with no trusted data last.</summary>
    public IReadOnlyList<RampReport> Ramps { get; }

    /// <summary>The time for which each ramp should have data.</summary>
    public double Minutes { get; }

    /// <summary>The same for each day, in order of date.</summary>
    public IReadOnlyDictionary<DateOnly, double> MinutesByDay => _minutesByDay;

    /// <summary>The quarter hours of the day that the report covers, in order.</summary>
    public IReadOnlyCollection<int> Slots => _slots;

    public IReadOnlyList<string> Warnings { get; }

    private static IEnumerable<string> WarningsOf(RampReport ramp)
    {
        if (ramp.Conflicts > 0)
        {
            yield return Invariant($"{UserText.Quote(ramp.Site)}: {ramp.Conflicts:N0} rows have the time of another row ")
                + "but other figures, and were left out. If they are of another ramp, give its file that ramp's name.";
        }

        if (ramp.Mistimed > 0)
        {
            yield return Invariant($"{UserText.Quote(ramp.Site)}: {ramp.Mistimed:N0} cycles overlap others, as the node's clock ")
                + "was wrong. They are counted, but perhaps under the wrong hour.";
        }
    }

    private static IEnumerable<string> EmptySpans(SortedSet<DateOnly> recorded) =>
        from pair in recorded.Zip(recorded.Skip(1))
        where pair.Second.DayNumber - pair.First.DayNumber > MostEmptyDays
        select Invariant($"No ramp has data between {pair.First:O} and {pair.Second:O}, and that time counts as missing. ")
            + "If a clock was wrong, or a file does not belong, give --from and --to.";

    /// <summary>
    /// A cycle that straddles midnight brings in no day of its own, and a log whose clock is an hour off the zone's loses none.
    /// </summary>
    private void Settle(SortedSet<DateOnly> recorded)
    {
        var slivers = _minutesByDay.Where(day => day.Value <= 60 && Options.Calendar switch
        {
            { From: null } when day.Key < recorded.Min => true,
            { To: null } => day.Key > recorded.Max,
            _ => false,
        });
        slivers.ToList().ForEach(day => _minutesByDay.Remove(day.Key));
        foreach (var day in recorded)
        {
            _minutesByDay.TryAdd(day, 0);
        }
    }
}
