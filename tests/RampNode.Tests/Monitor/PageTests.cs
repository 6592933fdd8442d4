using System.Collections.Concurrent;
using PuppeteerSharp;
using RampNode.Core.Messages;
using RampNode.Core.Output;
using RampNode.Files;

namespace RampNode.Tests.Monitor;

/// <summary>The page in a real browser. One test goes through it all, since a browser is slow to start.</summary>
public sealed class PageTests
{
    private const string Markup = "<img src=x onerror=document.title='run'>";
    private const string Chart = "document.getElementById('chart')";

    private IPage _page = null!;

    [FactNeeding(Need.Chromium)]
    public async Task ThePageShowsTheCorridorOnADeskAndOnAPhoneWithNoInternet()
    {
        using var folder = new TemporaryFolder();
        File.Copy(Repository.File("tests/data/recordings/r1_2026-12-19.csv"), folder.File("main-st_2020-01-02.csv"));
        await using var corridor = await SampleCorridor.StartAsync(recordFolder: folder.Path);
        await using var browser = await LaunchAsync();
        _page = await browser.NewPageAsync();
        var (requests, errors) = (new ConcurrentBag<string>(), new ConcurrentBag<string>());
        _page.Request += (_, sent) => requests.Add(sent.Request.Url);
        _page.PageError += (_, error) => errors.Add(error.Message);
        await _page.EmulateTimezoneAsync("America/Denver");
        await _page.SetViewportAsync(new ViewPortOptions { Width = 1440, Height = 1000 });
        await _page.GoToAsync($"{corridor.Address}");
        await ShowsAsync("#problems", "Nothing has come from this ramp");
        await corridor.PlayAsync();

        await CheckTheCorridorAsync();
        await CheckThePlotsAsync();
        await CheckAnEarlierDayAsync();
        await CheckThePhoneAsync();
        await CheckAJamAsync(corridor);

        var status = SampleCorridor.Status();
        status.Firmware = status.LastRefusal = status.RestartReason = Markup;
        await corridor.PublishAsync(Topics.Status("main-st"), status.ToBytes());
        await ShowsAsync("#facts", $"restarted itself{Markup}");
        await _page.TypeAsync("#filter", "MAIN");
        await ShowsAsync("#ramps tr:only-child", "main-st");
        Assert.All(requests, url => Assert.Matches($"^({corridor.Address}|data:)", url));
        await corridor.StopServingAsync();
        await ShowsAsync("#alert", "does not answer");
        Assert.Equal("RampNode monitor", await _page.GetTitleAsync());
        Assert.Null(await _page.QuerySelectorAsync("img"));
        Assert.Empty(errors);
    }

    private static Task<IBrowser> LaunchAsync() => Puppeteer.LaunchAsync(new LaunchOptions
    {
        ExecutablePath = Needs.Locate(Need.Chromium),
        Timeout = 120_000,
        Args =
        [
            "--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update", "--disable-sync",
            .. Environment.IsPrivilegedProcess ? ["--no-sandbox"] : Array.Empty<string>(),
        ],
    });

    private async Task CheckTheCorridorAsync()
    {
        await ShowsAsync("#problems li:first-child", "depot-rd", "Offline", "off the network");
        await ShowsAsync("#problems li:nth-child(2)", "elm-st", "Not trusted", "stop-bar lane 1 is stuck on");
        Assert.Equal(SampleCorridor.Sites,
            await GetAsync<string[]>("[...document.querySelectorAll('#ramps a')].map(a => a.text)"));
        await ShowsAsync("tr[data-site=oak-ave]", "Trusted", "12.5 of 32", "4:10 min", "long wait", "600 / 360", "8%", "20%");
        await ShowsAsync("tr[data-site=elm-st]", "12.5? of 32", "fallback");
        await ShowsAsync("tr[data-site=loops-only]", "Trusted", "no RSU");
        Assert.DoesNotMatch("[0-9]", await TextAsync("tr[data-site=depot-rd]"));

        await _page.ClickAsync("#ramps a[href='#old-node']");
        await ShowsAsync("#detail", "this firmware sends none", "0.1.0");
        await HoldsAsync($"{Chart}.data && document.getElementById('wait-chart').hidden");
        Assert.DoesNotMatch("undefined|NaN|null", await GetAsync<string>("document.body.innerText"));
    }

