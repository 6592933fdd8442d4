using System.Diagnostics;
using System.Threading.Channels;
using RampNode.Core.Messages;
using RampNode.Files;

namespace RampNode.Rsu;

/// <summary>A queue of bounded size between the bridge and its output, which also paces a recording.</summary>
/// <param name="dropsOldest">When it is full, for an input that cannot be made to wait.</param>
internal sealed class Outbox(BridgeOptions options, bool dropsOldest)
{
    private const int QueuedMessages = 256;

    /// <summary>A paced recording leaps over a longer gap.</summary>
    private const int LongestPauseMs = 60_000;

    private readonly Channel<(CvMessage Message, long TimeMs)> _queue = Channel.CreateBounded<(CvMessage, long)>(
        new BoundedChannelOptions(QueuedMessages)
        {
            FullMode = dropsOldest ? BoundedChannelFullMode.DropOldest : BoundedChannelFullMode.Wait,
        });

    public void Post(CvMessage message, long timeMs, CancellationToken cancellation) =>
        _queue.Writer.WriteAsync((message, timeMs), cancellation).AsTask().GetAwaiter().GetResult();

    public void Complete() => _queue.Writer.Complete();

    /// <summary>Ends once the queue is complete and empty.</summary>
    public async Task DeliverAsync(CancellationToken cancellation)
    {
        var clock = new Stopwatch();
        (long lastMs, double dueMs) = (0, 0);
        bool delivered = true;
        await foreach (var (message, timeMs) in _queue.Reader.ReadAllAsync(cancellation))
        {
            if (options.Speed is { } speed)
            {
                // The time that went into sorting the recording is not to be caught up on.
                clock.Start();
                dueMs += Math.Min(timeMs - lastMs, LongestPauseMs) / speed;
                lastMs = timeMs;
                await Task.Delay(TimeSpan.FromMilliseconds(Math.Max(0, dueMs - clock.ElapsedMilliseconds)), cancellation);
            }

            delivered = await options.Send(message, cancellation);
        }

        if (!delivered)
        {
            throw new InputException(
                "The last totals were not delivered, since the broker was lost. Check the broker and run this again.");
        }
    }
}
