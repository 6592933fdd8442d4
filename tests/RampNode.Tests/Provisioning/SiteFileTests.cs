using System.Globalization;
using System.Text;
using System.Text.Json.Nodes;
using CsCheck;
using RampNode.Core.Configuration;
using RampNode.Core.Output;
using RampNode.Design;
using RampNode.Files;
using RampNode.Provisioning.Sites;

namespace RampNode.Tests.Provisioning;

public sealed class SiteFileTests : IDisposable
{
    private const string Smallest =
        """{"version":1,"site":"r1","board":"wt32-eth01","pins":{"entry":32,"stopBar":33}""" +
        ""","ramp":{"capacity":32,"alpha":0.25},"broker":{"address":"127.0.0.1"}}""";

    private static readonly string Fixture = File.ReadAllText(Repository.File("tests/data/sites/site-v1.json"));

    private static readonly string Latest = File.ReadAllText(Repository.File("tests/data/sites/site-v3.json"));
    private static readonly string NoRsu = File.ReadAllText(Repository.File("tests/data/sites/site-v2-no-rsu.json"));

    private readonly TemporaryFolder _folder = new();

    private string SitePath => _folder.File("site.json");

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void EveryKeyOfVersion1ReachesTheNodeOrTheHost()
    {
        var site = Load(Fixture);

        Assert.Equal(
            """
            {"v":1,"site":"i80-main-st","cycleMs":20000,"initialQueue":2,"allowPush":true,"queueHighWhenUntrusted":false,
            "in1Pin":32,"in2Pin":34,"out1Pin":33,"ledPin":14,"heartbeatPin":13,"queueHighPin":4,
            "activeLow":false,"pulseMode":true,"minPulseMs":30,"mergeGapMs":80,"noHitsSeconds":36000,"lockedOnSeconds":600,
            "chatterPer30Seconds":35,"chatterSeconds":90,"clearSeconds":240,
            "wifi":true,"brokerHost":"127.0.0.1","brokerPort":8884,"tls":true,"username":"i80-main-st","timeServer":"192.0.2.2",
            "estimator":"matching","capacity":40,"alphaBits":"3e99999a","robustL1Bits":"40555555","robustL2Bits":"3f800000",
            "tunedL1Bits":"3e597125","tunedL2Bits":"3d8b09fa","balanceBits":"3f851eb8","queueHighOn":28,"queueHighOff":21}
            """.ReplaceLineEndings(""),
            site.ToNodeConfig().Describe());
        Assert.Equal(new P1Conditions(0.3, 0.1, 0.02, 20), site.Ramp.Conditions);
        Assert.Equal((12.5, 15, 7.5), (site.Ramp.TypicalQueue, site.Ramp.LoopDrift, site.Ramp.WidthMetres));
        Assert.Equal([16, 17, 19, 20], [.. site.Ramp.EntryChannels, .. site.Ramp.StopBarChannels]);
        Assert.Equal(Path.Combine(_folder.Path, "maps", "peñasco.geojson"), site.Ramp.CentreLineFile);
        Assert.Equal(_folder.File("ca.pem"), site.Broker.CaFile);
        Assert.Equal(
            ("Cabinet Café", "192.0.2.20", "255.255.255.0", "192.0.2.1"),
            (site.Network.WifiSsid, site.Network.Address, site.Network.Netmask, site.Network.Gateway));
    }

    [Fact]
    public void EveryKeyThatVersion2AddedReachesTheNodeOrTheHost()
    {
        var site = SiteFile.Load(Repository.File("tests/data/sites/site-v2.json"));

        Assert.EndsWith(
            """
            "mid1Pin":19,"mid2Pin":21,"lanes":2,"lengthMetres":160,"midPosition":0.450,
            "outputEstimator":"tuned","maxWaitSeconds":180,"maxCallSeconds":120}
            """.ReplaceLineEndings(""),
            site.ToNodeConfig().Describe());
        Assert.Equal([22, 23], site.Ramp.MidChannels);
    }