    private async Task CheckThePlotsAsync()
    {
        await _page.ClickAsync("#ramps a[href='#main-st']");
        await ShowsAsync("#facts", "12 cycles received, 2 missing", "50 KB, largest block 30 KB", "340 ms");
        await ShowsAsync("#chart", "Doubtful", "Queue limit 24");
        await ShowsAsync("#wait-chart", "Wait limit 240");
        float?[] stretch = [.. Enumerable.Repeat<float?>(12.5f, 6), null];
        Assert.Equal([.. stretch, .. stretch], await GetAsync<float?[]>($"{Chart}.data.find(t => t.name == 'Queue').y"));

        // The third cycle ended at 12:01:30 UTC.
        decimal[] at = await GetAsync<decimal[]>(
            "((box, axis) => [box.x + axis._offset + axis.d2p('2026-12-19 05:01:30'), box.y + 200])"
            + $"({Chart}.getBoundingClientRect(), {Chart}._fullLayout.xaxis)");
        await _page.Mouse.MoveAsync(at[0], at[1]);
        await ShowsAsync("#chart .hoverlayer", "05:01:30", "12.5", "no CV counts");

        const string Span = ".layout.xaxis.range.join()";
        string whole = await GetAsync<string>(Chart + Span);
        await _page.Mouse.DownAsync();
        await _page.Mouse.MoveAsync(at[0] + 120, at[1], new() { Steps = 3 });
        await _page.Mouse.UpAsync();
        await HoldsAsync($"document.getElementById('volume-chart'){Span}.startsWith('2026-12-19 05:01')");
        await _page.ClickAsync("#zoom-all");
        await HoldsAsync($"{Chart}{Span} == '{whole}'");
        await _page.ClickAsync("#zoom-in");
        await HoldsAsync($"{Chart}{Span} == '2026-12-19 05:02:00.000,2026-12-19 05:07:00.000'");
    }

    private async Task CheckAnEarlierDayAsync()
    {
        await GetAsync<bool>(
            "(day => (day.value = '2020-01-02', day.dispatchEvent(new Event('change'))))(document.getElementById('day'))");
        await HoldsAsync("!document.getElementById('day-after').disabled");
        await _page.ClickAsync("#day-after");
        await ShowsAsync("#plot-note", "Nothing was recorded on this day");
        await _page.ClickAsync("#day-before");
        await HoldsAsync($"{Chart}.data.find(t => t.name == 'Queue').y[1] == 7.7");
        await ShowsAsync("#chart", "Not trusted");

        // The address alone brings the same day back, and the link gives its rows.
        await HoldsAsync("location.hash == '#main-st/2020-01-02'");
        await _page.ReloadAsync();
        await HoldsAsync($"{Chart}.data?.find(t => t.name == 'Queue').y[1] == 7.7");
        Assert.Contains(
            "\n2026-12-19T13:01:00Z,main-st,30,0,7.7,,0,",
            await GetAsync<string>(
                "fetch(document.querySelector('[download=\"main-st_2020-01-02.csv\"]').href).then(r => r.text())"));
        await _page.ClickAsync("#live");
        await ShowsAsync("#chart", "Queue limit 24");
        await HoldsAsync("location.hash == '#main-st'");
    }

    private async Task CheckThePhoneAsync()
    {
        await _page.SetViewportAsync(new ViewPortOptions { Width = 360, Height = 740 });
        await HoldsAsync("document.documentElement.scrollWidth <= innerWidth");
        await HoldsAsync("scrollTo(0, 0), document.getElementById('problems').getBoundingClientRect().bottom < innerHeight");
    }

    private async Task CheckAJamAsync(SampleCorridor corridor)
    {
        var jam = SampleCorridor.Report(15);
        (jam.Robust, jam.Wait, jam.QueueHigh, jam.CallReason, jam.Lanes[0].Count) = (30, 600, true, CallReason.Queue, 250);
        await corridor.PublishAsync(Topics.Queue("main-st"), jam.ToBytes());

        await ShowsAsync("#problems li[data-site=main-st]", "Full", "30 of 32", "600 s");
        await ShowsAsync("tr[data-site=main-st]:has(.name.bad) .dispute", "matching says 10.5 ±3.0");
        await HoldsAsync($"{Chart}.data.find(t => t.name == 'Call begins')?.y.join() == '30'");
        await ShowsAsync("#plots", "a burst of 4,800 runs off the top");
    }

    private Task<T> GetAsync<T>(string expression) => _page.EvaluateExpressionAsync<T>(expression);

    private Task HoldsAsync(string condition) => Wait.UntilAsync(() => GetAsync<bool>($"!!({condition})"), condition);

    private Task<string> TextAsync(string selector) =>
        _page.EvaluateFunctionAsync<string>("css => document.querySelector(css)?.textContent ?? ''", selector);

    private Task ShowsAsync(string selector, params string[] texts) => Wait.UntilAsync(
        async () => await TextAsync(selector) is var shown && texts.All(shown.Contains),
        $"{selector} to show {string.Join(", ", texts)}");
}
