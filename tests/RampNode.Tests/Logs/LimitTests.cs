using System.Text;
using RampNode.Tests.Files;

namespace RampNode.Tests.Logs;

/// <summary>Input that would take all the memory, or minutes, is refused with the limit that it is over.</summary>
public sealed class LimitTests : ReplayBench
{
    private const int Huge = 5_000_000;
    private const string Piece = "over the limit of 4194304 characters";
    private const string Depth = "over the limit of 64 levels";

    [Theory]
    [InlineData("worksheets/sheet2", "Elm Street", "x", Huge, Piece)]
    [InlineData("worksheets/sheet2", "A1:H7", "x", Huge, Piece)]
    [InlineData("worksheets/sheet2", "<t>Elm", "<r><t>xxxxxxxxxxxxxxxxxxxx</t></r>", Huge / 30, Piece)]
    [InlineData("worksheets/sheet2", "<t>Elm", "<r>", 100, Depth)]
    [InlineData("worksheets/sheet2", "<pageMargins", "<a/>", 1_100_000, "1048576 styles, merged cells")]
    [InlineData("styles", "<fonts", "<a>", 100, Depth)]
    public async Task AWorkbookHasLimits(string part, string before, string piece, int times, string message)
    {
        File.WriteAllBytes(Folder.File("log.xlsx"), Packed.Edit(
            Sample("two-ramps.xlsx"), $"xl/{part}.xml", xml => xml.Replace(before, Repeat(piece, times) + before)));

        (await Replay("--entry det_eq_1 --stop-bar det_pq_1", Folder.File("log.xlsx"))).AssertRefused("log.xlsx", message);
    }

    [Theory]
    [InlineData("<detector>", "<a>", 100, Depth)]
    [InlineData("<detector><interval id=\"", "x", Huge, Piece)]
    [InlineData("<!--", "x", Huge, Piece)]
    [InlineData("time,in,out\n30,1,1\n", "\n", 2_200_000, "2097152 lines with no data")]
    [InlineData("time,in,out\n", "# A note\n", 2_200_000, "2097152 lines with no data")]
    [InlineData("380,?,22:00:05\n", "\n", 2_200_000, "2097152 lines with no data")]
    public async Task SoHaveXmlAndLinesOfNothing(string start, string piece, int times, string message)
    {
        File.WriteAllBytes(Folder.File("log.gz"), Packed.Gzip(Encoding.UTF8.GetBytes(start + Repeat(piece, times))));

        (await Replay("--entry 1 --stop-bar 2", Folder.File("log.gz"))).AssertRefused("log.gz", message);
    }

    [Fact]
    public void ASheetsWorthOfEmptyRowsIsPassedOver() =>
        Assert.Equal([1], LogText.Read("time,in,out\n30,1,1\n" + Repeat(",,\n", 1 << 20)).In);

    private static string Repeat(string piece, int times) => new StringBuilder().Insert(0, piece, times).ToString();
}
