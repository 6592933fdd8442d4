using System.Globalization;
using System.Text.Json;
using RampNode.Core.Configuration;
using RampNode.Core.Output;
using RampNode.Design;
using RampNode.Files;
using RampNode.Messaging;
using RampNode.Provisioning.Boards;

namespace RampNode.Provisioning.Sites;

/// <summary>Turns the JSON of a site file into a checked <see cref="Site"/>. Every refusal names the line.</summary>
/// <param name="folder">What the paths in the file are relative to.</param>
/// <param name="redesignGains">Design both gains afresh, whatever the file holds.</param>
internal sealed class SiteReader(string folder, bool redesignGains)
{
    private const int MaxPin = 99;
    private const int MaxChannel = 9999;
    private const int MaxDetectorSetting = 1_000_000;

    public Site Read(JsonItem root)
    {
        CheckVersion(root);
        Section(
            root, "version", "site", "board", "pins", "ramp", "estimator", "gain", "queueHigh", "detectors", "broker",
            "network", "allowPush");
        var ramp = ReadRamp(root.Get("ramp"));
        var gain = Section(redesignGains || !ramp.HasRsu ? null : root.Find("gain"), "robust", "tuned");
        var broker = Section(root.Get("broker"), "address", "caFile", "user")!;
        var site = new Site
        {
            Name = root.Get("site").AsText(),
            Board = BoardProfile.Find(root.Get("board").AsText(), root.Get("board").Error),
            Pins = ReadPins(root.Get("pins")),
            Ramp = ramp,
            Estimator = ReadEstimator(root.Find("estimator")) ?? (ramp.HasRsu ? EstimatorKind.Robust : EstimatorKind.Matching),
            RobustGain = ReadGain(gain?.Find("robust")) ?? ramp.DesignRobustGain(),
            TunedGain = ReadGain(gain?.Find("tuned")) ?? ramp.DesignTunedGain(),
            QueueHigh = ReadQueueHigh(root.Find("queueHigh"), ramp.Capacity),
            Output = ReadOutput(root.Find("queueHigh")),
            Detectors = ReadDetectors(root.Find("detectors")),
            Broker = ReadAddress(broker.Get("address")) with { CaFile = ReadPath(broker.Find("caFile")) },
            NodeUser = ReadText(broker.Find("user")),
            Network = ReadNetwork(root.Find("network")),
            AllowPush = root.Find("allowPush")?.AsBoolean() ?? false,
        };
        return SiteRules.FirstProblem(site) is var (key, problem)
            ? throw key.Split('.').Aggregate(root, (item, part) => item.Find(part) ?? item).Error(problem)
            : site;
    }

    /// <summary>A later version is told apart from a misspelling by being checked first.</summary>
    public static void CheckVersion(JsonItem root)
    {
        if (root.Find("version") is not { } version)
        {
            throw root.Error(
                $"this is not a site file, or its \"version\": {SiteFile.Version} is missing. 'rampnode init' writes one.");
        }

        if (version.AsWhole(1, int.MaxValue) is var found and > SiteFile.Version)
        {
            throw version.Error(
                $"this site file is version {found}, and this rampnode reads up to version {SiteFile.Version}. Update rampnode.");
        }
    }

    private static JsonItem? Section(JsonItem? section, params string[] keys)
    {
        var secret = section?.Members.FirstOrDefault(item => item.Key.Contains("password", StringComparison.OrdinalIgnoreCase));
        if (secret is not null)
        {
            throw secret.Error(
                "a site file holds no password. Remove it: 'rampnode flash' asks for it, or takes it from the environment.");
        }

        section?.RefuseUnknownKeys(keys);
        return section;
    }

