using RampNode.Core.Estimation;
using RampNode.Design;
using RampNode.Files;
using RampNode.Files.Tables;
using RampNode.Traffic.Logs.Checks;
using RampNode.Traffic.Logs.Events;
using RampNode.Traffic.Replay;
using static System.FormattableString;

namespace RampNode.Traffic.Logs;

/// <summary>One ramp's cycles, from one or more files. They are streamed, and can be read again.</summary>
public abstract class RampLog : IDisposable
{
    internal const string StartsNote = "Each row's time was read as the start of its interval. Times are written as its end.";

    private protected const string NamedTwice = "named at two stations. Check --entry, --mid and --stop-bar.";
    private protected const string NoVehicles =
        "no vehicles throughout. If the ramp has such a lane, its loop is dead.";

    private LogFiles? _source;

    private protected RampLog(IReadOnlyList<RereadableFile> files, LogOptions options) =>
        (Files, Given, Dates, Defects) = (files, options, new DateReading(files, options.Dates), new LogDefects(OpeningFindings));

    public abstract double CycleSeconds { get; }

    /// <summary>What the latest reading of <see cref="Rows"/> has met so far.</summary>
    public LogDefects Defects { get; private set; }

    /// <summary>The path of each file, archive or workbook that is read, or "standard input".</summary>
    public IEnumerable<string> FileNames => _source?.Paths ?? [];

    /// <summary>False for a log with its own columns in and out, which the options' channels and names do not touch.</summary>
    public virtual bool UsesDetectorNames => true;

    /// <summary>False if the log is known to name no controller or ramp, so that none can be chosen.</summary>
    public virtual bool HasDevices => true;

    /// <summary>How the log's times and occupancies were understood, where that was not a given.</summary>
    public IReadOnlyList<string> Notes { get; private protected init; } = [];

    /// <summary>The sites whose records have been read so far. Empty for a log that is not a monitor's record.</summary>
    public virtual IReadOnlyCollection<string> RecordedSites => [];

    /// <summary>The ramp's capacity in the first row, when the log is a node's recording.</summary>
    public float? RecordedCapacity => RecordedTuning?.Capacity;

    internal LogOptions Given { get; }

    /// <summary>The monitor wrote the log, so a node has judged its loops already.</summary>
    internal virtual bool IsRecord => false;

    /// <summary>The estimator that the node reported in the first row, in a record that names it.</summary>
    internal virtual string? RecordedEstimator => null;

    /// <summary>A later row that has been read names another estimator than the first.</summary>
    internal virtual bool ChangesEstimator => false;

    /// <summary>The node's tuning in the first row, when the log is a node's recording.</summary>
    internal virtual EstimatorSettings? RecordedTuning => null;

    /// <summary>The ramp's layout, as far as the log states it.</summary>
    internal virtual RampLayout? RecordedLayout => null;

    /// <summary>The log has mid-ramp loops.</summary>
    internal virtual bool HasMid => false;

    internal virtual bool HasTrueWait => false;

    /// <summary>
    /// For each stop-bar lane that was named or found, its place from 1 among a cycle's lanes; 0 if it was left out as empty.
    /// </summary>
    internal abstract IReadOnlyList<int> StopBarPlaces { get; }

    /// <summary>What the log calls a station's lane, counted from 1, if it has a name.</summary>
    internal virtual string? NameOfLane(Station station, int lane) => null;

    /// <summary>Whether any cycle has a connected vehicle. This may read the whole log.</summary>
    internal virtual bool HasCvs(CancellationToken cancellation) => false;

    /// <summary>A bit for each of a station's lanes that counts nothing in the whole log, and is not judged for that.</summary>
    internal virtual long IdleLanes(Station station) => 0;

    /// <summary>Some occupancy leaves its unit to be said or found.</summary>
    private protected virtual bool HasBareOccupancy => false;

    private protected virtual bool HasStatus => false;

    private protected IReadOnlyList<RereadableFile> Files { get; }

    private protected DateReading Dates { get; }

    /// <summary>What was met once, on opening, and holds for every reading.</summary>
    private protected Findings OpeningFindings { get; } = new();

    /// <summary>Opens a log of any known format.</summary>
    /// <param name="paths">Files, folders, archives, workbooks, patterns with * or ?, or - for standard input.</param>
    public static RampLog Open(IEnumerable<string> paths, LogOptions options, CancellationToken cancellation = default)
    {
        if (Stations.All.Any(station => options.NamesAt(station).Count > LogOptions.MaxChannelsPerEnd))
        {
            throw new InputException($"A station of the ramp can have at most {LogOptions.MaxChannelsPerEnd} channels.");
        }

        var source = new LogFiles(options, cancellation);
        try
        {
            var log = source.Open(paths);
            log._source = source;
            return log;
        }
        catch
        {
            source.Dispose();
            throw;
        }
    }

