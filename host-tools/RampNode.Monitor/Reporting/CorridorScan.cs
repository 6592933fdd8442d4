using RampNode.Files;
using RampNode.Files.Tables;

namespace RampNode.Monitor.Reporting;

/// <summary>
/// Reads the files and tallies each ramp. Files may overlap and come in any order, so the cycles are sorted on the disk first,
/// and memory holds only one ramp's quarter hours at a time.
/// </summary>
internal sealed class CorridorScan
{
    private const int RowsPerBatch = 1 << 15;
    private const int RowsPerProgress = 1 << 14;

    /// <summary>A reader does not say how far into its file it is, so that is guessed from the line.</summary>
    private const int BytesPerRow = 150;

    private readonly ReportOptions _options;
    private readonly DateReading _dates;
    private readonly CancellationToken _cancellation;
    private readonly OrderedDictionary<string, RampReport?> _ramps = [];
    private readonly Dictionary<int, float> _lengths = [];
    private readonly double _allBytes;
    private long _doneBytes;

    private CorridorScan(RecordFiles files, ReportOptions options, CancellationToken cancellation)
    {
        (_options, _cancellation, _allBytes) = (options, cancellation, files.Bytes);
        _dates = new DateReading([.. files.All.Select(file => file.File)], options.Dates);
        Findings = new Findings(files.Skipped);
    }

    public Findings Findings { get; }

    /// <summary>Every ramp that the files name, even if none of its rows is within the dates.</summary>
    public IEnumerable<RampReport> Ramps =>
        _ramps.Select(ramp => ramp.Value ?? new RampReport(ramp.Key, new RampEvents(_options.Calendar)));

    /// <summary>The span of all the rows, within the dates or not.</summary>
    public (long StartMs, long EndMs) Span { get; private set; } = (long.MaxValue, 0);

    /// <summary>
    /// Files are taken in groups by the ramp in their names, which keeps the temporary file to one ramp's size. If a ramp's
    /// rows turn out to be in two groups, all the files are read again as one.
    /// </summary>
    public static CorridorScan Of(RecordFiles files, ReportOptions options, CancellationToken cancellation)
    {
        var scan = new CorridorScan(files, options, cancellation);
        if (!files.All.GroupBy(file => file.Site).All(scan.TryTally))
        {
            scan = new CorridorScan(files, options, cancellation);
            scan.TryTally(files.All);
        }

        options.Progress?.Report(1);
        return scan;
    }

    private bool TryTally(IEnumerable<RecordFile> files)
    {
        using var sort = new ExternalSort<Cycle>(RowsPerBatch);
        foreach (var file in files)
        {
            Read(file, sort);
            _doneBytes += file.Bytes;
        }

        using var cycles = sort.Sorted().GetEnumerator();
        for (bool hasMore = cycles.MoveNext(); hasMore;)
        {
            int ramp = cycles.Current.Ramp;
            var (site, earlier) = _ramps.GetAt(ramp);
            if (earlier is not null)
            {
                return false;
            }

            var tally = new RampTally(site, _options, _lengths.GetValueOrDefault(ramp));
            for (; hasMore && cycles.Current.Ramp == ramp; hasMore = cycles.MoveNext())
            {
                _cancellation.ThrowIfCancellationRequested();
                tally.Add(cycles.Current);
            }

            _ramps.SetAt(ramp, tally.Finish());
        }

        return true;
    }

    private void Read(RecordFile file, ExternalSort<Cycle> sort)
    {
        using var reader = Open(file);
        var (calendar, site, ramp) = (_options.Calendar, (string?)null, 0);
        for (long rows = 0; reader is not null && reader.TryRead(out var cycle); rows++)
        {
            if (rows % RowsPerProgress == 0)
            {
                _cancellation.ThrowIfCancellationRequested();
                _options.Progress?.Report((_doneBytes + Math.Min(file.Bytes - 1, rows * BytesPerRow)) / _allBytes);
            }

            if (!ReferenceEquals(site, reader.Site)
                && _ramps.TryAdd(site = reader.Site, null, out ramp) && ramp == Corridor.MaxRamps)
            {
                throw InputException.At(file.File.Name, reader.Line, $"a report holds at most {Corridor.MaxRamps} ramps.");
            }

            if (reader.LengthMetres > 0)
            {
                _lengths[ramp] = reader.LengthMetres;
            }

            Span = (Math.Min(Span.StartMs, cycle.StartMs), Math.Max(Span.EndMs, cycle.EndMs));
            if (calendar.IsWithinDates(calendar.LocalMs(cycle)))
            {
                sort.Add(cycle with { Ramp = ramp });
            }
        }
    }

    private CycleReader? Open(RecordFile file)
    {
        try
        {
            return new CycleReader(file.File, file.Site, _options.Calendar.Zone, _dates, Findings);
        }
        catch (InputException error) when (file.WasNamed)
        {
            throw new InputException($"{error.Message} Put a detector log through 'rampnode replay --out' first.", error);
        }
        catch (InputException)
        {
            Findings.Add(new FilePlace(file.File.Name, 0), "it is neither a record nor a replay's output, and was left out.");
            return null;
        }
    }
}
