using RampNode.Core.Configuration;
using RampNode.Core.Messages;
using RampNode.Provisioning.Sites;

namespace RampNode.Tests.Promises;

/// <summary>What a release stored must open in every later one, so each version of a format leaves a sample.</summary>
public sealed class SampleTests
{
    [Theory]
    [InlineData("sites/site-v#.json", SiteFile.Version)]
    [InlineData("node/config-slot-v#.txt", NodeConfig.VersionWithBypass)]
    [InlineData("node/config-v#.json", PushMessage.VersionWithForget)]
    [InlineData("node/ack-v#.json", PushAck.Version)]
    [InlineData("node/cv-v#.json", CvMessage.Version)]
    [InlineData("node/queue-v#.json", QueueMessage.Version)]
    [InlineData("node/status-v#.json", StatusMessage.Version)]
    public void EveryVersionHasASample(string name, int newest) => Assert.All(
        Enumerable.Range(1, newest).Select(version => "tests/data/" + name.Replace("#", $"{version}")),
        sample => Assert.True(File.Exists(Repository.File(sample)), $"There is no {sample}."));

    [Theory]
    [InlineData("device")]
    [InlineData("node")]
    [InlineData("recordings")]
    [InlineData("replays")]
    [InlineData("sites")]
    public void EverySampleIsNamedByATest(string folder)
    {
        string[] tests =
        [
            .. Directory.GetFiles(Repository.File("tests/RampNode.Tests"), "*Tests.cs", SearchOption.AllDirectories)
                .Select(File.ReadAllText),
        ];

        Assert.All(
            Directory.GetFiles(Repository.File($"tests/data/{folder}")).Select(sample => Path.GetFileName(sample)),
            sample => Assert.True(tests.Any(test => test.Contains(sample)), $"No test opens {sample}."));
    }
}
