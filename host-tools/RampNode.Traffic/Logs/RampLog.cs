using RampNode.Core.Estimation;
using RampNode.Design;
using RampNode.Files;
using RampNode.Files.Tables;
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
        (Files, Dates, Defects) = (files, new DateReading(files, options.Dates), new LogDefects(OpeningFindings));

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
        foreach (var row in Read(Defects = new LogDefects(OpeningFindings)))
        {
            cancellation.ThrowIfCancellationRequested();
            yield return row;
        }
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

    private protected InputException NoRows() => new($"{Files[0].Name} has a header but no rows of data.");

    /// <summary>Reports one finding about some of the log's detectors, if there are any.</summary>
    private protected void ReportOnOpening(string kind, IEnumerable<string> detectors, string finding)
    {
        string[] names = [.. detectors.Select(UserText.Printable)];
        if (names.Length > 0)
        {
            string subject = $"{kind}{(names.Length > 1 ? "s" : "")} {string.Join(", ", names)}";
            OpeningFindings.Add(new FilePlace(Files[0].Name, Line: 0), $"{subject}: {finding}");
        }
    }

    /// <summary>Whether every lane that counts has volumes too large for counts, which is then reported.</summary>
    private protected bool LookLikeFlows(IEnumerable<Tally> lanes)
    {
        var counting = lanes.Where(lane => lane.Sum > 0).ToList();
        bool areFlows = counting.Count > 0 && counting.All(lane => lane.IsTooMuchForCounts(CycleSeconds));
        if (areFlows)
        {
            OpeningFindings.Add(
                new FilePlace(Files[0].Name, Line: 0),
                "the volumes are too large for counts, and were read as flows in veh/h. Otherwise give --volumes counts. "
                + "If they are running totals, turn them into the vehicles of each interval.");
        }

        return areFlows;
    }

    private protected double Checked(double seconds) =>
        seconds >= Interval.CycleSeconds.Min && seconds <= Interval.CycleSeconds.Max
            ? seconds
            : throw new InputException(Invariant($"{Files[0].Name}: the rows are {seconds} s apart. ")
                + Invariant($"A cycle log needs a row every {Interval.CycleSeconds.Min} to {Interval.CycleSeconds.Max} s."));
}
