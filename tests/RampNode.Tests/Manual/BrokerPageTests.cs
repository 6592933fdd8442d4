using RampNode.Messaging;

namespace RampNode.Tests.Manual;

public sealed class BrokerPageTests
{
    /// <summary>Only the broker's address and port, and the folder of its files, differ from the page.</summary>
    [FactNeeding(Need.Mosquitto, Need.Openssl)]
    public async Task ThePagesCertificatesAndListenerLetAClientInOverTls()
    {
        int port = LoopbackPort.FindFree();
        var page = new Page("docs/broker.md", File.ReadAllText(Repository.File("docs/broker.md"))
            .Replace("192.0.2.10", "127.0.0.1").Replace("8883", $"{port}"));
        using var desk = new Desk();
        foreach (string[] command in ShellText.Commands(page.Snippets.Single(block => block.Text.Contains("openssl")).Text))
        {
            var (exitCode, printed) = await desk.RunAsync(Needs.Locate(Need.Openssl)!, command[1..]);
            Assert.True(exitCode == 0, printed);
        }

        string listener = page.Snippets.Single(block => block.Language == "conf").Text;
        using var broker = new Mosquitto { ExtraConfig = listener.Replace("file ", $"file {desk.Folder.Path}/") };
        await broker.StartAsync();
        await using var client = new BrokerClient(new("127.0.0.1", port) { Tls = true, CaFile = desk.Folder.File("ca.pem") });

        await client.ConnectAsync();

        Assert.True(client.IsConnected);
    }
}
