using RampNode.Monitor.Health;
using RampNode.Monitor.Reporting;
using RampNode.Reports;
using static System.FormattableString;
using static RampNode.Cli.Reporting.ReportWords;

namespace RampNode.Cli.Reporting;

/// <summary>A report as one page: the ranking, any comparison, when the ramps queue, and what happened to them.</summary>
internal sealed class ReportPage(ReportText text)
{
    private const int MostEvents = 100;
    private const int MostUsualDays = 100;
    private const int MostTicks = 12;
    private const int SlotsPerHour = Calendar.SlotsPerDay / 24;

    private static readonly string[] EventNames = ["Detector fault", "Outage", "Untrusted estimate", "Restart", "Config change"];

    private readonly CorridorReport _report = text.Report;
    private readonly HtmlPage _page = new(text.Title);

    public HtmlPage Build()
    {
        _page.Paragraph(text.Summary).StackingTable(ReportText.Headings, text.Ranking());
        if (text.Warnings.Count > 0)
        {
            _page.Verdict(false, "Read these warnings before you rely on the ranking.").Bullets(text.Warnings);
        }

        text.Comparison?.AddTo(_page);
        _page.Heading("When the ramps queue");
        AddTimesOfDay();
        AddDays();
        AddUsualDays();
        AddEvents();
        return _page.Heading("What the figures mean").Bullets(Definitions());
    }

    private static Cell Number(string value) => new(value) { IsNumber = true };

    /// <summary>An outage counts only the chosen days and hours.</summary>
    private static Cell Lasted(RampEvent one) => Number(one.Minutes > 0 ? Duration(one.Minutes) : "") with
    {
        Note = TimeSpan.FromMilliseconds(one.EndMs - one.StartMs).TotalMinutes > one.Minutes + 1 ? "of the chosen time" : null,
    };

    private void AddTimesOfDay()
    {
        int[] slots = [.. _report.Slots];
        int step = SlotsPerHour * (int)Math.Ceiling((double)slots.Length / SlotsPerHour / MostTicks);
        string[] ticks = new string[slots.Length];
        for (int i = 0, last = -step; i < slots.Length; i++)
        {
            bool isLabelled = i == 0 || slots[i] != slots[i - 1] + 1 || (slots[i] % SlotsPerHour == 0 && i - last >= step);
            (ticks[i], last) = isLabelled ? (Clock(slots[i]), i) : ("", last);
        }

        void Add(HeatStrips strips, Measure measure, double scale) => AddStrips(
            strips, measure, ramp => slots.Select(slot => scale * ramp.Slots.ElementAtOrDefault(slot)?.PerMinute(measure)));
        Add(new("The mean wait, by time of day", ticks, [30, 60, 120, 180, 240], " s"), Measure.WaitByMinutes, 1);
        Add(new("The mean queue as a share of the capacity", ticks, [15, 30, 50, 70, 90], "%"), Measure.FillByMinutes, 100);
    }

    /// <summary>Where the days are too many to draw, a column stands for several and shows the worst.</summary>
    private void AddDays()
    {
        int daysPerColumn = (int)Math.Ceiling((double)_report.MinutesByDay.Count / Calendar.SlotsPerDay);
        var columns = _report.MinutesByDay.Keys.Chunk(daysPerColumn).ToList();
        int step = (int)Math.Ceiling(columns.Count / 8.0);
        bool HasRoom(int column) => column % step == 0 && column + step <= columns.Count;
        string[] ticks = [.. columns.Select((days, i) => HasRoom(i) ? Invariant($"{days[0]:d MMM}") : "")];
        string title = "Minutes full or over the wait limit, "
            + (daysPerColumn == 1 ? "day by day" : $"on the worst of every {daysPerColumn} days");

        // A day that is mostly unknown must not look like a quiet one.
        double? ValueOf(RampReport ramp, DateOnly day) =>
            ramp.Days.GetValueOrDefault(day) is { } figures && figures.Tally[Measure.MinutesOverEither] is var minutes
            && (minutes >= 1 || figures.TrustedShare(_report.MinutesByDay[day]) >= 0.5) ? minutes : null;
        if (columns.Count > 1)
        {
            AddStrips(
                new HeatStrips(title, ticks, [1, 15, 30, 60, 120], " min") { Absence = "too little trusted data" },
                Measure.MinutesOverEither,
                ramp => columns.Select(days => days.Max(day => ValueOf(ramp, day))));
        }
    }

    private void AddStrips(HeatStrips strips, Measure measure, Func<RampReport, IEnumerable<double?>> values)
    {
        if (_report.Ramps.Any(ramp => ramp.Whole.Tally[measure] is not null))
        {
            _report.Ramps.ToList().ForEach(ramp => strips.Add(NameOf(ramp), values(ramp)));
            _page.Figure(strips);
        }
    }

    private void AddUsualDays()
    {
        var ramps = _report.Ramps.Where(ramp => ramp.Whole.Tally.TrustedMinutes > 0).ToList();
        _page.Heading("Each ramp's usual day").Paragraph(
            "The charts take the highest value in each quarter hour. A line is the median of the days, and its band holds eight "
            + $"days in ten.{(ramps.Count > MostUsualDays ? $" These are the worst {MostUsualDays} ramps." : "")}");
        foreach (var ramp in ramps.Take(MostUsualDays))
        {
            LineChart?[] charts =
            [
                UsualChart(ramp, days => days.Queue, "Queue (vehicles)", "full", Limits.FullShare * ramp.Capacity),
                UsualChart(ramp, days => days.Wait, "Wait (s)", "limit", ramp.WaitLimitSeconds),
            ];
            _page.Panel(NameOf(ramp), charts.OfType<LineChart>());
        }
    }

