using System.CommandLine;
using System.Text.RegularExpressions;
using RampNode.Cli.Shell;

namespace RampNode.Tests.Manual;

/// <summary>Checks a command without running it: its program, its flags, and whatever it names in the checkout.</summary>
internal static partial class CommandCheck
{
    /// <summary>Of these, only the files that they name in the checkout can be checked.</summary>
    private static readonly string[] OtherPrograms =
    [
        "apt-get", "cd", "cp", "editor", "git", "install", "mosquitto", "mosquitto_passwd", "mosquitto_pub", "mosquitto_sub",
        "msbuild", "nuget", "openssl", "sudo", "unzip", "useradd",
    ];

    private static readonly string ScorecardSource = File.ReadAllText(Repository.File("tests/RampNode.Scorecard/Program.cs"));

    public static bool IsProgram(string word) => word is "rampnode" or "dotnet" or "systemctl" || OtherPrograms.Contains(word);

    public static bool IsInCheckout(string word) => CheckoutPath().IsMatch(word);

    /// <summary>A file, a folder, or a pattern that matches a file.</summary>
    public static bool Exists(string path) =>
        Path.Exists(path)
        || (Path.GetDirectoryName(path) is { } folder && Directory.Exists(folder)
            && Directory.GetFiles(folder, Path.GetFileName(path)).Length > 0);

    public static void Whole(string[] words)
    {
        Assert.True(IsProgram(words[0]), $"'{words[0]}' is not a known program. If it is no command, tag the block.");
        Array.ForEach(words, CheckPath);
        switch (words)
        {
            case ["rampnode", .. var arguments]:
                Parse(arguments);
                break;
            case ["dotnet", "run", .. var rest]:
                Run(rest[Array.IndexOf(rest, "--project") + 1], [.. rest.SkipWhile(word => word != "--").Skip(1)]);
                break;
            case ["dotnet", "test", .. var rest]:
                Array.ForEach(rest.SkipWhile(word => word != "--filter").ElementAtOrDefault(1)?.Split('|') ?? [], CheckFilter);
                break;
            case ["dotnet", var verb, ..]:
                Assert.Contains(verb, (string[])["build", "format", "msbuild", "pack", "tool"]);
                break;
            case ["systemctl", .., var unit] when unit != "prometheus":
                CheckPath($"boards/systemd/{Regex.Replace(unit, "@.*", "@")}.service");
                break;
        }
    }

    /// <summary>Code in a sentence may be a whole command, a command's name with some flags, flags alone, or a path.</summary>
    public static void InSentence(string code)
    {
        string[] words = code.Split(' ');
        var commands = CommandList.Create().Select(entry => entry.Command).ToList();
        string[] named = words is ["rampnode", .. var rest] ? rest : words;
        var command = commands.Find(command => command.Name == named.FirstOrDefault());
        if (words is ["rampnode", _, _, _, ..] or ["dotnet" or "systemctl", _, ..])
        {
            Whole(ShellText.Words(code));
        }
        else if (command is not null)
        {
            CheckFlags(named, [command]);
        }
        else if (words is ["rampnode", _, ..])
        {
            Parse(named);
        }
        else if (code.StartsWith("--", StringComparison.Ordinal))
        {
            CheckFlags(words.Where(word => !ScorecardSource.Contains($"\"{word}\"")), commands);
        }
        else if (!code.Contains("/bin/"))
        {
            CheckPath(code);
        }
    }

    /// <summary>Reads the arguments of <c>rampnode</c> with its own parser, which must take them.</summary>
    public static ParseResult Parse(string[] arguments)
    {
        var root = new RootCommand();
        Array.ForEach(CommandList.Create(), entry => root.Add(entry.Command));
        var parsed = root.Parse(arguments);

        // A command that takes files would take an unknown flag for one.
        CheckFlags(arguments, [parsed.CommandResult.Command]);
        Assert.True(parsed.Errors.Count == 0, string.Join(' ', parsed.Errors.Select(error => error.Message)));
        return parsed;
    }

    private static void CheckFlags(IEnumerable<string> words, IEnumerable<Command> commands)
    {
        var known = commands.SelectMany(command => command.Options).Select(option => option.Name).Append("--help");
        string? unknown = words.Where(word => word.StartsWith("--", StringComparison.Ordinal)).Except(known).FirstOrDefault();
        Assert.True(unknown is null, $"There is no flag {unknown}.");
    }

    private static void CheckPath(string word) =>
        Assert.True(!IsInCheckout(word) || Exists(Repository.File(word)), $"There is no {word} in the checkout.");

    private static void Run(string project, string[] arguments)
    {
        if (project == "host-tools/RampNode.Cli")
        {
            Parse(arguments);
        }
        else if (project == "tests/RampNode.Scorecard")
        {
            // Its parser is built by top-level statements, so only its source can be asked.
            string? unknown = arguments.Where((word, i) => i == 0 || word.StartsWith('-'))
                .FirstOrDefault(word => !ScorecardSource.Contains($"\"{word}\""));
            Assert.True(unknown is null, $"The scorecard has no {unknown}.");
        }
        else
        {
            Assert.Equal("tests/RampNode.Benchmarks", project);
        }
    }

    private static void CheckFilter(string filter)
    {
        var tests = typeof(CommandCheck).Assembly.GetExportedTypes().SelectMany(type => type.GetMethods())
            .Where(method => method.IsDefined(typeof(FactAttribute), inherit: true));
        Assert.True(
            tests.Any(test => $"{test.DeclaringType}.{test.Name}".Contains(filter.Replace("FullyQualifiedName~", ""))),
            $"No test matches {filter}.");
    }

    [GeneratedRegex(@"^(boards|docs|firmware|host-tools|tests|\.ci|\.github)/\S*$")]
    private static partial Regex CheckoutPath();
}