    private Ramp ReadRamp(JsonItem json)
    {
        Section(
            json, "capacity", "cycleSeconds", "alpha", "theta", "beta", "balance", "typicalQueue", "loopDrift", "initialQueue",
            "lanes", "bypassLane", "lengthMetres", "midPosition", "centreLine", "widthMetres", "entryChannels", "midChannels",
            "stopBarChannels");
        double? Number(string key, Interval range) => json.Find(key)?.AsNumber(range.Min, range.Max);

        var defaults = new Ramp(
            json.Get("capacity").AsWhole(1, Tuning.MaxCapacity),
            new P1Conditions(
                ReadAlpha(json.Get("alpha")),
                Number("theta", Interval.Theta) ?? P1Conditions.DefaultTheta,
                Number("beta", Interval.Beta) ?? P1Conditions.DefaultBeta,
                Number("cycleSeconds", SiteFile.CycleSeconds) ?? P1Conditions.DefaultCycleSeconds));
        return defaults with
        {
            Balance = json.Find("balance")?.AsNumber(Tuning.MinBalance, Tuning.MaxBalance) ?? defaults.Balance,
            TypicalQueue = Number("typicalQueue", Interval.TypicalQueue) ?? defaults.TypicalQueue,
            LoopDrift = Number("loopDrift", Interval.LoopDrift) ?? defaults.LoopDrift,
            InitialQueue = json.Find("initialQueue")?.AsWhole(0, defaults.Capacity) ?? 0,
            Lanes = json.Find("lanes")?.AsWhole(1, Ramp.MaxLanes),
            BypassLane = json.Find("bypassLane")?.AsWhole(1, Lanes.MaxPerEnd),
            LengthMetres = Number("lengthMetres", Ramp.LengthsInMetres) is { } metres ? (int)Math.Round(metres) : null,
            MidPosition = Number("midPosition", Ramp.MidPositions),
            CentreLineFile = ReadPath(json.Find("centreLine")),
            WidthMetres = json.Find("widthMetres")?.AsNumber(1, 50),
            EntryChannels = ReadList(json.Find("entryChannels"), MaxChannel),
            MidChannels = ReadList(json.Find("midChannels"), MaxChannel),
            StopBarChannels = ReadList(json.Find("stopBarChannels"), MaxChannel),
        };
    }

    private static double ReadAlpha(JsonItem json) => json.AsNumber(0, Interval.Alpha.Max) switch
    {
        0 => 0,
        var alpha when alpha < Interval.Alpha.Min => throw json.Error($"'ramp.alpha' {Ramp.TooFewCvs}"),
        var alpha => alpha,
    };

    private static EstimatorKind? ReadEstimator(JsonItem? json) =>
        json is null ? null : NodeEstimators.Find(json.AsText(), json.Error);

    private static PinSettings ReadPins(JsonItem json)
    {
        Section(json, "entry", "mid", "stopBar", "statusLed", "heartbeat", "queueHigh");
        int Output(string key) => json.Find(key)?.AsWhole(0, MaxPin) ?? PinSettings.None;

        return new PinSettings
        {
            Entry = ReadList(json.Get("entry"), MaxPin),
            Mid = ReadList(json.Find("mid"), MaxPin),
            StopBar = ReadList(json.Get("stopBar"), MaxPin),
            Led = Output("statusLed"),
            Heartbeat = Output("heartbeat"),
            QueueHigh = Output("queueHigh"),
        };
    }

    private static Gain? ReadGain(JsonItem? json)
    {
        // Parsed straight to float: by way of double, the last bit could be rounded twice.
        static float Part(JsonItem part)
        {
            part.AsNumber(-1e6, 1e6);
            return float.Parse(part.AsText(), NumberStyles.Float, CultureInfo.InvariantCulture);
        }

        return json?.Elements switch
        {
            null => null,
            [var l1, var l2] => new Gain(Part(l1), Part(l2)),
            _ => throw json.Error("a gain is two numbers with decimal points, as in [4.0, 1.0]."),
        };
    }

    private static QueueHighRule ReadQueueHigh(JsonItem? json, int capacity)
    {
        Section(json, "on", "off", "whenUntrusted", "estimator", "maxWaitSeconds", "mode", "maxCallSeconds");
        var rule = QueueHighRule.For(capacity, json?.Find("on")?.AsWhole(1, capacity));
        return rule with
        {
            Off = json?.Find("off")?.AsWhole(0, rule.On - 1) ?? rule.Off,
            WhenUntrusted = json?.Find("whenUntrusted")?.AsBoolean() ?? rule.WhenUntrusted,
        };
    }

