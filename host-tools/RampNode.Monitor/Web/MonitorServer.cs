using System.Globalization;
using System.Net;
using System.Net.Sockets;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using RampNode.Files;
using RampNode.Monitor.Recording;

namespace RampNode.Monitor.Web;

/// <summary>Serves the page, its data and the metrics. It only reads, and has no login.</summary>
internal sealed class MonitorServer : IAsyncDisposable
{
    public const int DefaultPort = 8480;

    private const int MaxRecordDays = 8;

    private readonly WebApplication _app;

    private MonitorServer(WebApplication app) => _app = app;

    public Uri Address => new(_app.Urls.Single());

    /// <param name="endPoint">Port 0 takes a free one.</param>
    /// <param name="allowedHosts">The names under which a reverse proxy passes requests on.</param>
    public static async Task<MonitorServer> StartAsync(
        CorridorMonitor monitor, IPEndPoint endPoint, params IReadOnlyList<string> allowedHosts)
    {
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => kestrel.Listen(endPoint));
        builder.Services.AddRoutingCore().AddSingleton<IHostLifetime, CallersLifetime>();
        var app = builder.Build();
        app.Use(new RequestGuard(endPoint.Address, allowedHosts).InvokeAsync);
        MapRoutes(app, monitor);
        try
        {
            await app.StartAsync();
            return new MonitorServer(app);
        }
        catch (Exception error) when (error is IOException or SocketException)
        {
            await app.DisposeAsync();
            throw new InputException(
                $"Cannot serve on {endPoint}: {error.GetBaseException().Message.TrimEnd('.')}. Choose another --port or address.",
                error);
        }
    }

    public async ValueTask DisposeAsync()
    {
        await _app.StopAsync();
        await _app.DisposeAsync();
    }

    private static void MapRoutes(WebApplication app, CorridorMonitor monitor)
    {
        app.MapGet("/", () => PageFiles.Own("index.html"));
        app.MapGet("/monitor.css", () => PageFiles.Own("monitor.css"));
        app.MapGet("/monitor.js", () => PageFiles.Own("monitor.js"));
        app.MapGet("/plots.js", () => PageFiles.Own("plots.js"));
        app.MapGet("/words.js", () => PageFiles.Own("words.js"));
        app.MapGet("/plotly.js", PageFiles.Plotly);
        app.MapGet("/" + PageFiles.PlotlyNotices, PageFiles.Notices);
        app.MapGet("/api/ramps", () => Versioned(monitor.View()));
        app.MapGet("/api/ramps/{site}", (string site) =>
            monitor.History(site) is { } history ? Versioned(new { site, history }) : Results.NotFound());
        app.MapGet("/api/ramps/{site}/records", (string site, string? from, string? to, CancellationToken cancellation) =>
            Records(monitor, site, TimeOf(from), TimeOf(to), Versioned, cancellation));
        app.MapGet("/api/ramps/{site}/records.csv", (string site, string? from, string? to, CancellationToken cancellation) =>
            Records(monitor, site, TimeOf(from), TimeOf(to), day => Results.Text(day.ToCsv(), "text/csv"), cancellation));
        app.MapGet("/metrics", (CancellationToken cancellation) => Results.Stream(
            output => CorridorMetrics.WriteAsync(monitor.View(), output, cancellation),
            "text/plain; version=0.0.4; charset=utf-8"));
    }

    private static IResult Records(
        CorridorMonitor monitor,
        string site,
        DateTime? from,
        DateTime? to,
        Func<RecordedDay, IResult> answer,
        CancellationToken cancellation)
    {
        if (from is not { } start || to is not { } end || end <= start || (end - start).TotalDays > MaxRecordDays)
        {
            return Results.Text(
                $"Give 'from' and a later 'to', at most {MaxRecordDays} days apart, as in ?from=2026-03-10&to=2026-03-11.\n",
                statusCode: StatusCodes.Status400BadRequest);
        }

        return monitor.Recorded(site, start, end, cancellation) is { } day ? answer(day) : Results.NotFound();
    }

    /// <summary>ISO 8601 alone, in which no day can be taken for a month. A time with no zone is UTC.</summary>
    private static DateTime? TimeOf(string? text) =>
        text is [_, _, _, _, '-', ..]
        && DateTimeOffset.TryParse(text, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var time)
            ? time.UtcDateTime
            : null;

    private static IResult Versioned(object value) =>
        Results.Text(VersionedJson.Of(value, indented: false), "application/json; charset=utf-8");

    /// <summary>Leaves Ctrl-C to the command.</summary>
    private sealed class CallersLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
