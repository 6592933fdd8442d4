using System.Text.RegularExpressions;

namespace RampNode.Tests.Manual;

/// <summary>Reads as much of the shell's language as the manual uses.</summary>
internal static partial class ShellText
{
    /// <summary>The words of each command, without comments, quotes and settings of variables. A loop is unrolled.</summary>
    public static IEnumerable<string[]> Commands(string script)
    {
        string unrolled = Loop().Replace(script.Replace("\\\n", " "), loop => string.Concat(
            loop.Groups["values"].Value.Split(' ')
                .Select(value => loop.Groups["body"].Value.Replace($"${loop.Groups["name"]}", value))));
        return Comment().Replace(unrolled, "").Replace(" | ", "\n").Replace(" && ", "\n").Split('\n')
            .Select(line => Words(line).SkipWhile(word => Setting().IsMatch(word)).ToArray())
            .Where(words => words.Length > 0);
    }

    public static string[] Words(string line)
    {
        Assert.True(Word().Replace(line, "").Trim() is "", $"A quote is not closed in: {line}");
        return [.. Word().Matches(line).Select(word => word.Value.Replace("\"", "").Replace("'", ""))];
    }

    [GeneratedRegex(@"for (?<name>\w+) in (?<values>.+); do(?<body>(\n.+)+?)\ndone")]
    private static partial Regex Loop();

    [GeneratedRegex("(^| )#.*", RegexOptions.Multiline)]
    private static partial Regex Comment();

    [GeneratedRegex("^[A-Z_]+=")]
    private static partial Regex Setting();

    [GeneratedRegex("""("[^"]*"|'[^']*'|[^\s"'])+""")]
    private static partial Regex Word();
}
