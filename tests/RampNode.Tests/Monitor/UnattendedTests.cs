using System.Diagnostics;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using RampNode.Core.Messages;
using RampNode.Files;
using RampNode.Messaging;
using RampNode.Monitor.Health;
using RampNode.Tests.Manual;

namespace RampNode.Tests.Monitor;

/// <summary>The shipped files for systemd, Prometheus and Grafana, checked by the real programs where Debian has them.</summary>
public sealed partial class UnattendedTests : IDisposable
{
    private const string Program = "/opt/rampnode/rampnode";

    private readonly TemporaryFolder _folder = new();

    public static TheoryData<string> Units =>
        [.. new DirectoryInfo(Repository.File("boards/systemd")).GetFiles().Select(file => file.Name)];

    private static string Rules => Shipped("prometheus/rampnode.rules.yml");

    private static string Dashboard => Shipped("grafana/rampnode-corridor.json");

    public void Dispose() => _folder.Dispose();

    [TheoryNeeding(Need.SystemdAnalyze)]
    [MemberData(nameof(Units))]
    public async Task SystemdAcceptsTheUnit(string name)
    {
        // It insists that the program exists, and only warns of a setting that it does not know.
        string unit = _folder.Write(name, Shipped($"systemd/{name}").Replace(Program, "/bin/true"));

        string output = await RunAsync(Need.SystemdAnalyze, ["verify", "--man=no", unit]);

        Assert.DoesNotContain("rampnode-", output);
    }

    [Theory]
    [MemberData(nameof(Units))]
    public void TheUnitsCommandLineParses(string name)
    {
        string unit = Shipped($"systemd/{name}");
        string line = unit.Split('\n').Single(line => line.StartsWith("ExecStart=", StringComparison.Ordinal));
        var options = DefaultOptions().Match(unit).Groups;
        string[] words = line.Replace($"${options[1]}", options[2].Value).Split(' ');

        Assert.Equal($"ExecStart={Program}", words[0]);
        CommandCheck.Parse(words[1..]);
    }

    [FactNeeding(Need.Promtool)]
    public async Task PromtoolAcceptsTheConfigAndEveryAlertPassesItsTest()
    {
        string folder = Repository.File("boards/prometheus");
        var alerts = AlertName().Matches(Rules).Select(match => match.Groups[1].Value).ToList();

        Assert.Contains($"{alerts.Count} rules found",
            await RunAsync(Need.Promtool, ["check", "config", $"{folder}/prometheus.yml"]));
        Assert.Contains("SUCCESS", await RunAsync(Need.Promtool, ["test", "rules", $"{folder}/rampnode.rules.test.yml"]));
        Assert.All(alerts, alert => Assert.Contains($"alertname=\"{alert}\"", Shipped("prometheus/rampnode.rules.test.yml")));
    }

    [Fact]
    public async Task TheRulesTheDashboardAndTheManualAgreeWithTheMetrics()
    {
        await using var corridor = await SampleCorridor.StartAsync();
        using var http = new HttpClient { BaseAddress = corridor.Address };
        string[] kinds = [.. Enum.GetNames<ProblemKind>().Select(JsonNamingPolicy.CamelCase.ConvertName)];
        static IEnumerable<string> MetricsIn(string text) =>
            MetricName().Matches(text).Select(match => match.Value).Distinct().Order();
        string manual = File.ReadAllText(Repository.File("docs/monitor.md"));

        var served = MetricsIn(await http.GetStringAsync("/metrics")).ToList();

        Assert.Empty(MetricsIn(Rules + Dashboard).Except(served));
        Assert.Equal(served, MetricsIn(manual));
        Assert.Empty(KindsMatched().Matches(Rules).SelectMany(match => match.Groups[1].Value.Split('|')).Except(kinds));
        Assert.All(kinds, kind => Assert.Contains($"\"{kind}\"", Dashboard));
        Assert.All(kinds, kind => Assert.Contains($"`{kind}`", manual));
    }

