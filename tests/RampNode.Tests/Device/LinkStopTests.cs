using RampNode.Esp32.Networking;
using RampNode.Messaging;
using RampNode.VirtualBoard;
using RampNode.VirtualBoard.Ramp;
using BoardThread = RampNode.VirtualBoard.Api.Thread;

namespace RampNode.Tests.Device;

public sealed class LinkStopTests
{
    [Fact]
    public async Task AStopNeverAbortsTheLinkInTheMiddleOfAnAcknowledgement()
    {
        await using var broker = await EmbeddedBroker.StartAsync();
        using var clock = new VirtualClock(DateTimeOffset.UtcNow);
        var conversation = new SlowConversation();
        var network = VirtualNode.ConfigFor(Cabinet.Site, Cabinet.CreateTuning(), broker.Settings).Network;
        var board = new VirtualEsp32(clock, () =>
        {
            var link = new BrokerLink(Cabinet.Site, network, run: 1, conversation, guard: null);
            link.Start();
            while (conversation.Begun == 0)
            {
                BoardThread.Sleep(100);
            }

            link.Stop();
        });
        board.PowerOn();

        clock.RunFor(TimeSpan.FromMinutes(1));

        Assert.Equal((1, 1), (conversation.Begun, conversation.Finished));
    }

    /// <summary>The virtual board has no pre-emption, so a sleep stands in for it.</summary>
    private sealed class SlowConversation : IConversation
    {
        public int Begun { get; private set; }

        public int Finished { get; private set; }

        public string[] Subscriptions => ["ramp/main-st/cv"];

        public void Begin()
        {
        }

        public bool Receive(string topic, byte[] payload, bool isRetained) => false;

        public Outgoing Next() => new("ramp/main-st/queue", [1], retain: false, () =>
        {
            Begun++;
            BoardThread.Sleep(500);
            Finished++;
        });
    }
}