    public IEnumerable<CycleRow> Rows(CancellationToken cancellation = default)
    {
        var judge = Given.Rules is { } rules ? new LoopJudge(this, rules) : null;
        foreach (var row in Read(Defects = new LogDefects(OpeningFindings) { Judge = judge }))
        {
            cancellation.ThrowIfCancellationRequested();
            yield return row;
        }
    }

    /// <summary>A warning for each option that this log has no use for.</summary>
    public IEnumerable<string> UnusedOptions()
    {
        const string OfVehicles = "the log holds single vehicles";
        string?[] warnings =
        [
            If(Given.Sheet is not null && _source is { HasWorkbook: false }, "--sheet", "the log is not a workbook"),
            If(Given.Dates is not null && !Dates.WasNeeded, "--dates", "the log's dates can be read in only one way"),
            If(Given.TimesAreStarts is not null && this is EventLog, "--times", OfVehicles),
            If(Given.TimesAreStarts is not null && IsRecord, "--times", "a record's times always end their cycles"),
            If(Given.VolumesAreFlows is not null && this is EventLog, "--volumes", OfVehicles),
            If(Given.Occupancy is not null && !HasBareOccupancy, "--occupancy", "the log has no occupancy whose unit is open"),
            If(Given.BadStatuses.Count > 0 && !HasStatus, "--bad-status", "the log has no column such as 'status' or 'error'"),
        ];
        return warnings.OfType<string>();

        static string? If(bool isUnused, string flag, string why) => isUnused ? UserText.NoEffect(flag, why) : null;
    }

    public virtual void Dispose()
    {
        _source?.Dispose();
        GC.SuppressFinalize(this);
    }

    internal void ReportSkipped(string file, string why) =>
        OpeningFindings.Add(new FilePlace(file, Line: 0), $"the file was not read: {why}");

    /// <summary>To a tenth of a second, since a logger's clock jitters.</summary>
    private protected static double MedianSeconds(IEnumerable<double> steps)
    {
        var sorted = new List<double>(steps);
        sorted.RemoveAll(step => step <= 0);
        sorted.Sort();
        return sorted.Count > 0 ? Math.Round(sorted[(sorted.Count - 1) / 2], 1) : P1Conditions.DefaultCycleSeconds;
    }

    private protected abstract IEnumerable<CycleRow> Read(LogDefects defects);

    /// <param name="unread">It says why any rows were left out.</param>
    private protected InputException NoRows(Findings unread) =>
        new(string.Join(' ', unread.Messages.Prepend($"{Files[0].Name} has a header but no rows of data.")));

    private protected void ReportOnOpening(string finding) => OpeningFindings.Add(new FilePlace(Files[0].Name, Line: 0), finding);

    /// <summary>Reports one finding about some of the log's detectors, if there are any.</summary>
    private protected void ReportOnOpening(string kind, IEnumerable<string> detectors, string finding)
    {
        string[] names = [.. detectors.Select(UserText.Printable)];
        if (names.Length > 0)
        {
            string subject = $"{kind}{(names.Length > 1 ? "s" : "")} {string.Join(", ", names)}";
            ReportOnOpening($"{subject}: {finding}");
        }
    }

    /// <summary>Whether the lanes' volumes can only be flows, which is then reported.</summary>
    private protected bool LookLikeFlows(IEnumerable<Tally> lanes)
    {
        var counting = lanes.Where(lane => lane.Sum > 0).ToList();
        double flow = TimeSpan.SecondsPerHour / CycleSeconds;
        const string Read = "and were read as flows in veh/h. Otherwise give --volumes counts.";
        string? finding = Tally.AreMultiplesOf(counting, flow)
            ? Invariant($"the volumes are all multiples of {flow}, which is one vehicle in {CycleSeconds} s, {Read}")
            : Tally.AreTooMuchForCounts(counting, CycleSeconds)
                ? $"the volumes are too large for counts, {Read} "
                    + "If they are running totals, turn them into the vehicles of each interval."
                : null;
        if (finding is not null)
        {
            ReportOnOpening(finding);
        }

        return finding is not null;
    }

    private protected double Checked(double seconds) =>
        seconds >= Interval.CycleSeconds.Min && seconds <= Interval.CycleSeconds.Max
            ? seconds
            : throw new InputException(Invariant($"{Files[0].Name}: the rows are {seconds} s apart. ")
                + Invariant($"A cycle log needs a row every {Interval.CycleSeconds.Min} to {Interval.CycleSeconds.Max} s.")
                + (seconds > Interval.CycleSeconds.Max ? " If the times are in milliseconds, add (ms) to their heading." : ""));
}
