using System.Globalization;
using System.Text.Json;
using RampNode.Files;

namespace RampNode.Tests.Logs;

/// <summary>Runs <c>replay</c> on files in a folder of its own, or on the samples in tests/data/logs.</summary>
public abstract class ReplayBench : IDisposable
{
    private protected TemporaryFolder Folder { get; } = new();

    private protected string Output => Folder.File("out/queue.csv");

    public void Dispose()
    {
        Folder.Dispose();
        GC.SuppressFinalize(this);
    }

    private protected static string Sample(string name) => Repository.File($"tests/data/logs/{name}");

    /// <summary>A file in the shape of a real export, which 0.2.0 read wrongly or refused.</summary>
    private protected static string Case(string name) => Sample($"cases/{name}");

    /// <summary>Asserts that exactly one warning holds all of the words.</summary>
    private protected static void AssertWarned(CliRun run, params string[] words) =>
        Assert.Single(Texts(run, "warnings"), warning => words.All(warning.Contains));

    private protected static void AssertNotWarned(CliRun run, string words) =>
        Assert.DoesNotContain(Texts(run, "warnings"), warning => warning.Contains(words));

    private protected static (double In, double Out) Totals(CliRun run) => (Number(run, "in"), Number(run, "out"));

    private protected static double Number(CliRun run, string key) => run.Json.GetProperty(key).GetDouble();

    private protected static string[] Texts(CliRun run, string key) =>
        [.. run.Json.GetProperty(key).EnumerateArray().Select(text => text.GetString()!)];

    private protected static bool Has(CliRun run, string key) =>
        run.Json.TryGetProperty(key, out var value) && value.ValueKind != JsonValueKind.Null;

    private protected string Write(string name, string text)
    {
        AtomicFile.WriteAllText(Folder.File(name), text);
        return Folder.File(name);
    }

    /// <summary>A log of a header and a row for each number from 0.</summary>
    private protected string WriteRows(string header, int rows, Func<int, FormattableString> row) => Write(
        "log.csv",
        string.Join('\n', [header, .. Enumerable.Range(0, rows).Select(i => FormattableString.Invariant(row(i))), ""]));

    /// <summary>With --json and --out, and a capacity of 40 unless the flags give one.</summary>
    private protected Task<CliRun> Replay(string flags, params string[] files) => CliRun.Of(
    [
        "replay", .. files, .. flags.Split(' ', StringSplitOptions.RemoveEmptyEntries), "--json", "--out", Output,
        .. flags.Contains("--capacity") || flags.Contains("--site") ? Array.Empty<string>() : ["--capacity", "40"],
    ]);

    private protected string[] Column(string name, string? path = null)
    {
        string[][] rows = [.. File.ReadLines(path ?? Output).Select(line => line.Split(','))];
        return [.. rows.Skip(1).Select(row => row[Array.IndexOf(rows[0], name)])];
    }

    /// <summary>To four decimals; NaN for an empty cell.</summary>
    private protected double[] Numbers(string name, string? path = null) =>
        [.. Column(name, path).Select(
            cell => cell is "" ? double.NaN : Math.Round(double.Parse(cell, CultureInfo.InvariantCulture), 4))];
}
