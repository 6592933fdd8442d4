using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using RampNode.Core.Estimation;
using RampNode.Design;
using RampNode.Files;
using RampNode.Files.Tables;
using RampNode.Traffic.Logs.Checks;

namespace RampNode.Traffic.Logs.Cycles;

/// <summary>Turns the rows of one cycle log file into <see cref="CycleRow"/>s, each on its own.</summary>
internal sealed partial class CycleTable
{
    /// <summary>Added noise makes counts a little negative; -999 and the like mean something else.</summary>
    public const double MinCount = -50;
    public const double MaxCount = 10_000;

    /// <summary>A node's estimates can only be repeated from its own values, however wild.</summary>
    public const double MaxInRecord = 1e9;

    private static readonly DateTime FirstRecordedTime = new(2000, 1, 1, 0, 0, 0, DateTimeKind.Utc);

    private static readonly (StationReading, StationReading, StationReading) NoReadings =
        (StationReading.Unknown, StationReading.Unknown, StationReading.Unknown);

    private readonly CycleReading _reading;
    private readonly bool _timesAreStarts;
    private readonly bool _hasMid;
    private readonly TimeSpan _timeToEnd;
    private readonly int _usualMs;
    private readonly StationColumns _entry;
    private readonly StationColumns _mid;
    private readonly StationColumns _stopBar;
    private readonly CvCells _cv;
    private readonly TableCell? _trueQueue;
    private readonly TableCell? _trueWait;
    private readonly TableCell? _loopFailed;
    private readonly TableCell? _failedStation;
    private readonly TableCell? _version;
    private readonly TableCell? _gap;
    private readonly TableCell? _run;
    private readonly TableCell? _sequence;
    private readonly TableCell? _site;
    private readonly TableCell? _cycleSeconds;
    private readonly TableCell? _estimator;
    private readonly StatusCells? _status;
    private readonly NodeCells _node;
    private (StationReading Entry, StationReading Mid, StationReading StopBar) _readings = NoReadings;
    private DateTime? _lastTime;
    private bool _isTooNew;
    private InputException? _firstWildRow;

    public CycleTable(TableReader table, CycleReading reading)
    {
        (Table, _reading) = (table, reading);
        Time = new TimeCell(table, CycleColumns.Time, reading.Dates);
        _version = table.Find(CycleColumns.Version);

        // By itself, such a column is the user's own: a row number, or the gap between vehicles.
        _gap = _version is null ? null : table.Find(CycleColumns.Gap);
        _run = table.Find(CycleColumns.Run);
        _sequence = _run is null ? null : table.Find(CycleColumns.Sequence);
        IsRecord = _version is not null && _sequence is not null;
        double maxCount = IsRecord ? MaxInRecord : MaxCount;
        StationColumns At(Station station) => new(
            station,
            new StationCells(table, station, maxCount, reading),
            reading.Columns.NamedAt(station).Length > 0 ? new LaneCells(table, station, reading) : null);
        (_entry, _mid, _stopBar) = (At(Station.Entry), At(Station.Mid), At(Station.StopBar));
        _hasMid = _mid.Own.HasColumns || _mid.Named is not null;
        _cv = new CvCells(table, maxCount);
        (_trueQueue, _trueWait) = (table.Find(CycleColumns.TrueQueue), table.Find(CycleColumns.TrueWait));
        (_loopFailed, _failedStation) = (table.Find(CycleColumns.LoopFailed), table.Find(CycleColumns.FailedStation));
        (_site, _cycleSeconds) = (table.Find(CycleColumns.Site), table.Find(CycleColumns.CycleSeconds));
        _node = new NodeCells(table);
        _estimator = IsRecord ? table.Find(CycleColumns.Estimator) : null;
        _status = _loopFailed is null ? StatusCells.Find(table, reading.Options) : null;
        Site = IsRecord && RecordName().Match(Path.GetFileName(table.Place.File)) is { Success: true } name
            ? name.Groups["site"].Value
            : null;
        _timesAreStarts = reading.Options.TimesAreStarts ?? Headings.IsStartTime(table.Get(CycleColumns.Time).Heading);
        _timeToEnd = TimeSpan.FromSeconds(_timesAreStarts ? reading.CycleSeconds : 0);
        _usualMs = ToMs(reading.CycleSeconds);
    }

