using RampNode.Core.Estimation;
using RampNode.Files;
using RampNode.Files.Tables;
using RampNode.Traffic.Replay;

namespace RampNode.Traffic.Logs.Cycles;

/// <summary>A log with one row for each cycle.</summary>
internal sealed class CycleLog : RampLog
{
    private const int RowsSampled = 1000;
    private const int RowsProbed = 12;
    private const int MaxSitesNamed = 8;

    private readonly Part[] _inOrder;
    private readonly CycleReading _reading;
    private readonly HashSet<string> _recordedSites = [];
    private readonly int _stopBarLanes;
    private readonly bool _beginsWithCvs;
    private bool _changesEstimator;

    public CycleLog(IReadOnlyList<RereadableFile> files, LogOptions options, CycleColumns columns, CancellationToken cancellation)
        : base(files, options)
    {
        _reading = new CycleReading(
            columns, options, Dates, columns.HasNames ? new ColumnSurvey(files, columns.Layout, cancellation) : null);
        _inOrder = files.Count == 1 ? [Probe(files[0])] : [.. files.Select(Probe).OrderBy(part => part.Start)];
        var unread = new Findings();
        List<double> steps = [];
        CycleRow? last = null;
        double? statedSeconds = null;
        foreach (var (row, source) in Unchecked(_inOrder, unread))
        {
            if (last is null)
            {
                (RecordedTuning, RecordedLayout, HasDevices) = (row.Node?.Tuning, source.Layout, source.Site is not null);
                (statedSeconds, Notes) = (source.StatedSeconds, source.Notes());
                (IsRecord, HasStatus, HasBareOccupancy) = (source.IsRecord, source.HasStatus, source.HasOccupancy);
                RecordedEstimator = source.Estimator.IsEmpty ? null : source.Estimator.ToString();
                if (source.HasScans && options.Occupancy is null)
                {
                    ReportOnOpening(OccupancyUnits.ScansFinding);
                }
            }
            else
            {
                // Sizes of steps, so that a log out of order is refused for that.
                steps.Add(Math.Abs((row.Time - last.Time).TotalSeconds));
            }

            HasMid |= row.Input.HasMid || row.Input.HasMidOccupancy;
            _stopBarLanes = Math.Max(_stopBarLanes, row.Input.StopBarLanes.Length);
            _beginsWithCvs |= HasCvs(row.Input);
            HasTrueWait |= row.TrueWait is not null;
            last = row;
            if (steps.Count + 1 == RowsSampled)
            {
                break;
            }
        }

        CycleSeconds = last is null ? throw NoRowsOfRamp(unread) : Checked(statedSeconds ?? MedianSeconds(steps));
        _reading = _reading with { CycleSeconds = CycleSeconds };
        if (_reading.Survey is { } survey && options.VolumesAreFlows is null && !options.AllNames.Any(Headings.IsFlowPerHour)
            && LookLikeFlows(options.AllNames.Select(name => survey[name])))
        {
            _reading = _reading with { Options = options with { VolumesAreFlows = true } };
        }

        ReportLanes();
        if (Array.Exists(_inOrder, part => part.IsNewestFirst))
        {
            Notes = [.. Notes, "The newest row stands first, so the rows were read from the last to the first."];
        }
    }

    /// <summary>As the log states it, or else the median step of its first times.</summary>
    public override double CycleSeconds { get; }

    internal override EstimatorSettings? RecordedTuning { get; }

    public override bool UsesDetectorNames => _reading.Columns.HasNames;

    public override bool HasDevices { get; }

    public override IReadOnlyCollection<string> RecordedSites => _recordedSites;

    internal override RampLayout? RecordedLayout { get; }

    internal override bool HasMid { get; }

    internal override bool HasTrueWait { get; }

    internal override bool IsRecord { get; }

    internal override string? RecordedEstimator { get; }

    internal override bool ChangesEstimator => _changesEstimator;

    private protected override bool HasBareOccupancy { get; }

    private protected override bool HasStatus { get; }

    internal override IReadOnlyList<int> StopBarPlaces
    {
        get
        {
            int place = 0;
            return _reading.Columns.NamedAt(Station.StopBar) is [_, ..] named
                ? [.. named.Select(column => _reading.Survey![column.Name].Sum > 0 ? ++place : 0)]
                : [.. Enumerable.Range(1, _stopBarLanes)];
        }
    }

    internal override string? NameOfLane(Station station, int lane) => _reading.Columns.NamedAt(station)
        .Select(column => column.Name)
        .Where(name => _reading.Survey![name].Sum > 0)
        .ElementAtOrDefault(lane - 1);

    internal override bool HasCvs(CancellationToken cancellation) => _beginsWithCvs || Array.Exists(_inOrder, part =>
        Unchecked([part with { IsNewestFirst = false }], new Findings()).TakeWhile(next => next.Source.HasCvColumns).Any(next =>
        {
            cancellation.ThrowIfCancellationRequested();
            return HasCvs(next.Row.Input);
        }));

