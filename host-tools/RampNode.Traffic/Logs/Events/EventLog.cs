using RampNode.Core.Estimation;
using RampNode.Files;
using RampNode.Traffic.Logs.Formats;
using RampNode.Traffic.Simulation;

namespace RampNode.Traffic.Logs.Events;

/// <summary>A log of single vehicles, in any order, cut into cycles through the firmware's channel code.</summary>
public sealed class EventLog : RampLog
{
    private readonly ExternalSort<DetectorEvent> _events = new();
    private readonly EventFormat _format;
    private readonly EventScan _scan;

    internal EventLog(EventFormat format, IReadOnlyList<RereadableFile> files, LogOptions options, CancellationToken cancellation)
        : base(files, options)
    {
        _format = format;
        _scan = new EventScan(options, Dates, OpeningFindings, _events, cancellation);
        try
        {
            for (_scan.File = 0; _scan.File < files.Count; _scan.File++)
            {
                format.Read(files[_scan.File], _scan);
            }

            CheckChannels(files[0].Name);
        }
        catch
        {
            _events.Dispose();
            throw;
        }
    }

    /// <summary>How the log is read.</summary>
    public LogOptions Options => Given;

    public override double CycleSeconds => (double)Options.CycleMs / TimeSpan.MillisecondsPerSecond;

    /// <summary>The rows of the chosen controller, of every code and channel.</summary>
    public long Events => _scan.Rows;

    internal override bool HasMid => _scan.Detectors.At(Station.Mid).Any(detector => _scan.Channels[detector.Lane].HasEvents);

    internal override IReadOnlyList<int> StopBarPlaces => [.. Enumerable.Range(1, _scan.Detectors.At(Station.StopBar).Length)];

    private WallTime Start => _events.Sorted().First().Time;

    /// <summary>
    /// One station's calls with no filtering, in order of their leading edges, in seconds from the start of the first cycle.
    /// A call's lane is its detector's place among that station's names.
    /// </summary>
    public IEnumerable<Pulse> Calls(Station station) =>
        new RawCalls(_scan, _scan.Detectors.LanesAt(station), Start, Options.CycleMs, _format.LongestSilence)
            .Pair(_events.Sorted());

    public override void Dispose()
    {
        _events.Dispose();
        base.Dispose();
    }

    internal override string? NameOfLane(Station station, int lane) =>
        _scan.Detectors.At(station).ElementAtOrDefault(lane - 1) is { } detector ? $"{_format.Detector} {detector.Name}" : null;

    private protected override IEnumerable<CycleRow> Read(LogDefects defects) =>
        new CycleCutter(_scan, Start, Options, _format.LongestSilence, defects).Cut(_events.Sorted(), Files);

    private void CheckChannels(string file)
    {
        string kind = _format.Detector;
        var listing = _scan.Detectors.Listing($"{kind}s") with { Unit = "on-events" };
        if (_scan.Rows == 0)
        {
            throw _scan.Devices.NoRows(file) ?? NoRows(OpeningFindings);
        }

        if (!Options.NamesBothEnds)
        {
            throw new UnnamedDetectorsException($"{file} is {_format.Name}. Name the ramp's {kind}s.", listing);
        }

        if (!_scan.Channels.Any(channel => channel.HasEvents))
        {
            throw new UnnamedDetectorsException($"{file} has no events on the {kind}s of --entry and --stop-bar.", listing);
        }

        Report(channel => !channel.HasEvents, $"no events, so no vehicles were counted there. {listing}");
        Report(channel => channel.HasEvents && !channel.HasOffEvents, "no off-events, so there is no occupancy.");
        Report(channel => Options.IsNamedTwice(channel.Name), NamedTwice);

        void Report(Func<LoggedChannel, bool> applies, string finding) =>
            ReportOnOpening(kind, _scan.Channels.Where(applies).Select(channel => channel.Name), finding);
    }
}
