using RampNode.Files;
using RampNode.Rsu;
using RampNode.Rsu.Reading;
using RampNode.Tests.Rsu.Simulation;
using static System.FormattableString;

namespace RampNode.Tests.Rsu;

/// <summary>The units, clocks and numbers of a table of positions, held against what is physically possible.</summary>
public class TableUnitTests
{
    private static readonly List<Bsm> Trip = [.. Drive.Through(1).Messages.Where(message => message.StampMs % 1000 == 0)];

    private readonly Decoding _decoding = new();

    [Theory]
    [InlineData("Timestamp(ms)", 1, 0)]
    [InlineData("time [µs]", 1e3, 1.5e9)]
    [InlineData("timeNanos", 1e6, 0)]
    [InlineData("time_tenths", 0.01, 0)]
    [InlineData("time", 1e-3, 0)]
    [InlineData("time_ms", 1e-3, 1_773_730_805)]
    [InlineData("time", 0.01, 17_737_308_050)]
    [InlineData("Gentime", 1e3, 2.8e14)]
    [InlineData("time", 1e6, 1.773730805e18)]
    public void AHeadingOrAUnixTimesSizeTellsTheUnit(string heading, double perMs, double start)
    {
        AssertASecondApart(_decoding.Of(Table($"id,{heading},lat,lon", perMs, start)));
        Assert.Empty(_decoding.Warnings);
    }

    [Theory]
    [InlineData("id,time,lat,lon", 1, "milliseconds")]
    [InlineData("id,time,lat,lon,speed", 1e3, "microseconds")]
    [InlineData("id,time,lat,lon,speed", 0.01, "tenths")]
    public void TheVehiclesPaceTellsTheUnitThatNoHeadingDoes(string header, double perMs, string unit)
    {
        var told = new Decoding(new BsmColumns { SecondsPerTime = 1e-3 / perMs });

        AssertASecondApart(_decoding.Of(Table(header, perMs)));
        AssertASecondApart(told.Of(Table(header, perMs)));

        Assert.Matches($"read as {unit}.*--time-unit", Assert.Single(_decoding.Warnings));
        Assert.Empty(told.Warnings);
    }

    [Fact]
    public void ACrawlingQueueIsNotTakenForAnotherUnit()
    {
        var crawl = new Drive(1, 0).To(200, speed: 0.06).Messages.Where(message => message.StampMs % 1000 == 0);

        AssertASecondApart(_decoding.Of(Table("id,time,lat,lon,speed", 1e-3, trip: crawl)));
    }

    [Fact]
    public void TheHeadingOfANamedColumnTellsItsUnitToo() => Assert.Equal(
        10,
        Assert.Single(new Decoding(new BsmColumns { Speed = "v (km/h)" }).Of("id,time,lat,lon,v (km/h)\nA,1,40,-105,36\n")).Speed,
        precision: 6);

    [Theory]
    [InlineData("1999-11-30 1999-11-30 1999-11-30", 3)]
    [InlineData("2021-06-04 1999-11-30 2021-06-04", 3)]
    [InlineData("2021-06-04 2532-06-04 2021-06-04", 2)]
    public void AYearThatCannotBeIsNamedAndSplitsNoTrack(string days, int timed)
    {
        var rows = days.Split(' ').Select((day, i) => $"A,{day} 13:05:0{i},40.5,-105\n");

        var stamps = _decoding.Of("id,time,lat,lon\n" + string.Concat(rows)).Select(m => m.StampMs).OfType<long>().ToList();

        Assert.Equal((timed, 2000), (stamps.Count, stamps.Max() - stamps.Min()));
        Assert.Matches("year.* cannot be", Assert.Single(_decoding.Warnings));
    }

    [Theory]
    [InlineData("id,time_ms,lat,lon\nA,\"5,000\",40.5,-105.2", "time_ms")]
    [InlineData("id;time_ms;lat;lon\nA;125.000;40,5;-105,2", "time_ms")]
    [InlineData("id,secMark,lat,lon\nA,\"5,500\",40.5,-105.2", "secMark")]
    [InlineData("id;time;lat;lon\nA;1;44.909.852;-93.210.591", "lat")]
    [InlineData("id,time,lat,lon\nA,1,\"449,098,527\",\"-932,105,913\"", "lat")]
    public void AThousandsSeparatorThatMayBeADecimalMarkIsRefused(string table, string column) => Assert.Contains(
        $"line 2: '{column}' has a thousands separator", Assert.Throws<InputException>(() => _decoding.Of(table + "\n")).Message);

    [Fact]
    public void AThousandsSeparatorThatCanBeNothingElseIsRead()
    {
        AssertASecondApart(_decoding.Of("id,time,lat,lon\nA,\"1,773,730,805.5\",40.5,-105\nA,1 773 730 806.5,40.5,-105\n"));
        Assert.Empty(_decoding.Warnings);
    }

    /// <summary>The order of day and month is found by looking ahead, and the look must get past the row too.</summary>
    [Fact]
    public void ARowWithTooManyCellsCostsOnlyItselfWhereTheDatesNeedAnOrder()
    {
        AssertASecondApart(_decoding.Of(
            "id,time,lat,lon\nA,3/3/2026 07:00:01,40.5,-105\nB,3/3/2026 07:00:01,40,5,-105\nA,3/3/2026 07:00:02,40.5,-105\n"));

        Assert.Equal(1, _decoding.Skipped);
        Assert.Contains("line 3: skipped, since it has more cells", Assert.Single(_decoding.Warnings));
    }

    [Fact]
    public void NoRowOfADayThatCannotBeIsGivenTheDayBefore()
    {
        string[] days = ["2026-02-28", "2026-02-30", "2026-02-30"];

        Assert.Single(_decoding.Of("id,time,lat,lon\n" + string.Concat(days.Select(day => $"A,{day} 07:00:01,40.5,-105\n"))));
        Assert.Equal(2, _decoding.Skipped);
    }

    /// <summary>Only such a time is held against the computer's clock, to find how late a live feed is.</summary>
    [Theory]
    [InlineData("2026-03-17T07:00:05.300Z", true)]
    [InlineData("2026-03-17T01:00:05.300-06:00", true)]
    [InlineData("2026-03-17T01:00:05.300-0600", true)]
    [InlineData("2026-03-17T07:00:05.300", false)]
    public void AStampNamesItsZoneInAnyUsualSpelling(string text, bool isUtc) =>
        Assert.Equal(Stamp.Of(new DateTime(2026, 3, 17, 7, 0, 5, 300)) with { IsUtc = isUtc }, Stamp.Parse(text));

    private static string Table(string header, double perMs, double start = 0, IEnumerable<Bsm>? trip = null) => string.Concat(
        (trip ?? Trip).Select(m => Invariant($"A,{start + (m.StampMs * perMs):F0},{m.Latitude},{m.Longitude}")
            + (header.EndsWith("speed", StringComparison.Ordinal) ? Invariant($",{m.Speed}\n") : "\n")).Prepend(header + "\n"));

    private static void AssertASecondApart(List<Bsm> messages) =>
        Assert.Equal([1000], messages.Zip(messages.Skip(1), (from, to) => to.StampMs - from.StampMs).Distinct());
}
