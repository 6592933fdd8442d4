using RampNode.Files;

namespace RampNode.Tests.Promises;

/// <summary>Runs each part of the product, and holds what it offers against the lists in tests/promises.</summary>
public sealed class PromiseTests
{
    private static readonly Dictionary<string, Func<Offer, TemporaryFolder, Task>> Surveys = new()
    {
        ["bench"] = NodeSurvey.BenchAsync,
        ["commands"] = CommandSurvey.FlagsAsync,
        ["demo"] = CommandSurvey.DemoAsync,
        ["design"] = CommandSurvey.DesignAsync,
        ["logs"] = CommandSurvey.LogsAsync,
        ["monitor"] = MonitorSurvey.RunAsync,
        ["node"] = NodeSurvey.InstalledAsync,
        ["report"] = CommandSurvey.ReportAsync,
        ["rsu"] = CommandSurvey.RsuAsync,
        ["sites"] = CommandSurvey.SitesAsync,
        ["study"] = CommandSurvey.StudyAsync,
    };

    public static TheoryData<string> PartsWithoutSumo => [.. Surveys.Keys.Except(["study"])];

    [Theory]
    [MemberData(nameof(PartsWithoutSumo))]
    public Task ItOffersWhatIsListed(string part) => CheckAsync(part);

    [FactNeeding(Need.Sumo)]
    public Task TheStudyOffersWhatIsListed() => CheckAsync("study");

    [Fact]
    public void NoListHasASectionThatNothingSurveys() => Assert.Empty(
        Directory.GetFiles(Repository.File("tests/promises"), "*.txt")
            .SelectMany(File.ReadLines)
            .Where(line => line.StartsWith('['))
            .Except(Surveys.Keys.Select(part => $"[{part}]")));

    private static async Task CheckAsync(string part)
    {
        using var folder = new TemporaryFolder();
        var offer = new Offer();
        await Surveys[part](offer, folder);
        if (Environment.GetEnvironmentVariable(PromiseList.UpdateVariable) == "1")
        {
            PromiseList.OfRepository.Update(part, offer);
        }

        string[] differences = [.. PromiseList.OfRepository.Differences(part, offer)];
        Assert.True(differences.Length == 0, string.Join('\n', differences));
    }
}
