using RampNode.Core.Output;

namespace RampNode.Monitor.Reporting;

/// <summary>Turns one ramp's cycles, in order of time, into its report. No cycle is counted twice.</summary>
/// <param name="lengthMetres">
/// Zero if it is unknown. It serves for all rows, so that an upgrade to records that state it does not pass for less delay.
/// </param>
internal sealed class RampTally(string site, ReportOptions options, float lengthMetres)
{
    private readonly Calendar _calendar = options.Calendar;
    private readonly RampEvents _events = new(options.Calendar);
    private readonly Dictionary<DateOnly, DayTally> _days = [];
    private DayTally? _day;
    private Cycle _last;
    private int _statedLimit;
    private long _repeats;
    private long _conflicts;
    private long _mistimed;

    private double Capacity => _last.Capacity > 0 ? _last.Capacity : options.Capacity ?? 0;

    private int WaitLimit => options.WaitLimitSeconds ?? (_statedLimit > 0 ? _statedLimit : OutputSettings.DefaultMaxWaitSeconds);

    public void Add(in Cycle cycle)
    {
        if (!IsNew(cycle))
        {
            return;
        }

        // A record lacks the limit until the node's status has come, but one config has only one.
        _statedLimit = cycle.WaitLimitSeconds == 0 && cycle.Checksum == _last.Checksum ? _statedLimit : cycle.WaitLimitSeconds;
        _last = cycle;
        _events.Add(cycle);
        long localMs = _calendar.LocalMs(cycle);
        if (_calendar.Covers(localMs))
        {
            var date = Calendar.DayOf(localMs);
            _day = _day?.Date == date ? _day : _days.GetValueOrDefault(date) ?? (_days[date] = new DayTally(date));
            _day.Add(Calendar.SlotOf(localMs), cycle, Capacity, WaitLimit, lengthMetres);
        }
    }

    public RampReport Finish()
    {
        var days = _days.Values.OrderBy(day => day.Date).ToList();
        var whole = Figures.Of(days);
        return new RampReport(site, _events)
        {
            Whole = whole,
            Days = days.ToDictionary(day => day.Date, day => Figures.Of([day])),
            Slots = [.. Enumerable.Range(0, Calendar.SlotsPerDay).Select(slot => Tally.Of(days.Select(day => day.Slots[slot])))],
            Usual = options.CompareAt is not { } date ? [UsualDays.Of("median", days)] :
            [
                UsualDays.Of("before", days.Where(day => day.Date < date)),
                UsualDays.Of("after", days.Where(day => day.Date >= date)),
            ],
            Comparisons =
            [
                .. from measure in Comparison.Measures
                   where options.CompareAt is not null && whole.Tally[measure] is not null
                   select Comparison.Of(measure, days, options.CompareAt!.Value),
            ],
            Capacity = Capacity > 0 ? Math.Round(Capacity, 2) : null,
            WaitLimitSeconds = whole.Tally.LongestWait is null ? null : WaitLimit,
            LacksLength = lengthMetres == 0,
            Repeats = _repeats,
            Conflicts = _conflicts,
            Mistimed = _mistimed,
        };
    }

    /// <summary>One boot's cycles are told apart by number, since its clock may step back. Others go by their times.</summary>
    private bool IsNew(in Cycle cycle)
    {
        if (cycle.MiddleMs > _last.EndMs)
        {
            return true;
        }

        if (cycle.Run is not null && cycle.Run == _last.Run && cycle.Seq != _last.Seq)
        {
            _mistimed++;
            return true;
        }

        if (cycle.Vehicles.Equals(_last.Vehicles) && cycle.Queue == _last.Queue)
        {
            _repeats++;
        }
        else
        {
            _conflicts++;
        }

        return false;
    }
}
