using System.Text;
using RampNode.Files;
using RampNode.Rsu.Reading;
using RampNode.Tests.Rsu.Simulation;
using static RampNode.Tests.Rsu.Simulation.CaptureWriter;

namespace RampNode.Tests.Rsu;

/// <summary>The time that a capture or a logger puts beside each message.</summary>
public class CaptureTests
{
    /// <summary>2026-03-17T07:00:05.3Z.</summary>
    private const long UnixMs = 1_773_730_805_300;
    private const long EpochMs = 62_135_596_800_000;

    private static readonly Bsm Known = new(0xAB12CD34, 5300, null, 40.5, -105.25, 12.5, 90);
    private static readonly byte[] Frame = UperWriter.Frame(Known);

    private static readonly string Json = """
        {"MessageFrame":{"messageId":"20","value":{"BasicSafetyMessage":{"coreData":{"id":"AB 12 CD 34","secMark":"5300",
        "lat":"405000000","long":"-1052500000","speed":"625","heading":"7200"}}}}}
        """.ReplaceLineEndings("");

    private readonly Decoding _decoding = new();

    public static TheoryData<string> Forms =>
    [
        "pcap of WSMP", "big-endian pcap of UDP", "pcap in nanoseconds of JSON", "pcap from any interface", "pcap of radiotap",
        "pcapng", "big-endian pcapng of hex", "on-board log", "on-board log in lines",
    ];

    [Theory]
    [MemberData(nameof(Forms))]
    public void EachPacketHasItsTimeOfCapture(string form)
    {
        var messages = _decoding.Of(Capture(form));

        Assert.Equal(Enumerable.Repeat(Decoding.Numbers(Known), 3), messages.Select(Decoding.Numbers));
        Assert.Equal([UnixMs, UnixMs + 300_001, UnixMs + 600_002], messages.Select(message => message.StampMs - EpochMs));
        Assert.Empty(_decoding.Warnings);
    }

    [Theory]
    [MemberData(nameof(Forms))]
    public void ACaptureThatIsCutLosesOnlyItsLastPacketAndSaysSo(string form)
    {
        Assert.Equal(2, _decoding.Of(Capture(form)[..^9]).Count);
        Assert.Contains("packet 3", Assert.Single(_decoding.Warnings));
    }

    [Theory]
    [MemberData(nameof(Forms))]
    public void DamageEndsInAClearRefusalAtWorst(string form)
    {
        var random = new Random(1);
        for (int i = 0; i < 100; i++)
        {
            byte[] bytes = Capture(form);
            bytes[random.Next(4, bytes.Length)] = (byte)random.Next(256);

            Assert.True(Record.Exception(() => _decoding.Of(bytes)) is null or InputException);
        }
    }

    [Fact]
    public void APacketOfAnImpossibleLengthIsRefused() => Assert.Matches(
        "damaged after packet 3.*limit of 524288 bytes",
        Assert.Throws<InputException>(
            () => _decoding.Of([.. Capture("pcap of WSMP"), .. Enumerable.Repeat<byte>(0xFF, 16)])).Message);

    [Theory]
    [InlineData("1773730805.300000000\t*")]
    [InlineData("17737308053,*")]
    [InlineData("1773730805300 : *")]
    [InlineData("[1773730805300000] *")]
    [InlineData("17 1773730805300000000 192.0.2.1 rx *")]
    [InlineData("2026-03-17 08:00:05.300+01:00 INFO rx: *")]
    [InlineData("Mar 17, 2026 07:00:05.300000000 UTC\t*")]
    public void ATimeBeforeALineIsReadInAnyUnitAndFormat(string line)
    {
        string[] records =
        [
            Json, Convert.ToHexString(Frame), BitConverter.ToString(Frame).Replace('-', ':'),
            UperWriter.Xer(Known).ReplaceLineEndings(""),
        ];

        // Spaced bytes can be told from a label only where it ends in the time.
        foreach (string record in records.Where(record => record[2] != ':' || !line.Any(char.IsLetter)))
        {
            var message = Assert.Single(_decoding.Of(line.Replace("*", record)));
            Assert.Equal((Decoding.Numbers(Known), UnixMs), (Decoding.Numbers(message), message.StampMs - EpochMs));
        }

        Assert.Empty(_decoding.Warnings);
    }

    [Fact]
    public void ALineKeepsNeitherTheTimeOfTheLastNorACounterForOne()
    {
        string hex = Convert.ToHexString(Frame);

        Assert.Equal([true, false], _decoding.Of($"{UnixMs} : {Json}\n{Json}").Select(message => message.StampMs is not null));
        Assert.Null(Assert.Single(_decoding.Of($"123456789 {hex}")).StampMs);
    }

    private static byte[] Capture(string form)
    {
        static CaptureWriter Three(byte[] packet, bool isBigEndian = false) =>
            new(Enumerable.Range(0, 3).Select(i => (UnixMs + (i * 300_001), packet)), isBigEndian);
        byte[] hex = Encoding.ASCII.GetBytes($"Type=BSM\nPayload={Convert.ToHexString(Frame)}\n");
        return form switch
        {
            "pcap of WSMP" => Three([.. new byte[12], 0x88, 0xDC, 3, 0, 0x20, .. UperWriter.Signed(Frame)]).Pcap(1),
            "big-endian pcap of UDP" => Three(InEthernet(InUdp(Frame)), isBigEndian: true).Pcap(1),
            "pcap in nanoseconds of JSON" => Three(InUdp(Encoding.ASCII.GetBytes(Json))).Pcap(101, inNanoseconds: true),
            "pcap from any interface" => Three([0x08, .. new byte[19], .. InUdp(Frame)]).Pcap(276),
            "pcap of radiotap" => Three([0, 0, 8, 0, .. new byte[4 + 26], 0x88, 0xDC, .. UperWriter.Signed(Frame)]).Pcap(127),
            "pcapng" => Three(InEthernet(InUdp(Frame))).Pcapng(1),
            "big-endian pcapng of hex" => Three([.. new byte[14], 0x08, 0, .. InUdp(hex)], isBigEndian: true).Pcapng(113),
            "on-board log in lines" => Three(UperWriter.Signed(Frame)).OnBoardLog((byte)'\n'),
            _ => Three(UperWriter.Signed(Frame)).OnBoardLog(),
        };
    }
}
