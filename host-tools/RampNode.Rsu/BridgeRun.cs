using System.Net.Sockets;
using RampNode.Core.Messages;
using RampNode.Files;
using RampNode.Files.Packing;
using RampNode.Messaging;
using RampNode.Rsu.Reading;
using RampNode.Rsu.Timing;

namespace RampNode.Rsu;

/// <summary>Runs the bridge between an input and an output.</summary>
public sealed class BridgeRun
{
    private static readonly TimeSpan PatienceWithTopic = TimeSpan.FromSeconds(60);

    private readonly BridgeOptions _options;
    private readonly Outbox _outbox;
    private readonly Bridge _bridge;
    private readonly Intake _intake;
    private readonly Lock _lock = new();

    /// <summary>A run has either a live feed or a recording.</summary>
    private readonly LiveFeed? _feed;
    private Recording? _recording;
    private CancellationToken _stopping;
    private bool _hasEnded;
    private bool _feedDied;

    private BridgeRun(BridgeOptions options, bool isLive, bool dropsOldest = false)
    {
        _options = options;
        _outbox = new Outbox(options, dropsOldest);
        _bridge = new Bridge(options.Ramp, options.LongestSilence, Post, options.Warn)
        {
            AgeMs = (long)(options.Age?.TotalMilliseconds ?? 0),
        };
        _feed = isLive ? new LiveFeed(_bridge, measuresAge: options.Age is null) : null;
        _intake = new Intake(Add, options.Warn);
        if (options.IsLive)
        {
            _bridge.AwaitFeed();
        }
    }

    private static long NowMs => DateTime.UtcNow.Ticks / TimeSpan.TicksPerMillisecond;

    private LiveFeed? OpenFeed => _hasEnded ? null : _feed;

    /// <summary>
    /// Reads a recording or a live pipe to its end, and disposes of it. Cancelling ends a live pipe without an error.
    /// </summary>
    public static Task<BridgeSummary> ReadAsync(Stream input, string name, BridgeOptions options, CancellationToken cancellation)
    {
        var run = new BridgeRun(options, isLive: options.IsLive || (!input.CanSeek && options.Speed is null));
        return run.ReadAsync(name, decoder => decoder.Read(input, name), cancellation);
    }

    /// <summary>Reads files as one recording, whatever their order and formats. They may be packed with gzip or ZIP.</summary>
    public static Task<BridgeSummary> ReadFilesAsync(
        IReadOnlyList<string> paths, BridgeOptions options, CancellationToken cancellation)
    {
        var run = new BridgeRun(options with { IsLive = false }, isLive: false);
        return run.ReadAsync(paths is [var only] ? only : "The input", decoder => run.ReadFiles(paths, decoder), cancellation);
    }

    /// <summary>Reads an MQTT topic until cancelled.</summary>
    [Obsolete("Use the overload that takes waitsForBroker.")]
    public static Task<BridgeSummary> ListenAsync(
        BrokerSettings broker, string topic, BridgeOptions options, CancellationToken cancellation) =>
        ListenAsync(broker, topic, waitsForBroker: false, options, cancellation);

    /// <summary>Reads an MQTT topic until cancelled.</summary>
    /// <param name="waitsForBroker">Keep trying if the broker is down at the start.</param>
    public static async Task<BridgeSummary> ListenAsync(
        BrokerSettings broker, string topic, bool waitsForBroker, BridgeOptions options, CancellationToken cancellation)
    {
        var run = new BridgeRun(options, isLive: true, dropsOldest: true);
        var decoder = new BsmDecoder(run._intake, options.Columns, cancellation);
        await using var client = new BrokerClient(broker)
        {
            Subscriptions = [topic],
            WaitForBroker = waitsForBroker,
            WarnOfSilenceAfter = PatienceWithTopic,
            OnNotice = options.Warn,

            // A retained message tells where a vehicle was at some time in the past.
            OnMessage = received => decoder.ReadPacket(received.IsRetained ? [] : received.Payload, topic),
        };
        await client.ConnectAsync(cancellation);
        return await run.RunAsync(stopping => Task.Delay(Timeout.Infinite, stopping), cancellation);
    }

    /// <summary>Reads the datagrams that come to a bound socket, until cancelled.</summary>
    public static Task<BridgeSummary> ReceiveAsync(Socket udp, BridgeOptions options, CancellationToken cancellation)
    {
        var run = new BridgeRun(options, isLive: true, dropsOldest: true);
        return run.RunAsync(
            async stopping =>
            {
                var decoder = new BsmDecoder(run._intake, options.Columns, stopping);
                var (name, datagram) = ($"UDP {udp.LocalEndPoint}", new byte[ushort.MaxValue]);
                while (true)
                {
                    int length = await udp.ReceiveAsync(datagram, stopping);
                    decoder.ReadPacket(datagram.AsSpan(0, length), name);
                }
            },
            cancellation);
    }

