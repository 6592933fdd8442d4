using System.Text;
using RampNode.Files;
using RampNode.Rsu;
using RampNode.Tests.Rsu.Simulation;

namespace RampNode.Tests.Rsu;

public class ReaderLimitTests
{
    [Theory]
    [InlineData("", "<a>", "limit of 64 levels")]
    [InlineData("<MessageFrame><coreData>", "<id>", "limit of 64 levels")]
    [InlineData("<a b='", "x", "limit of 262144 characters")]
    [InlineData("<a><!--", "<>", "limit of 262144 characters")]
    [InlineData("<a>", "\n", "limit of 262144 characters")]
    [InlineData("{}", "\n", "lines with no data")]
    [InlineData("00 14 25 00 16 84 30 00 45 2d 28\n", "0\n", "lines with no data")]
    public async Task EndlessInputIsRefusedByItsLimit(string start, string repeated, string limit)
    {
        var options = new BridgeOptions(Drive.Road.Line, (_, _) => Task.FromResult(true), _ => { });

        var refusal = await Assert.ThrowsAsync<InputException>(
            () => BridgeRun.ReadAsync(new Endless(start, repeated), "feed", options, default));

        Assert.Contains(limit, refusal.Message);
    }

    [Fact]
    public void AnXmlRecordOverALimitCostsAFeedNoOther()
    {
        var decoding = new Decoding();
        string one = UperWriter.Xer(Drive.Through(1).Messages[0]);
        string deep = one.Replace("<id>", string.Concat(Enumerable.Repeat("<a>", 100)) + "<id>");
        string wide = one.Replace("<id>", "<id>" + new string('0', 300_000));

        var messages = decoding.Of(string.Join('\n', one, deep, one, wide, one));

        Assert.Equal((3, 2), (messages.Count, decoding.Skipped));
    }

    /// <summary>It fails the test if it is read far beyond any limit.</summary>
    private sealed class Endless(string start, string repeated) : MemoryStream
    {
        private readonly byte[] _bytes = Encoding.ASCII.GetBytes(start + repeated);
        private int _read;

        public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

        public override int Read(Span<byte> buffer)
        {
            Assert.InRange(_read, 0, 16 << 20);
            for (int i = 0; i < buffer.Length; i++, _read++)
            {
                buffer[i] = _bytes[_read < start.Length ? _read : start.Length + ((_read - start.Length) % repeated.Length)];
            }

            return buffer.Length;
        }
    }
}
