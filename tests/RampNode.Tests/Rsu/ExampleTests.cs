using RampNode.Files;

namespace RampNode.Tests.Rsu;

public sealed class ExampleTests : IDisposable
{
    private readonly TemporaryFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task TheExampleMayBeWrittenAgainButNotOverAUsersFile()
    {
        await CliRun.Of("rsu", "--write-example", _folder.Path);
        Assert.Equal(0, (await CliRun.Of("rsu", "--write-example", _folder.Path)).ExitCode);
        string own = _folder.Write("ramp.geojson", "{}");

        (await CliRun.Of("rsu", "--write-example", _folder.Path)).AssertRefused("exists already");

        Assert.Equal("{}", File.ReadAllText(own));
    }
}