    public TableReader Table { get; }

    public TimeCell Time { get; }

    /// <summary>The monitor wrote the file.</summary>
    public bool IsRecord { get; }

    /// <summary>The current row's ramp, by a column or by a record's file name.</summary>
    public string? Site { get; private set; }

    /// <summary>The log gives each cycle's y itself, so the row above is not asked.</summary>
    public bool HasCvQueueAtStart => _cv.HasQueueAtStart;

    /// <summary>The current row's <c>cv_queue</c>, which may be known when its other CV counts are not.</summary>
    public float? CvQueueAtEnd => _cv.QueueAtEnd;

    /// <summary>The recorder marked that cycles are missing, or that the node restarted, before the current row.</summary>
    public bool MarksGap { get; private set; }

    /// <summary>The current row's sequence number, in a log that has them.</summary>
    public long? Sequence { get; private set; }

    /// <summary>The current row's cycle, in a log that states it.</summary>
    public double? StatedSeconds { get; private set; }

    public ReadOnlySpan<char> Run => _run is null ? [] : _run.Text;

    /// <summary>When the monitor wrote the current row. Unlike a node's clock, this does not step back.</summary>
    public DateTime? Received => IsRecord && Table.Find(CycleColumns.Received) is { } cell && DateTime.TryParse(
        cell.Text, CultureInfo.InvariantCulture, DateTimeStyles.AdjustToUniversal, out var time) ? time : null;

    public RampLayout? Layout => IsRecord ? _node.ReadLayout() : null;

    /// <summary>The estimator whose queue the node reported in the current row; empty if the log does not say.</summary>
    public ReadOnlySpan<char> Estimator => _estimator is null ? [] : _estimator.Text;

    public bool HasCvColumns => _cv.HasColumns;

    public bool HasStatus => _status is not null || AnyStation(at => at.Named is { HasStatus: true });

    public bool HasOccupancy => AnyStation(at => at.Own.HasOccupancy || at.Named is { HasOccupancy: true });

    public bool HasScans => AnyStation(at => at.Named is { HasScans: true });

    /// <summary>Has the loops of the current row judged.</summary>
    public void Judge(CycleRow row, LoopJudge judge) => judge.Add(row, _readings.Entry, _readings.Mid, _readings.StopBar);

    /// <summary>How the columns were understood, where that was not a given.</summary>
    public string[] Notes() =>
        [.. new[] { _entry.Note, _mid.Note, _stopBar.Note, _timesAreStarts ? RampLog.StartsNote : null }.OfType<string>()];

    /// <summary>The next row, or null at the end of the file. A record's row that cannot be read costs only itself.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public CycleRow? Read()
    {
        while (true)
        {
            long lineBefore = Table.Place.Line;
            try
            {
                if (!Table.Read())
                {
                    return null;
                }

                if (_version is not null)
                {
                    CheckVersion(_version);
                }

                if ((_site is null && Site is null) || IsChosen())
                {
                    return ReadRow();
                }
            }
            catch (InputException error) when (IsRecord && Table.Place.Line > lineBefore && !_isTooNew)
            {
                Table.Report($"the row cannot be read, and was left out. ({(_firstWildRow ??= error).Message})");
            }
        }
    }

    [GeneratedRegex(@"^(?<site>.+)_[0-9]{4}-[0-9]{2}-[0-9]{2}(_[0-9]+)?\.csv(\.gz)?$")]
    private static partial Regex RecordName();

    private static int ToMs(double seconds) => (int)Math.Round(seconds * TimeSpan.MillisecondsPerSecond);

    private bool AnyStation(Func<StationColumns, bool> applies) => applies(_entry) || applies(_mid) || applies(_stopBar);

    private void CheckVersion(TableCell cell)
    {
        if (int.TryParse(cell.Text, CultureInfo.InvariantCulture, out int version) && version > CycleColumns.NewestVersion)
        {
            _isTooNew = true;
            throw Table.Error($"the log's version is '{version}', and this rampnode reads up to {CycleColumns.NewestVersion}. "
                + "Update rampnode or, if the column is your own, rename it.");
        }
    }

