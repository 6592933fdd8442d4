using RampNode.Provisioning.Sites;
using static System.FormattableString;

namespace RampNode.Tests.Bench;

/// <summary>A site that <c>init</c> writes from flags drawn by a seed, with a balance such as <c>calibrate</c> adds.</summary>
internal sealed record DrawnSite(string Flags, double Balance)
{
    public static DrawnSite From(int seed)
    {
        var random = new Random(seed);
        T Pick<T>(params T[] choices) => choices[random.Next(choices.Length)];
        string Maybe(double chance, string flags) => random.NextDouble() < chance ? flags : "";

        int lanes = Pick(1, 1, 2, 2, 3, 4);
        int metres = random.Next(60, 600);
        double alpha = Pick(0, 0, 0, 0.02, 0.1, 0.25, 0.6, 1);
        string tuned = alpha > 0 ? "--output-estimator tuned" : "";
        string[] flags =
        [
            Invariant($"--lanes {lanes} --alpha {alpha}"),
            Pick($"--length {metres}", $"--length {metres}", $"--capacity {lanes * metres / 8}",
                $"--length {metres} --capacity {lanes * metres / 10}"),
            Maybe(lanes < 4 ? 0.3 : 0, $"--bypass {random.Next(1, lanes + 2)}"),
            Maybe(0.2, "--entry 32"),
            Maybe(0.5, Invariant($"--mid-position {Pick(0.25, 0.4, 0.5, 0.5, 0.75)}")),
            Maybe(0.3, $"--cycle {Pick(15, 20, 45, 60, 120)}"),
            Maybe(0.5, Pick("--output-mode count", "--output-mode count", "--max-call 45")),
            Maybe(0.3, Pick("--max-wait 0", "--max-wait 120", "--output-estimator none", tuned)),
        ];
        return new(string.Join(' ', flags.Where(flag => flag.Length > 0)), Pick(1, 1, 1, 0.7, 0.9, 0.95, 1.05, 1.15, 1.4));
    }

    public async Task<Site> InitAsync(string path)
    {
        var run = await CliRun.Of(
            ["init", "--site", path, "--force", "--board", "esp32-devkitc", "--wifi", "bench", .. Flags.Split(' ')]);
        Assert.True(run.ExitCode == 0, $"{this}: {run.Error}");
        return SiteFile.Update(path, new SiteChanges { Balance = Balance });
    }
}