    private protected override IEnumerable<CycleRow> Read(LogDefects defects)
    {
        var order = new CycleOrder(TimeSpan.FromSeconds(CycleSeconds), defects);
        float? lastCvQueue = null;
        string? lastSite = null;
        foreach (var source in Tables(_inOrder, defects.Findings))
        {
            while (source.Read() is { } row)
            {
                if (!ReferenceEquals(source.Site, lastSite) && source.Site is { } site)
                {
                    NoteSite(site, lastSite, source);
                    lastSite = site;
                }

                if (!order.Accept(row, source))
                {
                    continue;
                }

                defects.CheckCounts(row.Input, source.Table.Place);
                _changesEstimator |= IsRecord && source.Estimator is [_, ..] named && !named.SequenceEqual(RecordedEstimator);
                if (defects.Judge is { } judge)
                {
                    source.Judge(row, judge);
                }

                if (!source.HasCvQueueAtStart && !row.AfterGap && lastCvQueue is { } cvQueue)
                {
                    (row.Input.HasCvQueueAtStart, row.Input.CvQueueAtStart) = (true, cvQueue);
                }

                lastCvQueue = source.CvQueueAtEnd;
                yield return row;
            }
        }
    }

    private static bool HasCvs(CycleInput input) =>
        input.HasCv && (input.CvIn != 0 || input.CvOut != 0 || input.CvQueueAtEnd != 0);

    /// <summary>Finds a file's place and direction from its rows. Names such as "9 April" and "10 April" do not sort.</summary>
    private Part Probe(RereadableFile file)
    {
        var part = new Part(file, default, false);
        (DateTime? last, int rows, int forward, int back) = (null, 0, 0, 0);
        foreach (var (row, source) in Unchecked([part], new Findings()))
        {
            if (rows++ == 0 && (source.Received ?? row.Time) is { Year: > 1 } start)
            {
                part = part with { Start = start };
            }

            (forward, back, last) = (forward + (row.Time > last ? 1 : 0), back + (row.Time < last ? 1 : 0), row.Time);
            if (rows == RowsProbed)
            {
                break;
            }
        }

        return part with { IsNewestFirst = back >= 2 && back > 4 * forward };
    }

    private InputException NoRowsOfRamp(Findings unread) => _reading.Options.Device is { } device
        ? new($"{Files[0].Name} has no rows of the ramp {UserText.Quote(device)}.")
        : NoRows(unread);

    private void NoteSite(string site, string? before, CycleTable source)
    {
        if (source.IsRecord && _recordedSites.Count < MaxSitesNamed)
        {
            _recordedSites.Add(site);
        }

        if (before is not null && !DetectorName.AreSame(site, before))
        {
            source.Table.Report("the rows are of another ramp from here on. Choose one ramp with --device.");
        }
    }

    /// <summary>Reports named columns that hold nothing, and their likes that were not named.</summary>
    private void ReportLanes()
    {
        if (_reading.Survey is not { } survey)
        {
            return;
        }

        string[] all = _reading.Options.AllNames;
        Report(all.Where(name => survey[name].Sum == 0), NoVehicles);
        foreach (var station in Stations.All)
        {
            var names = _reading.Options.NamesAt(station);
            Report(
                from column in survey.Numeric
                where column.Tally.Sum > 0 && names.Any(name => Headings.AreLanesOfOneStation(column.Heading, name))
                where !all.Any(name => UserText.Key(name) == UserText.Key(column.Heading))
                select column.Heading,
                $"left out, though named like the lanes of {station.Flag()}. Add any lane of the ramp to that flag.");
        }

        Report(all.Where(_reading.Options.IsNamedTwice), NamedTwice);

        void Report(IEnumerable<string> headings, string finding) => ReportOnOpening("column", headings, finding);
    }

    private IEnumerable<(CycleRow Row, CycleTable Source)> Unchecked(Part[] parts, Findings findings)
    {
        foreach (var source in Tables(parts, findings))
        {
            while (source.Read() is { } row)
            {
                yield return (row, source);
            }
        }
    }

    /// <summary>Each is open until the next is asked for.</summary>
    private IEnumerable<CycleTable> Tables(Part[] parts, Findings findings)
    {
        foreach (var (file, _, isNewestFirst) in parts)
        {
            using var table = new TableReader(file, findings, _reading.Columns.Layout);
            var source = new CycleTable(table, _reading);
            if (isNewestFirst)
            {
                table.Reverse();
            }

            yield return source;
        }
    }

    /// <param name="Start">A time at one end of the file. Files with no dates have none, and keep their order.</param>
    private sealed record Part(RereadableFile File, DateTime Start, bool IsNewestFirst);
}
