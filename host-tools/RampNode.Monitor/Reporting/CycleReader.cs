using System.Globalization;
using System.Text.RegularExpressions;
using RampNode.Core.Messages;
using RampNode.Core.Output;
using RampNode.Files;
using RampNode.Files.Tables;
using RampNode.Monitor.Health;
using RampNode.Monitor.Recording;

namespace RampNode.Monitor.Reporting;

/// <summary>Reads the cycles of one file: a record of any version, or what <c>replay --out</c> of any release wrote.</summary>
internal sealed partial class CycleReader : IDisposable
{
    private const int RowsToSample = 200;
    private const int UsualCycleMs = 30_000;
    private const int FirstYear = 1970;
    private const double MaxFigure = 1e6;

    private static readonly Dictionary<string, TableColumn> Columns =
        ("time,out,node_queue,flags,queue,site,run,seq,gap,cycle_s,wait,call_reason,node_matching,node_matching_sd,trusted,"
        + "loop_failed,failed_station,checksum,capacity,length,max_wait_s,version")
        .Split(',').ToDictionary(name => name, name => new TableColumn(name));

    private static readonly TableLayout Record = LayoutOf("a record of the monitor", "time", "node_queue", "flags", "out");
    private static readonly TableLayout Replay = LayoutOf("the output of 'replay --out'", "time", "queue", "out");

    private readonly TableReader _table;
    private readonly TimeCell _time;
    private readonly LogClock _clock;
    private readonly TableCell _queue, _out;
    private readonly TableCell? _flags, _site, _run, _seq, _gap, _seconds, _wait, _call, _matching, _matchingSd, _trusted;
    private readonly TableCell? _loopFailed, _failedStation, _checksum, _capacity, _length, _waitLimit, _version;
    private readonly Lazy<int> _sampledCycleMs;
    private readonly string _clockFinding;
    private bool _isUnusable;

    /// <exception cref="InputException">The file is of another kind.</exception>
    public CycleReader(RereadableFile file, string site, TimeZoneInfo zone, DateReading dates, Findings findings)
    {
        _table = new TableReader(file, findings, Record, Replay);
        TableCell? Cell(string name) => _table.Find(Columns[name]);
        (Site, _time, _clock) = (site, new TimeCell(_table, Columns["time"], dates), new LogClock(zone));
        (_queue, _out, _flags, _site) = (Cell("node_queue") ?? Cell("queue")!, Cell("out")!, Cell("flags"), Cell("site"));
        (_run, _seq, _gap, _seconds, _wait) = (Cell("run"), Cell("seq"), Cell("gap"), Cell("cycle_s"), Cell("wait"));
        (_call, _matching, _matchingSd) = (Cell("call_reason"), Cell("node_matching"), Cell("node_matching_sd"));
        (_trusted, _loopFailed, _failedStation) = (Cell("trusted"), Cell("loop_failed"), Cell("failed_station"));
        (_checksum, _capacity, _length) = (Cell("checksum"), Cell("capacity"), Cell("length"));
        (_waitLimit, _version) = (Cell("max_wait_s"), Cell("version"));
        _sampledCycleMs = new(() => SampleCycleMs(file, dates));
        _clockFinding = $"the log's clock and that of {zone.Id} do not change on the same day. Give the log's own --time-zone.";
    }

    /// <summary>The ramp of the last row. It is the same instance for as long as the ramp stays the same.</summary>
    public string Site { get; private set; }

    /// <summary>The ramp's length as the last row states it, or zero.</summary>
    public float LengthMetres { get; private set; }

    public long Line => _table.Place.Line;

    /// <summary>
    /// False at the end of the file. One bad row among a year's must not stop the report, so it is reported and passed over.
    /// </summary>
    public bool TryRead(out Cycle cycle)
    {
        for (long badLine = -1; ; badLine = Line)
        {
            cycle = default;
            try
            {
                if (!_table.Read())
                {
                    return false;
                }

                cycle = ReadRow();
                return true;
            }
            catch (InputException) when (Line == badLine)
            {
                _table.Report("the file is damaged here, and the rest of it counts as missing.");
                return false;
            }
            catch (InputException error) when (!_isUnusable)
            {
                string cause = Demand().Match(error.Message) is { Success: true } demand ? demand.Value : "it cannot be read";
                _table.Report($"the row counts as missing, since {cause}.");
            }
        }
    }

    public void Dispose() => _table.Dispose();

    /// <summary>What a cell's error asks for, without the cell's own text, so that like rows share one warning.</summary>
    [GeneratedRegex("'[a-z_]+' must be [^,]+")]
    private static partial Regex Demand();

    private static TableLayout LayoutOf(string name, params string[] required) => new(
        name,
        [.. required.Select(column => Columns[column])],
        [TimeCell.DateColumn, .. Columns.Where(column => !required.Contains(column.Key)).Select(column => column.Value)]);

    private static float Optional(TableCell? cell, float otherwise) => (float?)cell?.NumberOrReport(0, MaxFigure) ?? otherwise;

    private static double Needed(TableCell cell, double min, double max) => cell.Number(min, max) ?? throw cell.Error("a number");