    private static OutputSettings ReadOutput(JsonItem? json)
    {
        var defaults = new OutputSettings();
        var estimator = ReadEstimator(json?.Find("estimator"));
        if (estimator is null && json?.Find("maxWaitSeconds") is { } limit)
        {
            throw limit.Error(
                "the output watches the wait only when it has an estimator of its own. Add \"estimator\": \"matching\" here.");
        }

        return new OutputSettings
        {
            HasEstimator = estimator is not null,
            Estimator = estimator ?? defaults.Estimator,
            MaxWaitSeconds =
                json?.Find("maxWaitSeconds")?.AsWhole(0, OutputSettings.MostMaxWaitSeconds) ?? defaults.MaxWaitSeconds,
            Mode = json?.Find("mode") is { } mode ? OutputModes.Find(mode.AsText(), mode.Error) : defaults.Mode,
            MaxCallSeconds =
                json?.Find("maxCallSeconds")?.AsWhole(0, OutputSettings.MostMaxCallSeconds) ?? defaults.MaxCallSeconds,
        };
    }

    private static DetectorSettings ReadDetectors(JsonItem? json)
    {
        Section(
            json, "activeLow", "pulseMode", "minPulseMs", "mergeGapMs", "noHitsSeconds", "lockedOnSeconds", "chatterPer30Seconds",
            "chatterSeconds", "clearSeconds");
        int? Whole(string key) => json?.Find(key)?.AsWhole(0, MaxDetectorSetting);

        var defaults = new DetectorSettings();
        return new DetectorSettings
        {
            ActiveLow = json?.Find("activeLow")?.AsBoolean() ?? defaults.ActiveLow,
            PulseMode = json?.Find("pulseMode")?.AsBoolean() ?? defaults.PulseMode,
            MinPulseMs = Whole("minPulseMs") ?? defaults.MinPulseMs,
            MergeGapMs = Whole("mergeGapMs") ?? defaults.MergeGapMs,
            NoHitsSeconds = Whole("noHitsSeconds") ?? defaults.NoHitsSeconds,
            LockedOnSeconds = Whole("lockedOnSeconds") ?? defaults.LockedOnSeconds,
            ChatterPer30Seconds = Whole("chatterPer30Seconds") ?? defaults.ChatterPer30Seconds,
            ChatterSeconds = Whole("chatterSeconds") ?? defaults.ChatterSeconds,
            ClearSeconds = Whole("clearSeconds") ?? defaults.ClearSeconds,
        };
    }

    private static BrokerSettings ReadAddress(JsonItem json)
    {
        string address = json.AsText().Trim();
        try
        {
            return BrokerSettings.Parse(address);
        }
        catch (InputException error)
        {
            throw json.Error(error.Message);
        }
    }

    private static SiteNetwork ReadNetwork(JsonItem? json)
    {
        Section(json, "wifiSsid", "address", "netmask", "gateway", "timeServer");
        return new SiteNetwork
        {
            // Spaces around a Wi-Fi name are part of it.
            WifiSsid = json?.Find("wifiSsid")?.AsText() is { Length: > 0 } ssid ? ssid : null,
            Address = ReadText(json?.Find("address")),
            Netmask = ReadText(json?.Find("netmask")),
            Gateway = ReadText(json?.Find("gateway")),
            TimeServer = ReadText(json?.Find("timeServer")),
        };
    }

    /// <summary>A list of whole numbers, or one alone.</summary>
    private static int[] ReadList(JsonItem? json, int max) =>
        [.. (json is null ? [] : json.Kind == JsonValueKind.Array ? json.Elements : [json]).Select(item => item.AsWhole(0, max))];

    private static string? ReadText(JsonItem? json) => json?.AsText().Trim() is { Length: > 0 } text ? text : null;

    /// <summary>A file that was written on Windows works elsewhere too.</summary>
    private string? ReadPath(JsonItem? json) => ReadText(json) switch
    {
        null => null,
        var path when path.Any(char.IsControl) =>
            throw json!.Error("in JSON a single \\ starts an escape. Write the path with / instead."),
        var path => Path.GetFullPath(path.Replace('\\', '/'), folder),
    };
}