    [FactNeeding(Need.Prometheus, Need.Promtool)]
    public async Task PrometheusScrapesTheMonitorAndAnswersEveryQueryOfTheDashboard()
    {
        await using var corridor = await SampleCorridor.StartAsync();
        await corridor.PlayAsync();
        using var http = new HttpClient { BaseAddress = new Uri($"http://127.0.0.1:{LoopbackPort.FindFree()}") };
        await RunAsync(Need.Promtool, ["check", "metrics"], await http.GetStringAsync(new Uri(corridor.Address, "/metrics")));
        _folder.Write("rampnode.rules.yml", Rules);
        string config = _folder.Write("prometheus.yml", Shipped("prometheus/prometheus.yml")
            .Replace("127.0.0.1:8480", corridor.Address.Authority).Replace("15s", "1s"));
        var dashboard = JsonNode.Parse(Dashboard)!;
        string[] queries =
            [.. dashboard["panels"]!.AsArray().SelectMany(panel => panel!["targets"]!.AsArray())
                .Select(target => (string)target!["expr"]!)];
        var variable = LabelValues().Match((string)dashboard["templating"]!["list"]![1]!["query"]!).Groups;

        using var prometheus = Start(Need.Prometheus,
        [
            $"--config.file={config}", $"--storage.tsdb.path={_folder.File("data")}",
            $"--web.listen-address={http.BaseAddress.Authority}", "--log.level=error",
        ]);
        try
        {
            // The counters must rise between two scrapes.
            int seq = 20;
            async Task<bool> HasAnswerAsync(string query)
            {
                Assert.False(prometheus.HasExited, prometheus.HasExited ? await prometheus.StandardError.ReadToEndAsync() : "");
                await corridor.PublishAsync(Topics.Queue("oak-ave"), SampleCorridor.Report(seq++).ToBytes());
                await Task.Delay(30);
                return (await AskAsync(http, $"query?query={Uri.EscapeDataString(query)}"))?["result"]!.AsArray().Count > 0;
            }

            // Grafana writes the choice of all ramps, and of several, in these ways.
            string[] choices = [".*", "(oak-ave|depot-rd)"];
            foreach (string query in choices.SelectMany(choice => queries.Select(query => query.Replace("$site", choice))))
            {
                await Wait.UntilAsync(() => HasAnswerAsync(query), query);
            }

            var sites = await AskAsync(http, $"label/{variable[2]}/values?match[]={variable[1]}");
            Assert.Equal(SampleCorridor.Sites.Order(), sites!.AsArray().Select(site => (string)site!));
            Assert.Equal(Dashboard.Split("\"expr\"").Length - 1, queries.Length);
        }
        finally
        {
            prometheus.Kill();
            await prometheus.WaitForExitAsync();
        }
    }

    private static string Shipped(string path) => File.ReadAllText(Repository.File($"boards/{path}")).ReplaceLineEndings("\n");

    /// <summary>Null while Prometheus is starting. A query that it refuses fails the test.</summary>
    private static async Task<JsonNode?> AskAsync(HttpClient http, string path)
    {
        try
        {
            using var response = await http.GetAsync($"/api/v1/{path}");
            string body = await response.Content.ReadAsStringAsync();
            Assert.True((int)response.StatusCode is 200 or 503, $"{path}: {body}");
            return response.IsSuccessStatusCode ? JsonNode.Parse(body)!["data"] : null;
        }
        catch (HttpRequestException)
        {
            return null;
        }
    }

    private static Process Start(Need program, string[] arguments) => Process.Start(
        new ProcessStartInfo(Needs.Locate(program)!, arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!;

    /// <summary>All that a program printed, which must have succeeded.</summary>
    private static async Task<string> RunAsync(Need program, string[] arguments, string input = "")
    {
        using var process = Start(program, arguments);
        var outputs = Task.WhenAll(process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        await process.StandardInput.WriteAsync(input);
        process.StandardInput.Close();
        string output = string.Concat(await outputs);
        await process.WaitForExitAsync();
        Assert.True(process.ExitCode == 0, output);
        return output;
    }

    [GeneratedRegex("Environment=\"([A-Z]+_OPTIONS)=(.*)\"")]
    private static partial Regex DefaultOptions();

    [GeneratedRegex(@"alert: (\w+)")]
    private static partial Regex AlertName();

    [GeneratedRegex("rampnode_[a-z_]+")]
    private static partial Regex MetricName();

    [GeneratedRegex("kind=~?\"(.*?)\"")]
    private static partial Regex KindsMatched();

    [GeneratedRegex(@"^label_values\((\w+), (\w+)\)$")]
    private static partial Regex LabelValues();
}
