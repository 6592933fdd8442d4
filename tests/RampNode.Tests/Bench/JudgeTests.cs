using RampNode.Bench.Judging;
using RampNode.Bench.Session;
using RampNode.Core.Messages;
using RampNode.Messaging;

namespace RampNode.Tests.Bench;

/// <summary>No virtual board computes otherwise than the twin, so these reports are made up. The true queue is 20.</summary>
public sealed class JudgeTests
{
    [Theory]
    [InlineData(16, 5, false, false)]
    [InlineData(5, 6, false, true)]
    [InlineData(5, 19, true, false)]
    [InlineData(5, 10, true, false)]
    public void MatchingIsBlamedOnlyWhereItIsNeitherRightNorTheTwins(float node, float twin, bool isBlamed, bool isRemarked)
    {
        var config = new VirtualBench().Config(BrokerSettings.Parse("127.0.0.1"));
        var judge = new Judge(config);

        judge.JudgeMatching(new PlayedCycle(Report(node), null, TrueQueue: 20, 0, 0, null, new TwinCycle(Report(twin), null)));

        Assert.Equal(isBlamed, judge.LikelyCauses.Any(cause => cause.Contains("not what the same firmware gives")));
        Assert.Equal(isRemarked, judge.Remarks.Contains(Causes.MatchingAstray));

        QueueMessage Report(float queue) => new(config.Tuning) { Matching = queue, MatchingSd = 1 };
    }
}