    private LineChart? UsualChart(RampReport ramp, Func<UsualDays, UsualDay?> choose, string axis, string label, double? limit)
    {
        var sides = ramp.Usual.Where(days => choose(days) is not null).Select(days => (days.Name, Day: choose(days)!)).ToList();
        if (sides.Count == 0)
        {
            return null;
        }

        var (first, end) = (_report.Slots.First() / SlotsPerHour, (_report.Slots.Last() / SlotsPerHour) + 1);
        double top = sides.SelectMany(side => side.Day.High).Append(limit ?? 1).Max();
        var time = new ChartAxis("")
        {
            Minimum = first,
            Maximum = end,
            TickStep = Math.Ceiling((end - first) / 6.0),
            TickLabel = hour => Invariant($"{hour:00}:00"),
        };
        var chart = new LineChart("", time, new ChartAxis(axis) { Minimum = 0, Maximum = 1.18 * top })
        {
            WidthPixels = 480,
            HeightPixels = sides.Count > 1 ? 230 : 200,
            Description = $"{axis} on a usual day",
            ShowsLegend = ramp.Usual.Count > 1,
            ShowPoints = _report.Slots.Count < 2 * SlotsPerHour,
            Levels = limit is { } level ? [(label, level)] : [],
        };
        double[] hours = [.. Enumerable.Range(0, Calendar.SlotsPerDay).Select(slot => (slot + 0.5) / SlotsPerHour)];
        sides.ForEach(side => chart.Band(side.Name, hours, side.Day.Low, side.Day.High).Line(side.Name, hours, side.Day.Median));
        return chart;
    }

    private void AddEvents()
    {
        var kinds = Enum.GetValues<EventKind>();
        var all = _report.Ramps.SelectMany(ramp => ramp.Events.Kept, (ramp, one) => (Ramp: ramp, Event: one)).ToList();
        long count = _report.Ramps.Sum(ramp => kinds.Sum(ramp.Events.CountOf));
        _page.Heading("Events");
        if (count == 0)
        {
            _page.Paragraph("The files show no detector fault, outage, restart or change of config.");
            return;
        }

        if (count > MostEvents)
        {
            _page.StackingTable(
                    ["Ramp", .. EventNames.Select(name => $"{name}s")],
                    _report.Ramps.Where(ramp => ramp.Events.Kept.Any()).Select(ramp => (Cell[])
                        [NameOf(ramp), .. kinds.Select(kind => Number(Amount(ramp.Events.CountOf(kind))))]))
                .Paragraph($"The list keeps {MostEvents} of these {Count(count, "event")}: changes of config, and the longest.");
        }

        var listed = all.OrderByDescending(pair => pair.Event.Weight).Take(MostEvents).OrderBy(pair => pair.Event.StartMs);
        _page.StackingTable(
            ["Ramp", "Event", "Began", "Lasted"],
            listed.Select(pair => (Cell[])
            [
                NameOf(pair.Ramp),
                new(EventNames[(int)pair.Event.Kind]) { Note = pair.Event.Detail },
                Invariant($"{_report.Options.Calendar.TimeOf(pair.Event.StartMs):ddd d MMM yyyy, HH:mm}"),
                Lasted(pair.Event),
            ]));
    }

    private IEnumerable<string> Definitions()
    {
        var limits = _report.Ramps.Where(ramp => ramp.WaitLimitSeconds is not null).ToLookup(ramp => ramp.WaitLimitSeconds);
        var lengthless = _report.Ramps.Where(ramp => ramp.LacksLength).ToList();
        yield return "The ramps are ranked by their minutes full or over the wait limit, and then by delay. "
            + $"A dash ({Unknown}) is a figure that the files do not give.";
        yield return "The queue and the wait are estimates, and count only while they were trusted. Missing or untrusted time "
            + "adds nothing to them, so a ramp with less trusted time may have done worse than it seems.";
        yield return "The wait is the time since the longest-waiting vehicle entered the ramp. The 95th percentile is taken over "
            + "the vehicles, so the empty night does not lower it."
            + string.Concat(limits.Select(at => $" The limit is {at.Key} s{(limits.Count > 1 ? $" at {Names(at)}" : "")}."));
        yield return $"A ramp is full when its queue is at least {Percent(Limits.FullShare)} of its capacity.";
        yield return $"Delay is the time spent on the ramp, less the drive along it at {DayTally.FreeKilometresPerHour} km/h."
            + (lengthless.Count > 0 ? $" It includes the drive at {Names(lengthless)}, whose files give no length." : "");
        yield return "Vehicles are the stop bar's count while its loops worked. Calling is the time for which the node asked "
            + "the meter to run faster, which includes the fallback call of an untrusted estimate.";
        if (_report.Ramps.Sum(ramp => ramp.Repeats) is > 0 and var repeats)
        {
            yield return $"{Count(repeats, "repeated row")} in the files counted only once.";
        }
    }
}