    // A read from a pipe cannot be cancelled, so it gets a thread that can be left behind.
    private Task<BridgeSummary> ReadAsync(string name, Action<BsmDecoder> read, CancellationToken cancellation) => RunAsync(
        stopping => Task.Factory
            .StartNew(() => Read(name, read), stopping, TaskCreationOptions.LongRunning, TaskScheduler.Default)
            .WaitAsync(stopping),
        cancellation);

    private async Task<BridgeSummary> RunAsync(Func<CancellationToken, Task> read, CancellationToken cancellation)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        _stopping = stop.Token;
        Task[] tasks = [_outbox.DeliverAsync(_stopping), read(_stopping), TickAsync()];
        try
        {
            await await Task.WhenAny(tasks);
            await tasks[0];
        }
        catch (OperationCanceledException) when (_feed is not null && cancellation.IsCancellationRequested)
        {
            // This is how a live run ends.
        }
        finally
        {
            await stop.CancelAsync();
            await Task.WhenAll(tasks).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        End(sendsTotals: false);
        var (counter, messages, skipped) = (_bridge.Counter, _intake.Messages, _intake.Skipped);
        return new BridgeSummary(
            counter.In, counter.Out, counter.OnRamp, messages, skipped, counter.NearMessages, counter.StaleMessages)
        {
            Unusable = _bridge.Judge.Fault,
            FeedDied = _feedDied,
        };
    }

    private void Read(string name, Action<BsmDecoder> read)
    {
        using var recording = _recording = _feed is null ? new Recording(_bridge) : null;
        var decoder = new BsmDecoder(_intake, _options.Columns, _stopping);
        read(decoder);
        if (_intake.Messages == 0 && !_options.IsLive)
        {
            throw new InputException(
                $"{name} holds no decoded Basic Safety Message. "
                + (_intake.FirstReason is { } reason ? $"Its first record was skipped, since {reason}. " : "")
                + $"It should be JSON, XER, UPER, a packet capture or a table of positions. {BsmDecoder.ColumnAdvice}");
        }

        decoder.WarnOfIdleFlags();
        foreach (var sighting in recording?.InOrder() ?? [])
        {
            _stopping.ThrowIfCancellationRequested();
            _bridge.Add(sighting, isSure: true);
        }

        End(sendsTotals: !_options.IsLive, feedDied: _options.IsLive);
    }

    private void ReadFiles(IReadOnlyList<string> paths, BsmDecoder decoder)
    {
        foreach (string path in paths)
        {
            using var file = new RereadableFile(path, _stopping);
            List<RereadableFile> parts =
                [.. Archive.Unpack(file).SelectMany(part => Workbook.Sheets(part)?.Select(sheet => sheet.File) ?? [part])];
            foreach (var part in parts)
            {
                long before = _intake.Messages;
                decoder.Read(part.Open(), part.Name, part);
                if (_intake.Messages == before && paths.Count + parts.Count > 2)
                {
                    _options.Warn($"{part.Name} holds no Basic Safety Message, and was left out.");
                }
            }
        }
    }

    private void Add(Bsm message)
    {
        lock (_lock)
        {
            _stopping.ThrowIfCancellationRequested();
            _recording?.Add(message);
            OpenFeed?.Receive(message, NowMs);
        }
    }

    private void Post(CvMessage message, long timeMs)
    {
        if (!_stopping.IsCancellationRequested)
        {
            _outbox.Post(message, timeMs, _stopping);
        }
    }

    private void End(bool sendsTotals, bool feedDied = false)
    {
        lock (_lock)
        {
            if (!_hasEnded)
            {
                (_hasEnded, _feedDied) = (true, feedDied);
                _feed?.End(NowMs);
                _bridge.End(sendsTotals);
                _outbox.Complete();
            }
        }
    }

    /// <summary>Ends only if the feed dies.</summary>
    private async Task TickAsync()
    {
        using var timer = new PeriodicTimer(_feed is null ? Timeout.InfiniteTimeSpan : TimeSpan.FromMilliseconds(Bridge.TickMs));
        while (await timer.WaitForNextTickAsync(_stopping))
        {
            lock (_lock)
            {
                OpenFeed?.Tick(Bridge.TickMs, NowMs);
                if (_options.IsLive && _feed!.SilentMs >= _options.LongestSilence.TotalMilliseconds)
                {
                    End(sendsTotals: false, feedDied: true);
                    return;
                }
            }
        }
    }
}