    private bool IsChosen()
    {
        // A name that a spreadsheet would take for a formula was written with an apostrophe.
        if (_site is { Text.IsEmpty: false } && !_site.Text.TrimStart('\'').SequenceEqual(Site))
        {
            Site = _site.Text.TrimStart('\'').ToString();
        }

        return _reading.Options.Device is not { } chosen || Site is null || DetectorName.AreSame(Site, chosen);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private CycleRow ReadRow()
    {
        (Sequence, MarksGap) = (_sequence?.Whole(), _gap?.Flag() ?? false);
        StatedSeconds = _cycleSeconds?.Number(Interval.CycleSeconds.Min, Interval.CycleSeconds.Max);
        var time = IsRecord ? ReadRecordedTime(StatedSeconds ?? _reading.CycleSeconds)
            : _timesAreStarts ? Time.Read() + _timeToEnd
            : Time.Read();
        var input = ReadLoops(StatedSeconds is { } seconds ? ToMs(seconds) : _usualMs);
        _cv.ReadInto(input);
        return new CycleRow(time, input, (float?)_trueQueue?.NumberOrReport(0, MaxCount))
        {
            TrueWait = (float?)_trueWait?.NumberOrReport(0, TimeSpan.SecondsPerDay),
            Node = _node.HasColumns ? _node.Read() : null,
        };
    }

    /// <summary>A record's rows are told apart by their numbers, so one with a wild time is still a cycle.</summary>
    private DateTime ReadRecordedTime(double cycleSeconds)
    {
        DateTime? time;
        try
        {
            time = Time.Read();
        }
        catch (InputException)
        {
            time = null;
        }

        // A time of day with no date counts from year 1.
        if (time is not { Year: 1 or (>= 2000 and <= 2100) })
        {
            Table.Report("the time cannot be right. The row was kept, and taken to follow the one before.");
            time = _lastTime?.AddSeconds(cycleSeconds) ?? Received ?? FirstRecordedTime;
        }

        return (_lastTime = time).Value;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private CycleInput ReadLoops(int cycleMs)
    {
        if (_status?.MarksFault() ?? false)
        {
            _readings = NoReadings;
            return Stations.ToInput(_readings.Entry, _readings.Mid, _readings.StopBar, cycleMs);
        }

        ref var entry = ref _readings.Entry;
        ref var mid = ref _readings.Mid;
        ref var stopBar = ref _readings.StopBar;
        _entry.Read(ref entry);
        if (_hasMid)
        {
            _mid.Read(ref mid);
            mid = mid.Count <= -1 ? mid with { Count = null } : mid;
        }

        _stopBar.Read(ref stopBar);
        if (CvCells.MeanNoValue(entry.Count, stopBar.Count))
        {
            (entry, stopBar) = (entry with { Count = null }, stopBar with { Count = null });
        }

        var input = Stations.ToInput(entry, mid, stopBar, cycleMs);
        if (_loopFailed?.Flag() ?? false)
        {
            var named = _failedStation is null ? [] : _failedStation.Text;
            (input.LoopFailed, input.FailedStation) = (true, Stations.FailedEnd(named is "entry", named is "stop_bar"));
        }
        else if (input.LoopFailed)
        {
            Table.Report(_reading.Columns.HasNames
                ? "a lane at the entrance or the stop bar has no value, so the cycle was read as one with a failed loop."
                : "'in' or 'out' has no value, so the cycle was read as one with a failed loop.");
        }

        return input;
    }

    private sealed record StationColumns(Station Station, StationCells Own, LaneCells? Named)
    {
        public string? Note => Named is { HasOccupancy: true } ? Named.Note(Station) : null;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Read(ref StationReading reading)
        {
            if (Named is null)
            {
                Own.Read(ref reading);
            }
            else
            {
                ReadNamed(Named, ref reading);
            }
        }

        private void ReadNamed(LaneCells named, ref StationReading reading) =>
            reading = named.HasOccupancy ? named.Read() : named.Read() with { Occupancy = Own.ReadOccupancy() };
    }
}
