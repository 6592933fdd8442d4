using System.Net;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using RampNode.Core.Configuration;
using RampNode.Core.Messages;
using RampNode.VirtualBoard;

namespace RampNode.Tests.Device;

public sealed class TlsTests : IDisposable
{
    private const string CaFile = @"I:\ca.pem";

    private readonly Mosquitto _broker = new() { Tls = TestCertificates.Create() };

    private string Ca => _broker.Tls!.Ca;

    public void Dispose() => _broker.Dispose();

    [FactNeeding(Need.Mosquitto)]
    public async Task TheNodeWaitsForTheDateAndThenTrustsTheCaInItsFile()
    {
        using var cabinet = await CreateCabinetAsync(config => config.Network.TimeServer = "clock.example");
        cabinet.Board.Flash.Deploy(CaFile, Encoding.ASCII.GetBytes($"{TestCertificates.Create().Ca}\n{Ca}\n"));
        cabinet.Board.Network.LocalTimeServer = "elsewhere.example";

        cabinet.Start().RunToCycle(2);
        Assert.Equal("waiting for a time server: TLS needs the date", cabinet.Board.ConsoleLines[^1]);
        cabinet.Board.Network.LocalTimeServer = "clock.example";
        cabinet.RunToCycle(8);

        cabinet.AssertEveryCycleArrived(8);
        cabinet.AssertHealthy();
        Assert.Equal([3], cabinet.Flagged(Quality.Stalled));
    }

    /// <summary>As on a board that release 0.1.0 set up.</summary>
    [FactNeeding(Need.Mosquitto)]
    public async Task WithNoFileTheRuntimesStoreDecidesAndFailedHandshakesCostNoPulseAndNoMemory()
    {
        using var cabinet = await CreateCabinetAsync();

        cabinet.Start().RunToCycle(6);
        cabinet.Board.Network.CaCertificate = X509Certificate2.CreateFromPem(TestCertificates.Create().Ca);
        cabinet.RunToCycle(12);
        Assert.Empty(cabinet.Observer.Statuses);
        Assert.Contains("CA certificate", cabinet.Console);

        cabinet.Board.Network.CaCertificate = X509Certificate2.CreateFromPem(Ca);
        cabinet.RunToCycle(20);
        cabinet.AssertEveryCycleArrived(20);
        Assert.InRange(cabinet.Status.FreeMemoryBytes, VirtualEsp32.HeapBytes - 6000, VirtualEsp32.HeapBytes);
        Assert.InRange(cabinet.Board.Interpreter!.LeakedNativeBytes, 0, 18_000);
    }

    [TheoryNeeding(Need.Mosquitto)]
    [InlineData("another", "check the CA certificate")]
    [InlineData("cut", "ca.pem cannot be read as a certificate")]
    [InlineData("empty", "ca.pem cannot be read as a certificate")]
    [InlineData("huge", "ca.pem cannot be read as a certificate")]
    public async Task AWrongOrDamagedFileIsNamedAndNothingIsSent(string kind, string said)
    {
        using var cabinet = await CreateCabinetAsync();
        string other = TestCertificates.Create().Ca + "\n";
        cabinet.Board.Flash.Deploy(CaFile, Encoding.ASCII.GetBytes(kind switch
        {
            "another" => other,
            "cut" => Ca[..^100],
            "empty" => "",
            _ => string.Concat(Enumerable.Repeat(other, 20)) + Ca,
        }));

        cabinet.Start().RunMinutes(30);

        Assert.Empty(cabinet.Observer.Statuses);
        Assert.Contains(said, cabinet.Board.ConsoleLines[^1]);
        Assert.Equal((1, 0), (cabinet.Board.Boots, cabinet.Board.Flash.Erases));
    }

    [FactNeeding(Need.Mosquitto)]
    public async Task TooLittleNativeMemoryIsNamedAndTheCaIsNotBlamed()
    {
        using var cabinet = await CreateCabinetAsync();
        cabinet.Board.Flash.Deploy(CaFile, Encoding.ASCII.GetBytes(Ca));
        cabinet.Start().Board.LeakNativeMemory(cabinet.Board.Interpreter!.FreeNativeBytes - (33 * 1024));

        cabinet.RunToCycle(2);

        Assert.Contains("only 33 KB of native memory", cabinet.Console);
        Assert.DoesNotContain("CA certificate", cabinet.Console);
    }

    [TheoryNeeding(Need.Mosquitto)]
    [InlineData("another CA", "check the CA certificate")]
    [InlineData("another name", "is for another name")]
    [InlineData("expired", "has expired")]
    public async Task ARefusedCertificateIsNamedEvenWhenMemoryIsScarce(string fault, string said)
    {
        using var cabinet = await CreateCabinetAsync(
            config => config.Network.BrokerHost = fault == "another name" ? "127.0.0.2" : "127.0.0.1");
        cabinet.Board.Network.ForwardTo = new DnsEndPoint("127.0.0.1", _broker.Port);
        cabinet.Board.Flash.Deploy(CaFile, Encoding.ASCII.GetBytes(fault == "another CA" ? TestCertificates.Create().Ca : Ca));
        cabinet.Board.Network.StepTimeOfDay(TimeSpan.FromDays(fault == "expired" ? 28.5 : 0));
        cabinet.Start().Board.LeakNativeMemory(cabinet.Board.Interpreter!.FreeNativeBytes - (39 * 1024));

        cabinet.RunToCycle(1);

        Assert.Contains(said, cabinet.Console);
        Assert.DoesNotContain("native memory", cabinet.Console);
    }

    [FactNeeding(Need.Mosquitto)]
    public async Task ABrokerThatIsDownIsNotBlamedOnTheCa()
    {
        using var cabinet = await CreateCabinetAsync();
        _broker.Kill();

        cabinet.Start().RunToCycle(1);

        Assert.Contains("no connection to the broker", cabinet.Console);
        Assert.DoesNotContain("CA certificate", cabinet.Console);
    }

    [FactNeeding(Need.Mosquitto)]
    public async Task AForwardedBoardReachesTheBrokerAndShowsAndTakesMessagesDirectly()
    {
        using var cabinet = await CreateCabinetAsync(config => config.Network.BrokerPort = 1);
        var topics = new List<string>();
        cabinet.Board.Flash.Deploy(CaFile, Encoding.ASCII.GetBytes(Ca));
        cabinet.Board.Network.ForwardTo = new DnsEndPoint("127.0.0.1", _broker.Port);
        cabinet.Board.Network.Published += message => topics.Add(message.Topic);
        cabinet.Clock.At(20_000, () => cabinet.Board.Network.Deliver(Topics.Cv(Cabinet.Site), [1]));
        cabinet.Board.PowerOn();

        cabinet.RunMinutes(1.3);

        Assert.Equal((2, 1), (topics.Count(topic => topic == Topics.Queue(Cabinet.Site)), cabinet.Status.Refused));
    }

    private async Task<Cabinet> CreateCabinetAsync(Action<NodeConfig>? configure = null)
    {
        await _broker.StartAsync();
        return new Cabinet(_broker.Settings, configure);
    }
}
