using System.Net;
using RampNode.Core.Messages;
using RampNode.Files;
using RampNode.Messaging;
using RampNode.Monitor;
using RampNode.Monitor.Web;

namespace RampNode.Tests.Promises;

/// <summary>The monitor's routes, data, metrics and records, once it has heard the sample messages.</summary>
internal static class MonitorSurvey
{
    private const string UnreadableTopic = "ramp/unreadable/queue";

    private static readonly string[] Routes =
    [
        "/", "/monitor.css", "/monitor.js", "/plots.js", "/words.js", "/plotly.js", "/plotly.js.LICENSE.txt", "/metrics",
        "/api/ramps", "/api/ramps/SITE", "/api/ramps/SITE/records?from=FROM&to=TO",
        "/api/ramps/SITE/records.csv?from=FROM&to=TO",
    ];

    public static async Task RunAsync(Offer offer, TemporaryFolder folder)
    {
        await using var broker = await EmbeddedBroker.StartAsync();
        await using var monitor = new CorridorMonitor(broker.Settings, [], folder.Path, _ => { });
        await using var server = await MonitorServer.StartAsync(monitor, new IPEndPoint(IPAddress.Loopback, 0));
        using var http = new HttpClient { BaseAddress = server.Address };
        await monitor.ConnectAsync(CancellationToken.None);
        string[] sites = await PublishSamplesAsync(broker.Settings);
        await Wait.UntilAsync(async () => (await http.GetStringAsync("/api/ramps")).Contains(UnreadableTopic));

        var requests = Routes.SelectMany(route => route.Contains("SITE") ? sites : [""], (route, site) => (route, site));
        foreach (var (route, site) in requests)
        {
            using var answer = await http.GetAsync(route
                .Replace("SITE", site)
                .Replace("FROM", $"{DateTime.UtcNow.AddDays(-1):s}")
                .Replace("TO", $"{DateTime.UtcNow.AddDays(1):s}"));
            string? type = answer.Content.Headers.ContentType?.MediaType;
            if (answer.IsSuccessStatusCode)
            {
                offer.Add("route", $"{route} {type}");
            }

            if (type == "text/csv")
            {
                offer.AddColumns(route.Split('?')[0], (await answer.Content.ReadAsStringAsync()).Split('\n')[0].Split(','));
            }

            if (type == "application/json")
            {
                offer.AddJson(route.Split('?')[0], await answer.Content.ReadAsStringAsync());
            }
        }

        offer.AddMetrics(await http.GetStringAsync("/metrics"));
        offer.AddJson("monitor --json", VersionedJson.Of(monitor.View(), indented: false));
        await offer.AddRunAsync("monitor", "--broker", broker.Settings.ToString(), "--duration", "0");

        // The monitor keeps its records open for writing.
        using var record = new StreamReader(
            new FileStream(Directory.GetFiles(folder.Path, "*.csv")[0], FileMode.Open, FileAccess.Read, FileShare.ReadWrite));

        // A record's last column shows that a row is whole, so new columns go before it.
        string[] columns = record.ReadLine()!.Split(',');
        offer.AddColumns("monitor --record", columns[..^1]);
        offer.Add("monitor --record", $"last column {columns[^1]}");
    }

    /// <summary>Makes a site of each pair of a status and a report, and ends with a message that cannot be read.</summary>
    private static async Task<string[]> PublishSamplesAsync(BrokerSettings broker)
    {
        await using var nodes = new BrokerClient(broker);
        await nodes.ConnectAsync();
        var sites = new List<string>();
        var pairs = Samples("status-v*").SelectMany(_ => Samples("queue-v*"), (status, report) => (status, report));
        foreach (var (status, report) in pairs)
        {
            sites.Add($"r{sites.Count}");
            var recent = QueueMessage.Parse(report, out _)!;
            recent.UnixTimeMs = DateTimeOffset.UtcNow.ToUnixTimeMilliseconds();
            await nodes.PublishAsync(Topics.Status(sites[^1]), status);
            await nodes.PublishAsync(Topics.Queue(sites[^1]), recent.ToBytes());
        }

        await nodes.PublishAsync(UnreadableTopic, "{"u8.ToArray());
        return [.. sites];
    }

    private static IEnumerable<byte[]> Samples(string pattern) =>
        Directory.GetFiles(Repository.File("tests/data/node"), pattern).Select(File.ReadAllBytes);
}
