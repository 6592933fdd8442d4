using System.Threading.Channels;
using RampNode.Core.Configuration;
using RampNode.Core.Messages;
using RampNode.Files;
using RampNode.Messaging;
using RampNode.Provisioning.Sites;

namespace RampNode.Provisioning.Nodes;

/// <summary>A site's node as seen through its broker: confirms a flash, and pushes tuning.</summary>
public sealed class RemoteNode : IAsyncDisposable
{
    private const string CountTheBlinks =
        "Four blinks of its LED mean that it cannot reach the broker or log in: check the cable or Wi-Fi, " +
        "the broker's address, the password, and for TLS the CA file and the time server.";

    private readonly Channel<bool> _news = Channel.CreateBounded<bool>(1);
    private readonly Site _site;
    private readonly BrokerSettings _broker;
    private readonly TimeSpan _patience;
    private readonly BrokerClient _client;
    private volatile StatusMessage? _status;
    private volatile string? _statusRefusal;
    private volatile PushMessage? _push;
    private volatile PushAck? _answer;

    private RemoteNode(Site site, BrokerSettings broker, TimeSpan patience, string[] topics)
    {
        (_site, _broker, _patience) = (site, broker, patience);
        _client = new BrokerClient(broker) { Subscriptions = topics, OnMessage = Receive };
    }

    /// <summary>
    /// A revision above that of any flash or push in the past. It counts hundredths of a second, so that two flashes never share
    /// one, even if the node's retained status has not arrived yet.
    /// </summary>
    public static long RevisionByClock => DateTimeOffset.UtcNow.ToUnixTimeMilliseconds() / 10;

    /// <summary>Above the node's own, even if this computer's clock is behind.</summary>
    public long NextRevision => Math.Max(RevisionByClock, Math.Min((_status?.Revision ?? 0) + 1, NodeConfig.MaxRevision));

    private string Checksum => _site.ToNodeConfig().Checksum();

    private string Waited => FormattableString.Invariant($"{_patience.TotalSeconds} s");

    /// <summary>Subscribes to the status alone, which the node's own login may read.</summary>
    /// <param name="patience">How long to wait for the node.</param>
    public static Task<RemoteNode> WatchAsync(
        Site site, BrokerSettings broker, TimeSpan patience, CancellationToken cancellation) =>
        new RemoteNode(site, broker, patience, [Topics.Status(site.Name)]).ConnectAsync(cancellation);

    [Obsolete("Use the overload that takes forget.")]
    public static Task<PushResult> PushAsync(
        Site site, BrokerSettings broker, TimeSpan patience, CancellationToken cancellation) =>
        PushAsync(site, broker, patience, forget: false, cancellation);

    /// <summary>Sends the site's tuning, unless the node has it already.</summary>
    /// <param name="forget">Sends the tuning in any case, and has the node learn its ramp afresh.</param>
    /// <exception cref="InputException">The node is away, refuses or does not answer.</exception>
    public static async Task<PushResult> PushAsync(
        Site site, BrokerSettings broker, TimeSpan patience, bool forget, CancellationToken cancellation)
    {
        string[] topics = [Topics.ConfigAck(site.Name), Topics.Status(site.Name)];
        await using var node = await new RemoteNode(site, broker, patience, topics).ConnectAsync(cancellation);
        return await node.PushAsync(forget, cancellation);
    }

    /// <summary>
    /// Waits for the node to report the site's checksum at the flashed revision. The checksum alone would not do: the broker may
    /// hold a status from before the flash, or from the board that this one replaces.
    /// </summary>
    public async Task<StatusMessage> ConfirmAsync(long revision, CancellationToken cancellation)
    {
        bool IsAnswer(StatusMessage now) =>
            now.Revision == revision && (now.Checksum == Checksum || OldFirmware.Problem(_site, now.Firmware) is not null);

        var status = await AwaitAsync(() => _status is { Online: true } now && IsAnswer(now) ? now : null, cancellation)
            ?? throw new InputException(
                $"The board was flashed, but did not confirm it within {Waited}. {WhyUnconfirmed(revision)}");
        return OldFirmware.Problem(_site, status.Firmware) is { } problem
            ? throw new InputException($"The config was written, but the node has passed over part of it. {problem}")
            : status;
    }

    public ValueTask DisposeAsync() => _client.DisposeAsync();

    private string Absence => _statusRefusal is { } refusal ? $"Its status cannot be read: {refusal}."
        : _status is null ? $"{_broker} has no status of {_site.Name}, or this user may not read it."
        : $"{_site.Name} is offline.";

