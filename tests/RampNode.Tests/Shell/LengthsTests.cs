using System.CommandLine;
using RampNode.Cli.Shell;

namespace RampNode.Tests.Shell;

public sealed class LengthsTests
{
    private readonly Option<double?> _length = Lengths.Option("--length", "The length", 10, 5000);

    [Theory]
    [InlineData("250", 250)]
    [InlineData("2.5e2", 250)]
    [InlineData("250m", 250)]
    [InlineData("250 Metres", 250)]
    [InlineData("1000ft", 304.8)]
    [InlineData("1000 FT.", 304.8)]
    [InlineData("10000feet", 3048)]
    public void ALengthIsReadInMetres(string text, double metres) =>
        Assert.Equal(metres, Parse(text).GetValue(_length)!.Value, 9);

    [Theory]
    [InlineData("20ft")]
    [InlineData("1km")]
    [InlineData("1,000ft")]
    [InlineData("ft")]
    [InlineData("NaN")]
    [InlineData("1e999")]
    public void AnythingElseIsRefusedWithTheUnits(string text) =>
        Assert.Contains("m or ft", Assert.Single(Parse(text).Errors).Message);

    [Theory]
    [InlineData("1000", null, null, true)]
    [InlineData("1000m", null, null, false)]
    [InlineData("3000ft", 1, 30.0, false)]
    [InlineData("540", 3, null, false)]
    [InlineData("400", 2, 32.0, true)]
    [InlineData("400", 2, 100.0, false)]
    [InlineData("400", null, 16.0, true)]
    [InlineData("1000", 2, 260.0, false)]
    public void ABareLengthIsDoubtedWhereFeetFitBetter(string text, int? lanes, double? capacity, bool isDoubted) =>
        Assert.Equal(isDoubted, Lengths.FeetWarning(Parse(text), _length, lanes, capacity)?.Contains($"{text}ft") ?? false);

    private ParseResult Parse(string text) => new Command("test") { _length }.Parse(["--length", text]);
}
