using System.CommandLine.Completions;
using System.Text;
using RampNode.Cli.Shell;
using RampNode.Files;
using RampNode.Provisioning.Sites;

namespace RampNode.Tests.Promises;

/// <summary>The command line, and what the commands print and write when they run without a broker of the user's.</summary>
internal static class CommandSurvey
{
    public static Task FlagsAsync(Offer offer, TemporaryFolder folder)
    {
        foreach (var (command, _) in CommandList.Create())
        {
            offer.Add("command", command.Name);
            foreach (var argument in command.Arguments)
            {
                offer.Add(command.Name, "takes an argument");
                AddIf(argument.Arity.MinimumNumberOfValues == 0, command.Name, "runs without an argument");
                AddIf(argument.Arity.MaximumNumberOfValues > 1, command.Name, "takes several arguments");
            }

            foreach (var option in command.Options)
            {
                bool isSwitch = option.ValueType == typeof(bool);
                foreach (string name in option.Aliases.Prepend(option.Name))
                {
                    offer.Add(command.Name, $"{name}{(isSwitch ? "" : " VALUE")}{(option.Required ? " (required)" : "")}");
                    AddIf(option.Arity.MaximumNumberOfValues > 1, command.Name, $"{name} may be repeated");
                    foreach (var choice in option.GetCompletions(CompletionContext.Empty))
                    {
                        AddIf(!isSwitch, command.Name, $"{name} {choice.Label}");
                    }
                }
            }
        }

        return Task.CompletedTask;

        void AddIf(bool holds, string command, string line)
        {
            if (holds)
            {
                offer.Add(command, line);
            }
        }
    }

    public static async Task DemoAsync(Offer offer, TemporaryFolder folder)
    {
        await offer.AddRunAsync("demo", "--out", folder.Path);
        offer.AddFolder("demo", folder.Path);
    }

    public static async Task DesignAsync(Offer offer, TemporaryFolder folder)
    {
        await offer.AddRunAsync("design", "--alpha", "0.25", "--export", folder.File("p1.dat-s"));
        await offer.AddRunAsync("design", "--alpha", "0.05", "--estimator", "tuned");
        await offer.AddRunAsync("sweep", "--steps", "4", "--out", folder.File("sweep"));
        offer.AddFolder("sweep", folder.File("sweep"));
    }

    public static async Task SitesAsync(Offer offer, TemporaryFolder folder)
    {
        string site = folder.File("site.json");
        await offer.AddRunAsync("init", "--site", site, "--broker", "127.0.0.1");
        await offer.AddRunAsync("design", "--site", site, "--alpha", "0.3", "--write");

        // A site file with a key that is not known is refused.
        foreach (string file in Directory.GetFiles(Repository.File("tests/data/sites"), "*.json").Append(site))
        {
            offer.AddJson("node config", Encoding.UTF8.GetString(SiteFile.Load(file).ToNodeConfig().ToBytes()));
            offer.AddJson("site file", File.ReadAllText(file));
        }

        foreach (string profile in Directory.GetFiles(Repository.File("boards"), "*.json"))
        {
            string board = Path.GetFileNameWithoutExtension(profile);
            await offer.AddRunAsync("init", "--site", site, "--board", board, "--wifi", "Workshop", "--force");
            offer.Add("init", $"--board {board}");
            offer.AddJson("board profile", File.ReadAllText(profile));
        }
    }

    public static async Task LogsAsync(Offer offer, TemporaryFolder folder)
    {
        string site = folder.File("site.json"), queue = folder.File("queue.csv");
        string trace = Repository.File("tests/data/traces/one-lane-field-a25.csv");
        string[] ramp = ["--alpha", "0.25", "--capacity", "32", "--out", queue];
        await offer.AddRunAsync(["replay", trace, .. ramp]);
        offer.AddColumns("replay --out", queue);
        foreach (string estimator in new[] { "matching", "all" })
        {
            await offer.AddRunAsync(["replay", trace, "--estimator", estimator, .. ramp]);
            offer.AddColumns($"replay --estimator {estimator} --out", queue);
        }

        await offer.AddRunAsync("replay", Repository.File("tests/data/recordings/r1_2026-12-19.csv"), "--out", queue);
        offer.AddColumns("replay of a record --out", queue);
        Assert.Equal(0, (await CliRun.Of("init", "--site", site)).ExitCode);
        await offer.AddRunAsync("calibrate", trace, "--site", site, "--write", "--force");

        string withMid = Repository.File("tests/data/logs/three-stations-a05.csv");
        await offer.AddRunAsync("replay", withMid, "--alpha", "0.05", "--capacity", "32", "--report", folder.File("report.html"));
        await offer.AddRunAsync(
            "replay", withMid, "--alpha", "0.05", "--lanes", "2", "--length", "945ft", "--mid-position", "0.64");
        await offer.AddRunAsync("calibrate", withMid);
    }

    public static async Task ReportAsync(Offer offer, TemporaryFolder folder)
    {
        // Two weeks of hours bring out a comparison, and the change of capacity an event with a detail.
        var rows = Enumerable.Range(1, 14 * 24).Select(hour =>
            $"{new DateTime(2026, 3, 9).AddHours(hour):s}Z,{hour % 31},{hour},{hour % 300},none,{(hour < 99 ? 32 : 40)}\n");
        string log = folder.Write("main-st.csv", $"time,queue,out,wait,call_reason,capacity\n{string.Concat(rows)}");
        Directory.CreateDirectory(folder.File("out"));
        await offer.AddRunAsync("report", log, "--compare", "2026-03-16", "--out", folder.File("out/report.html"));
        offer.AddFolder("report", folder.File("out"));
    }

    public static async Task RsuAsync(Offer offer, TemporaryFolder folder)
    {
        string[] bridge =
            ["rsu", Repository.File("tests/data/bsm/control.jsonl"), "--ramp", Repository.File("tests/data/bsm/ramp.geojson")];
        await offer.AddRunAsync(bridge);
        foreach (string message in (await CliRun.Of(bridge)).Out.Split('\n', StringSplitOptions.RemoveEmptyEntries))
        {
            offer.AddJson("rsu's output", message);
        }
    }

    public static async Task StudyAsync(Offer offer, TemporaryFolder folder)
    {
        // An almost empty freeway makes SUMO quick.
        await offer.AddRunAsync("study", "--short", "--mainline-lanes", "1", "--mainline-demand", "100", "--out", folder.Path);
        offer.AddFolder("study", folder.Path);
    }
}