    [Fact]
    public void TheBypassLaneOfVersion3ReachesTheNode() => Assert.Equal(3, Load(Latest).ToNodeConfig().Layout.BypassLane);

    [Fact]
    public void ASiteWithNoRsuNeedsNoGainAndHasMatchingAsItsHeadline()
    {
        var site = Load(NoRsu);

        var config = NodeConfig.Parse(site.ToNodeConfig().ToBytes(), out _)!;
        Assert.Equal(
            (false, 0, EstimatorKind.Matching, OutputMode.Count),
            (config.HasRsu, config.Alpha, config.Tuning.Estimator, config.Output.Mode));
        Assert.Empty(site.GainsOutOfDate());
        Assert.Equal(1.1, SiteFile.Update(SitePath, new SiteChanges { Balance = 1.1 }).Ramp.Balance);
        Assert.Equal(5, SiteFile.Update(SitePath, new SiteChanges { Alpha = 0.2 }).RobustGain.L1, 1e-3);
    }

    [Theory]
    [InlineData("\"alpha\": 0 ", "\"alpha\": 0.001 ", 6, "must be 0, for a ramp with no RSU, or from 0.005")]
    [InlineData("\"gain\"", "\"estimator\": \"robust\", \"gain\"", 7, "Make matching the estimator for the headline")]
    [InlineData("\"matching\"", "\"tuned\"", 8, "Make matching the estimator for the output")]
    [InlineData("\"estimator\": \"matching\"", "\"maxWaitSeconds\": 240", 8, "Add \"estimator\": \"matching\"")]
    [InlineData("\"count\"", "\"count\", \"maxWaitSeconds\": 4", 8, "queueHigh.maxWaitSeconds must be 0")]
    [InlineData("\"count\"", "\"count\", \"maxCallSeconds\": 60", 8, "for the occupancy mode")]
    [InlineData("\"count\"", "\"counts\"", 8, "Did you mean 'count'?")]
    [InlineData("0.5", "50", 6, "'ramp.midPosition' must be a number from 0.01 to 0.99")]
    [InlineData("[35]", "[32]", 5, "for pins.entry and for pins.mid")]
    [InlineData("[35]", "[35, 14, 17, 36]", 5, "too few pins")]
    public void AMistakeInANewerKeyIsRefusedWithItsLine(string right, string wrong, int line, string cause)
    {
        var error = Assert.Throws<InputException>(() => Load(NoRsu.Replace(right, wrong)));

        Assert.StartsWith($"{SitePath}, line {line}: ", error.Message);
        Assert.Contains(cause, error.Message);
    }

    [Fact]
    public void AnUpdateNamesTheLineOfAMistakeAsTheFileHasIt()
    {
        _folder.Write("site.json", Fixture.Replace("    \"loopDrift\": 15,\n", "").Replace("\"off\": 21", "\"off\": 99"));

        var error = Assert.Throws<InputException>(() => SiteFile.Update(SitePath, new SiteChanges { LoopDrift = 5 }));

        Assert.StartsWith($"{SitePath}, line 33: ", error.Message);
    }

    [Fact]
    public void ANewFileHoldsEveryKeyInAnyCulture()
    {
        var site = Load(Latest);
        CultureInfo.CurrentCulture = new CultureInfo("") { NumberFormat = { NumberDecimalSeparator = "," } };

        SiteFile.Create(SitePath, site);

        var written = JsonNode.Parse(
            File.ReadAllText(SitePath), documentOptions: new() { CommentHandling = System.Text.Json.JsonCommentHandling.Skip });
        Assert.True(JsonNode.DeepEquals(JsonNode.Parse(Latest), written), written!.ToString());
    }

    [Fact]
    public void TheManualNamesEveryKey()
    {
        string manual = File.ReadAllText(Repository.File("docs/site-file.md"));
        var keys = JsonNode.Parse(Latest)!.AsObject().SelectMany(member =>
            member.Value is JsonObject section ? section.Select(inner => $"{member.Key}.{inner.Key}") : [member.Key]);

        Assert.All(keys, key => Assert.Contains($"`{key}`", manual));
    }

