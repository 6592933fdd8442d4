using RampNode.Files;

namespace RampNode.Cli.Shell;

/// <summary>
/// A command's surroundings. Results go to <see cref="Out"/>, and all else to <see cref="Error"/>. No escape code gets through
/// either.
/// </summary>
/// <param name="Interactive">Both outputs go to a terminal, so lines can be redrawn.</param>
internal sealed record Terminal(
    TextWriter Out,
    TextWriter Error,
    Func<Stream> OpenInput,
    Func<string, string?> Environment,
    bool Interactive)
{
    public TextWriter Out { get; init => field = PlainTextWriter.Over(value); } = PlainTextWriter.Over(Out);

    public TextWriter Error { get; init => field = PlainTextWriter.Over(value); } = PlainTextWriter.Over(Error);

    /// <summary>A person can see a question and answer it, even if the results go to a file.</summary>
    public bool CanPrompt { get; init; }

    public static Terminal FromConsole() => new(
        Console.Out,
        Console.Error,
        Console.OpenStandardInput,
        System.Environment.GetEnvironmentVariable,
        Interactive: !Console.IsOutputRedirected && !Console.IsErrorRedirected)
    {
        CanPrompt = !Console.IsInputRedirected && !Console.IsErrorRedirected,
    };

    public void Warn(string message) => Error.WriteLine($"warning: {message}");

    /// <summary>Null stands for a warning that does not apply.</summary>
    public void WarnOfEach(IEnumerable<string?> messages)
    {
        foreach (string message in messages.OfType<string>())
        {
            Warn(message);
        }
    }

    public void Fail(string message) => Error.WriteLine($"error: {message}");

    /// <summary>Gives a person time to do something. With nobody there, it returns at once.</summary>
    public async Task AwaitEnterAsync(string request, CancellationToken cancellation)
    {
        if (CanPrompt)
        {
            Error.WriteLine(request);

            // A read from the console cannot be cancelled, only left behind.
            var input = new StreamReader(OpenInput());
            await Task.Run(input.ReadLine, cancellation).WaitAsync(cancellation);
        }
    }

    /// <summary>Prints the result of a <c>--json</c> run, with the format's version first.</summary>
    public void WriteJson(object result) => Out.WriteLine(Escaped(VersionedJson.Of(result, indented: true)));

    /// <summary>JSON can spell any character harmlessly, so a file's name reaches a script whole.</summary>
    private static string Escaped(string json) => json.Where(PlainTextWriter.IsObeyed).Except("\r")
        .Aggregate(json, (text, character) => text.Replace($"{character}", $"\\u{(int)character:X4}"));
}
