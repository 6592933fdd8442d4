using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using RampNode.Cli.Monitoring;
using RampNode.Core.Messages;
using RampNode.Monitor;
using RampNode.Provisioning.Sites;
using RampNode.PulseGenerator.Playback;
using RampNode.Rsu;

namespace RampNode.Tests.Manual;

/// <summary>Gives each block of code to whatever would read it. A block of an unknown kind fails.</summary>
internal static partial class SnippetCheck
{
    public static async Task RunAsync(Page page, Snippet snippet, Desk desk)
    {
        switch (snippet.Language, page.Name)
        {
            case ("text", _):
            case ("", _) when DrawingOrFormula().IsMatch(snippet.Text):
                CheckFigure(snippet);
                break;
            case ("sh" or "", _):
                foreach (string[] command in ShellText.Commands(snippet.Text))
                {
                    await desk.TypeAsync(command);
                }

                break;
            case ("console", _):
                await CheckSessionAsync(snippet, desk);
                break;
            case ("csv", _):
                await CheckLogAsync(snippet, desk);
                break;
            case ("json", _):
                await CheckJsonAsync(snippet.Text, desk);
                break;
            case ("ini", _):
                Array.ForEach(snippet.Lines, CheckServiceSetting);
                break;
            case ("output", "docs/monitor.md"):
                string heading = RampTable.Lines(new CorridorView(true, 0, null, []))[0].Text;
                Assert.StartsWith(Regex.Replace(snippet.Lines[0], " +", " "), Regex.Replace(heading, " +", " "));
                break;
            case ("output", "docs/tutorial.md") or ("conf", "docs/broker.md"):
                // These need Mosquitto. TutorialTests and BrokerPageTests each take their page's only such block.
                Assert.Single(page.Snippets, other => other.Language == snippet.Language);
                break;
            default:
                Assert.Fail($"Nothing checks a block of '{snippet.Language}' here. Add a case to {nameof(SnippetCheck)}.");
                break;
        }
    }

    private static void CheckFigure(Snippet figure) => Assert.False(
        figure.Lines.Select(line => line.Trim().Split(' ')[0])
            .Any(word => word is "$" or ['{', ..] || CommandCheck.IsProgram(word)),
        "A drawing or a formula must not hold commands or JSON, which would go unchecked.");

    /// <summary>Lines that begin with a prompt are typed, and the others must be printed, with no warning.</summary>
    private static async Task CheckSessionAsync(Snippet session, Desk desk)
    {
        static string WithoutRun(string text) => Regex.Replace(text, "\"run\":\\d+", "");
        string printed = "";
        foreach (string line in session.Lines.Where(line => line != "..."))
        {
            if (line is ['$', ' ', .. var command])
            {
                printed = await desk.TypeAsync(ShellText.Words(command)) ?? "";
                Assert.DoesNotContain("warning:", printed);
            }
            else
            {
                Assert.True(WithoutRun(printed).Contains(WithoutRun(line)), $"The command does not print: {line}");
            }
        }
    }

    /// <summary>The paragraph after a sample log names its detectors.</summary>
    private static async Task CheckLogAsync(Snippet log, Desk desk)
    {
        string names = log.CodeAfter.FirstOrDefault(code => code.StartsWith("--entry", StringComparison.Ordinal)) ?? "";
        string file = desk.Folder.Write("sample.csv", log.Text);

        var run = await CliRun.Of(["replay", file, "--capacity", "32", "--alpha", "0", .. ShellText.Words(names)]);

        Assert.True(run.ExitCode == 0, run.Error);
        Assert.False(LostData().IsMatch(run.Error), run.Error);
    }

    private static async Task CheckJsonAsync(string text, Desk desk)
    {
        if (text.StartsWith('"'))
        {
            string path = desk.Folder.File("snippet.json");
            await CliRun.Of("init", "--site", path, "--force");
            var member = JsonNode.Parse($"{{{text}}}")!.AsObject().Single();
            File.WriteAllText(path, JsonEditor.Set(File.ReadAllText(path), member.Key, member.Value!.ToJsonString()));
            SiteFile.Load(path);
        }
        else if (JsonNode.Parse(text)!["geometry"] is not null)
        {
            RampFile.Load(desk.Folder.Write("snippet.geojson", text));
        }
        else
        {
            // Readers pass over unknown keys, so a message must also be written back as it stands.
            byte[] message = Encoding.UTF8.GetBytes(text);
            byte[]?[] rewritten =
            [
                CvMessage.Parse(message, out _)?.ToBytes(),
                PushAck.Parse(message, out _)?.ToBytes(),
                Schedule.Parse(message, lanes: 12, out _, out _)?.ToBytes(),
                ScheduleAck.Parse(message, out _)?.ToBytes(),
            ];
            Assert.True(
                rewritten.OfType<byte[]>().Any(bytes => JsonNode.DeepEquals(JsonNode.Parse(bytes), JsonNode.Parse(text))),
                "This is not a known message, a centre line or a section of a site file.");
        }
    }

    /// <summary>A shipped unit must know the variable, and its command must take any options in it.</summary>
    private static void CheckServiceSetting(string line)
    {
        string[] setting = line.Split('=', 2);
        string? unit = Directory.GetFiles(Repository.File("boards/systemd")).Select(File.ReadAllText)
            .FirstOrDefault(unit => Regex.IsMatch(unit, $@"\b{Regex.Escape(setting[0])}\b"));
        Assert.True(unit is not null, $"No unit knows {setting[0]}.");
        string command = Regex.Match(unit, @"ExecStart=\S+ (.*)").Groups[1].Value;
        CommandCheck.Parse(ShellText.Words(command.Replace($"${setting[0]}", setting[1])));
    }

    [GeneratedRegex("[─│·−]")]
    private static partial Regex DrawingOrFormula();

    [GeneratedRegex("left out|ignored|no events|failed loop")]
    private static partial Regex LostData();
}
