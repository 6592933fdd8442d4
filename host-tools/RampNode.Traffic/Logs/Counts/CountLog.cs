using RampNode.Core.Estimation;
using RampNode.Files;
using RampNode.Traffic.Logs.Formats;
using static System.FormattableString;

namespace RampNode.Traffic.Logs.Counts;

/// <summary>A log that gives each detector's volume in each interval, in any order and in any number of files.</summary>
internal sealed class CountLog : RampLog
{
    private const int CountsSampled = 5000;

    /// <summary>With fewer steps, a detector's rows may be far apart only because some are missing.</summary>
    private const int EnoughSteps = 20;

    private readonly ExternalSort<DetectorCount> _counts = new();
    private readonly CountScan _scan;
    private readonly CountUnits _units;

    public CountLog(CountFormat format, IReadOnlyList<RereadableFile> files, LogOptions options, CancellationToken cancellation)
        : base(files, options)
    {
        _scan = new CountScan(options, Dates, OpeningFindings, _counts, cancellation);
        try
        {
            for (_scan.File = 0; _scan.File < files.Count; _scan.File++)
            {
                format.Read(files[_scan.File], _scan);
            }

            CheckDetectors(format, options);
            CycleSeconds = Checked(_scan.Seconds ?? StepSeconds());
            var unit = options.Occupancy ?? OccupancyOfValues();
            _units = new CountUnits(
                (long)Math.Round(CycleSeconds * TimeSpan.MillisecondsPerSecond),
                options.TimesAreStarts ?? _scan.TimesAreStarts,
                options.VolumesAreFlows ?? _scan.VolumesAreFlows
                    ?? LookLikeFlows(_scan.Detectors.Chosen.Select(one => one.Volumes)),
                unit.Full(CycleSeconds));
            Notes =
            [
                .. _units.TimesAreStarts ? [StartsNote] : Array.Empty<string>(),
                .. _scan.BareOccupancies.Values == 0 ? Array.Empty<string>()
                    : [$"The occupancy has no unit, and was read {unit.InWords()}."],
            ];
        }
        catch
        {
            _counts.Dispose();
            throw;
        }
    }

    public override double CycleSeconds { get; }

    internal override bool HasMid => _scan.Detectors.At(Station.Mid).Length > 0;

    internal override IReadOnlyList<int> StopBarPlaces => [.. Enumerable.Range(1, _scan.Detectors.At(Station.StopBar).Length)];

    private protected override bool HasBareOccupancy => _scan.HasBareOccupancy;

    private protected override bool HasStatus => _scan.HasStatus;

    public override void Dispose()
    {
        _counts.Dispose();
        base.Dispose();
    }

    internal override string? NameOfLane(Station station, int lane) =>
        _scan.Detectors.At(station).ElementAtOrDefault(lane - 1)?.Name;

    internal override long IdleLanes(Station station) =>
        _scan.Detectors.At(station).Select((lane, i) => lane.Volumes.Sum == 0 ? 1L << i : 0).Sum();

    private protected override IEnumerable<CycleRow> Read(LogDefects defects) =>
        new CountMerger(_scan, _units, _counts.Sorted().First().Time, Files, defects).Merge(_counts.Sorted());

    private OccupancyUnit OccupancyOfValues()
    {
        if (!Tally.AreScans([_scan.BareOccupancies]))
        {
            return _scan.BareOccupancies.IsInPercent ? OccupancyUnit.Percent : OccupancyUnit.Fraction;
        }

        ReportOnOpening(OccupancyUnits.ScansFinding);
        return OccupancyUnit.Scans;
    }

    private void CheckDetectors(CountFormat format, LogOptions options)
    {
        var detectors = _scan.Detectors;
        DetectorListing Listing() => detectors.Listing(_scan.HasStationsOnly ? "stations" : "detectors", _scan.HasStationsOnly);
        if (_scan.Rows == 0)
        {
            throw _scan.Devices.NoRows(Files[0].Name) ?? NoRows(OpeningFindings);
        }

        if (!options.NamesBothEnds)
        {
            throw new UnnamedDetectorsException(
                $"{Files[0].Name} is {format.Name}. Name the ramp's {Listing().Kind}.", Listing());
        }

        if (detectors.Missing.FirstOrDefault() is { } missing)
        {
            throw new UnnamedDetectorsException($"The log has no counts from {UserText.Quote(missing)}.", Listing());
        }

        var lanes = Stations.All.SelectMany(detectors.At).GroupBy(one => one.Name).ToList();
        ReportOnOpening("detector", from lane in lanes where lane.Count() > 1 select lane.Key, NamedTwice);
        ReportOnOpening("detector", from lane in lanes where lane.First().Volumes.Sum == 0 select lane.Key, NoVehicles);
    }

    /// <summary>The usual step from one of a detector's rows to its next, leaving out steps over missing rows.</summary>
    private double StepSeconds()
    {
        var stepsByLane = _counts.Sorted().Take(CountsSampled)
            .GroupBy(count => count.Lane, count => count.Time.Ms / 1000.0)
            .Select(
                times => (Lane: times.Key, Steps: times.Zip(times.Skip(1), (a, b) => b - a).Where(step => step > 0).ToArray()))
            .ToList();
        double[] steps = [.. stepsByLane.SelectMany(lane => lane.Steps).Order()];
        double seconds = MedianSeconds(steps.TakeWhile(step => step < 1.5 * steps[steps.Length / 10]));

        // Missing rows make whole multiples of the interval. Any other short step is that of an extra sample.
        double median = MedianSeconds(steps);
        bool isUsual = steps.Count(step => Math.Abs(step - median) <= 0.1 * median) > steps.Length / 2
            && stepsByLane.TrueForAll(lane => MedianSeconds(lane.Steps) > 1.2 * seconds);
        seconds = isUsual && Math.Abs(Math.IEEERemainder(median, seconds)) > 0.2 * seconds ? median : seconds;
        return stepsByLane.FirstOrDefault(lane => lane.Steps.Length >= EnoughSteps && lane.Steps.Min() > 1.4 * seconds) is
        { Steps: not null } slow
            ? throw new InputException(Invariant($"{Files[0].Name}: the rows are {seconds} s apart, but those of ")
                + Invariant($"{UserText.Quote(_scan.Detectors.Chosen[slow.Lane].Name)} are {MedianSeconds(slow.Steps)} s apart. ")
                + "All the ramp's detectors must have the same interval.")
            : seconds;
    }
}