    /// <summary>A reason that a later release may add is still a call.</summary>
    private static CallReason? CallOf(ReadOnlySpan<char> text) => text switch
    {
        "" => null,
        "none" => CallReason.None,
        _ => Enum.TryParse(text, ignoreCase: true, out CallReason reason) ? reason : CallReason.Queue,
    };

    private Cycle ReadRow()
    {
        // A record's version comes last, so a row without one was cut short.
        if (_version is not null && Needed(_version, 1, MaxFigure) > RecordFormat.Version)
        {
            throw Unusable($"its version is {_version.Text}, and this rampnode reads up to {RecordFormat.Version}. Update it.");
        }

        if (_site is { Text: [_, ..] name } && !name.TrimStart('\'').SequenceEqual(Site))
        {
            Site = name.TrimStart('\'').ToString();
        }

        int lengthMs = _seconds is null ? _sampledCycleMs.Value : (int)Math.Round(1000 * Needed(_seconds, 1, 3600));
        var flags = _flags is null ? Quality.None : (Quality)Needed(_flags, 0, int.MaxValue);
        bool loopFailed = flags.HasFlag(Quality.LoopsIgnored) || _loopFailed?.Flag() == true;
        float queue = (float)Needed(_queue, 0, MaxFigure), capacity = Optional(_capacity, 0);
        float matchingSd = capacity > 0 ? Optional(_matchingSd, float.NaN) : float.NaN;
        float matching = Optional(_matching, float.NaN);
        LengthMetres = Optional(_length, 0);

        // The wait comes from matching, which can be lost while another headline is trusted.
        bool hasWait = queue == matching || !Limits.IsBandTooWide(matchingSd, capacity);
        return new Cycle
        {
            EndMs = ReadTime(lengthMs),
            ClockAheadMs = _clock.AheadMs,
            LengthMs = lengthMs,
            Run = _seq is null ? null : _run?.Whole(),
            Seq = (int)(_seq?.Whole() ?? 0),
            Queue = queue,
            WaitSeconds = hasWait ? Optional(_wait, float.NaN) : float.NaN,
            Vehicles = loopFailed && _failedStation is not { Text: "entry" } ? float.NaN : Optional(_out, float.NaN),
            Capacity = capacity,
            WaitLimitSeconds = (int)Optional(_waitLimit, 0),
            Checksum = uint.TryParse(_checksum is null ? [] : _checksum.Text, NumberStyles.HexNumber, null, out uint n) ? n : 0,
            Call = _call is null ? null : CallOf(_call.Text),
            IsTrusted = _flags is null ? _trusted?.Flag() ?? !loopFailed : !flags.HasFlag(Quality.Untrusted),
            HasDetectorFault = loopFailed || flags.HasFlag(Quality.DetectorFault),
            IsDisputed = Limits.IsDisputed(queue, matching, matchingSd, capacity),
        };
    }

    private long ReadTime(int lengthMs)
    {
        var time = _time.Read();
        if (time.Year < FirstYear)
        {
            throw time.Year == DateTime.MinValue.Year && _flags is null
                ? Unusable("its times have no date, and a report is made by days. Replay a log that has dates.")
                : _table.Error($"'time' must be in {FirstYear} or later, not in {time.Year}.");
        }

        // A record is in UTC, even where a spreadsheet has dropped the Z.
        int wasAheadMs = _clock.AheadMs;
        long ms = _flags is not null ? Calendar.Ms(time) : _clock.UtcMs(time, _gap?.Flag() == false ? lengthMs : null);
        if (_clock.AheadMs != wasAheadMs)
        {
            _table.Report(_clockFinding);
        }

        return ms;
    }

    /// <summary>A replay does not state its cycle, so it is the middle one of the first steps between rows.</summary>
    private int SampleCycleMs(RereadableFile file, DateReading dates)
    {
        using var table = new TableReader(file, new Findings(), _table.Layout);
        var (cell, gap, steps) = (new TimeCell(table, Columns["time"], dates), table.Find(Columns["gap"]), new List<double>());
        DateTime? before = null;
        for (int rows = 0; rows < RowsToSample; rows++)
        {
            try
            {
                if (!table.Read())
                {
                    break;
                }

                var time = cell.Read();
                if ((time - before)?.Duration().TotalMilliseconds is >= 1000 and <= 3_600_000 and var ms && gap?.Flag() != true)
                {
                    steps.Add(ms);
                }

                before = time;
            }
            catch (InputException)
            {
                // The row is reported when its turn comes.
            }
        }

        if (steps.Count == 0)
        {
            _table.Report($"no two rows follow each other, so a cycle is taken to last {UsualCycleMs / 1000} s.");
        }

        return steps.Count == 0 ? UsualCycleMs : (int)steps.Order().ElementAt((steps.Count - 1) / 2);
    }

    /// <summary>An error of the whole file, which is not passed over.</summary>
    private InputException Unusable(string cause)
    {
        _isUnusable = true;
        return new InputException($"{_table.Place.File}: {cause}");
    }
}