    private string WhyUnconfirmed(long revision) => _status switch
    {
        { Online: true } old when _site.Ramp.BypassLane is not null && OldFirmware.Problem(_site, old.Firmware) is { } problem =>
            $"It keeps its old config. {problem}",
        { Online: true } other when other.Revision == revision =>
            $"It reports config {other.Checksum}, not {Checksum}: its firmware {other.Firmware} does not match this rampnode. " +
            "Build the image again, and flash without --config-only.",
        { Online: true } other =>
            $"The broker still has an earlier status, with config {other.Checksum}. Press the board's reset button, and check " +
            $"that no other board has the name {_site.Name}. {CountTheBlinks}",
        _ => $"{Absence} {CountTheBlinks} 'rampnode console' shows what the node is doing.",
    };

    private async Task<RemoteNode> ConnectAsync(CancellationToken cancellation)
    {
        try
        {
            await _client.ConnectAsync(cancellation);
            return this;
        }
        catch
        {
            await DisposeAsync();
            throw;
        }
    }

    private async Task<PushResult> PushAsync(bool forget, CancellationToken cancellation)
    {
        var before = await AwaitAsync(() => _status is { Online: true } now ? now : null, cancellation)
            ?? throw new InputException(
                $"{Absence} Nothing was sent in {Waited} of waiting. Check the site's name and the node.");
        if (!before.AllowPush)
        {
            throw new InputException(
                $"{_site.Name} was flashed with push off, and a push cannot turn it on. " +
                "At the cabinet, run 'rampnode flash --config-only'.");
        }

        if (before.Checksum == Checksum && !forget)
        {
            return new PushResult(Changed: false, before.Checksum, before.Revision);
        }

        string? problem = forget ? OldFirmware.ForgetProblem(_site, before.Firmware) : null;
        if ((problem ??= OldFirmware.Problem(_site, before.Firmware)) is not null)
        {
            throw new InputException($"{problem} Nothing was sent.");
        }

        // Not retained: a push that waited at the broker could take effect long after its sender had given up.
        var push = _push = PushMessage.For(_site.ToNodeConfig(), NextRevision, before.Firmware);
        push.Forgets = forget;
        await _client.PublishAsync(Topics.Config(_site.Name), push.ToBytes(), retain: false, cancellation);
        var answer = await AwaitAsync(() => _answer, cancellation) ?? throw new InputException(
            $"{_site.Name} did not answer within {Waited}, and may or may not have the new tuning. " +
            $"Check that the broker lets it read {Topics.Config(_site.Name)}, and push again: a repeat does no harm.");
        if (!answer.Accepted)
        {
            throw new InputException($"{_site.Name} refused the push and keeps config {answer.Checksum}: {answer.Reason}.");
        }

        // The next push starts from the broker's copy of the status, which follows the answer.
        await AwaitAsync(() => _status is { } now && now.Revision >= push.Revision ? now : null, cancellation);
        return answer.Checksum == Checksum
            ? new PushResult(Changed: answer.Checksum != before.Checksum, answer.Checksum, answer.Revision)
            : throw new InputException(
                $"{_site.Name} took the tuning{(forget ? " and forgot what it had learnt" : "")}, " +
                $"but its config is {answer.Checksum} and the site file's is {Checksum}. " +
                "The file has changes that a push cannot make, such as to pins, layout, cycle, detectors or network. " +
                "At the cabinet, run 'rampnode flash'.");
    }

    private void Receive(BrokerMessage message)
    {
        if (message.Topic == Topics.Status(_site.Name))
        {
            _status = StatusMessage.Parse(message.Payload, out string? refusal);
            _statusRefusal = refusal;
        }
        else if (!message.IsRetained && PushAck.Parse(message.Payload, out _) is { } answer && answer.Revision == _push?.Revision)
        {
            // Should the broker deliver the push twice, the node's second answer is a refusal.
            _answer ??= answer;
        }

        _news.Writer.TryWrite(true);
    }

    /// <summary>What <paramref name="find"/> finds after some message, or null when patience runs out.</summary>
    private async Task<T?> AwaitAsync<T>(Func<T?> find, CancellationToken cancellation)
        where T : class
    {
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        limit.CancelAfter(_patience);
        try
        {
            T? found;
            while ((found = find()) is null)
            {
                await _news.Reader.ReadAsync(limit.Token);
            }

            return found;
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            return null;
        }
    }
}