    [Fact]
    public void WhatIsLeftOutIsDesignedOrOff()
    {
        var site = Load(Smallest);

        Assert.Equal(4, site.RobustGain.L1, 1e-3);
        Assert.Empty(site.GainsOutOfDate());
        Assert.Equal((false, EstimatorKind.Robust, PinSettings.None), (site.AllowPush, site.Estimator, site.Pins.Led));
        Assert.Equal(new QueueHighRule(24, 20, true), site.QueueHigh);
    }

    [Fact]
    public void AStoredGainKeepsEveryBit() => Gen.Select(Gen.Float[0.01f, 3f], Gen.Float[0f, 0.5f]).Sample(
        (l1, l2) =>
        {
            string text = JsonEditor.Set(Fixture, "gain.tuned", SiteWriter.Json(new Gain(l1, l2)));
            return new SiteReader(_folder.Path, redesignGains: false).Read(JsonFile.Parse(text, "site")).TunedGain
                == new Gain(l1, l2);
        },
        seed: "0N0XIzNsQ0O2",
        iter: 200,
        threads: 1);

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("latin1")]
    public void AFileSavedOnWindowsReadsTheSame(string encoding)
    {
        string typed = "/* Peñasco */" + Fixture.Replace("\"alpha\": 0.3,", "\"Alpha\": \"0.3\", // measured")
            .Replace("true\n}", "true,\n}")
            .Replace("maps/", @"maps\\").ReplaceLineEndings("\r\n");
        var clean = Load(Fixture);
        File.WriteAllText(SitePath, typed, Encoding.GetEncoding(encoding));

        var site = SiteFile.Load(SitePath);

        Assert.Equal(SiteWriter.Format(clean, _folder.Path), SiteWriter.Format(site, _folder.Path));
    }

    [Theory]
    [InlineData("\"capacity\"", "\"capasity\"", 13, "unknown key 'ramp.capasity'. Did you mean 'capacity'?")]
    [InlineData("\"allowPush\"", "\"allow_push\"", 60, "Did you mean 'allowPush'?")]
    [InlineData("\"version\": 1,", "\"version\": 4, \"new\": 1,", 2, "is version 4, and this rampnode reads up to version 3")]
    [InlineData("\"version\": 1,", "", 1, "not a site file")]
    [InlineData("\"site\": \"i80-main-st\"", "\"site\": \"i80/#\"", 3, "a site name must be")]
    [InlineData("poe-iso", "poe", 4, "Did you mean 'olimex-esp32-poe-iso'?")]
    [InlineData("[32, 34]", "[32, 12]", 6, "GPIO 12 cannot be used")]
    [InlineData("[32, 34]", "[]", 6, "from 1 to 4")]
    [InlineData("[33]", "[34]", 7, "GPIO 34 is used twice")]
    [InlineData("\"statusLed\": 14", "\"statusLed\": 35", 8, "input only")]
    [InlineData("\"cycleSeconds\": 20", "\"cycleSeconds\": 5", 14, "from 15 to 120")]
    [InlineData("\"alpha\": 0.3", "\"alpha\": 30", 15, "to 1, not '30'")]
    [InlineData("maps/pe", @"maps\re", 22, "Write the path with /")]
    [InlineData("\"matching\"", "\"ratio\"", 27, "robust, tuned, matching")]
    [InlineData("[3.3333333, 1]", "[30, 1]", 29, "robust gain (30, 1) is unstable")]
    [InlineData("[3.3333333, 1]", "[3,33, 1]", 29, "two numbers")]
    [InlineData("[0.21234567, 0.06789012]", "[0, 0]", 30, "tuned gain (0, 0) is unstable")]
    [InlineData("\"off\": 21", "\"off\": 28", 34, "from 0 to 27")]
    [InlineData("\"minPulseMs\": 30", "\"minPulseMs\": 200", 37, "detectors.minPulseMs must be from 0 to 90")]
    [InlineData("\"caFile\": \"ca.pem\",", "", 49, "broker.caFile")]
    [InlineData("mqtts:", "mqtt:", 50, "only with TLS")]
    [InlineData("127.0.0.1", "localhost", 49, "no DNS")]
    [InlineData("127.0.0.1", "node:hunter2@127.0.0.1", 49, "must not hold a user or password")]
    [InlineData("\"user\"", "\"password\": \"hunter2\", \"user\"", 51, "holds no password")]
    [InlineData("192.0.2.20", "192.0.2.020", 55, "network.address")]
    [InlineData("\"gateway\": \"192.0.2.1\",", "", 53, "network.gateway")]
    public void AMistakeIsRefusedWithItsLine(string right, string wrong, int line, string cause)
    {
        var error = Assert.Throws<InputException>(() => Load(Fixture.Replace(right, wrong)));

        Assert.StartsWith($"{SitePath}, line {line}: ", error.Message);
        Assert.Contains(cause, error.Message);
        Assert.DoesNotContain("hunter2", error.Message);
    }

    [Fact]
    public void AnUpdateChangesOnlyItsValuesAndTheGains()
    {
        string before = ("// Peñasco ramp\n" + Fixture.Replace("\"alpha\": 0.3,", "\"Alpha\" : 0.3, // \"alpha\": 9"))
            .ReplaceLineEndings("\r\n");
        _folder.Write("site.json", before);

        var site = SiteFile.Update(SitePath, new SiteChanges { Alpha = 0.9, Balance = 0.97 });

        string expected = before.Replace(": 0.3,", ": 0.9,").Replace("1.04", "0.97")
            .Replace("[3.3333333, 1]", SiteWriter.Json(site.RobustGain))
            .Replace("[0.21234567, 0.06789012]", SiteWriter.Json(site.TunedGain));
        Assert.Equal(expected, File.ReadAllText(SitePath));
        Assert.Equal(1 / 0.9, site.RobustGain.L1, 1e-3);
        Assert.Empty(SiteFile.Load(SitePath).GainsOutOfDate());
    }

    [Theory]
    [InlineData("}")]
    [InlineData(",}")]
    [InlineData(" // last, }\n}")]
    [InlineData(" /* a, b */ , // c\n}")]
    [InlineData(",\"gain\":null}")]
    [InlineData(",\"gain\":{ // none yet\n}}")]
    public void AnUpdateAddsWhatIsMissing(string ending)
    {
        _folder.Write("site.json", Smallest[..^1] + ending);

        SiteFile.Update(SitePath, new SiteChanges { TypicalQueue = 5 });

        Assert.Equal(5, SiteFile.Load(SitePath).Ramp.TypicalQueue);
        Assert.Contains("\"tuned\": [", File.ReadAllText(SitePath));
        Assert.Equal(ending.Count('/'), File.ReadAllText(SitePath).Count('/'));
    }

    [Fact]
    public void AnUpdateMendsAGainThatAnEditMadeUnstable()
    {
        Assert.Throws<InputException>(() => Load(Fixture.Replace("\"alpha\": 0.3", "\"alpha\": 0.8")));

        Assert.Equal(1.25, SiteFile.Update(SitePath, new SiteChanges()).RobustGain.L1, 1e-3);
    }

    [Theory]
    [InlineData(9)]
    [InlineData(double.NaN)]
    public void ARefusedUpdateLeavesTheFileAlone(double balance)
    {
        Load(Fixture);

        var error =
            Assert.Throws<InputException>(() => SiteFile.Update(SitePath, new SiteChanges { Alpha = 0.5, Balance = balance }));

        Assert.Contains("ramp.balance", error.Message);
        Assert.Equal(Fixture, File.ReadAllText(SitePath));
        Assert.Single(Directory.GetFiles(_folder.Path));
    }

    private Site Load(string text) => SiteFile.Load(_folder.Write("site.json", text));
}
