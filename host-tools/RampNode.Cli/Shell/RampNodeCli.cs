using System.CommandLine;
using System.CommandLine.Help;
using RampNode.Files;

namespace RampNode.Cli.Shell;

/// <summary>Parses a command line, runs the command, and turns its failures into a message and an exit code.</summary>
internal static class RampNodeCli
{
    public const string BugNotice = "This is a bug in rampnode";
    public const string DebugVariable = "RAMPNODE_DEBUG";

    private const int Failed = 1;
    private const int BadUsage = 2;
    private const int Interrupted = 130;

    public static async Task<int> RunAsync(string[] args, Terminal terminal, CancellationToken cancellation = default)
    {
        var root = new RootCommand("Measure the queue and the wait on a metered ramp: try a node, install it and watch it.");
        var commands = CommandList.Create();
        foreach (var (command, _) in commands)
        {
            command.SetAction((arguments, token) => RunCommandAsync(command, arguments, terminal, token));
            root.Add(command);
        }

        // A file name or site name that starts with @ is text, not a response file.
        var parsed = root.Parse(
            args is [] or ["help", ..] ? [.. args.Skip(1), "--help"] : args,
            new ParserConfiguration { ResponseFileTokenReplacer = null });
        var chosen = parsed.CommandResult.Command as CliCommand;
        if (UsageErrors(args, parsed) is [_, ..] errors)
        {
            Array.ForEach(errors, terminal.Fail);
            terminal.Error.WriteLine($"See 'rampnode {(chosen is null ? "" : chosen.Name + " ")}--help'.");
            return BadUsage;
        }

        if (chosen is null)
        {
            Array.ForEach(commands, entry => entry.Command.Description = entry.Summary);
        }

        var invocation = new InvocationConfiguration
        {
            Output = terminal.Out,
            Error = terminal.Error,
            ProcessTerminationTimeout = TimeSpan.FromSeconds(15),
        };
        int exitCode = await parsed.InvokeAsync(invocation, cancellation);
        if (parsed.Action is HelpAction)
        {
            terminal.Out.WriteLine("Examples:");
            foreach (string example in chosen?.Examples ?? ["rampnode demo", "rampnode init --help"])
            {
                terminal.Out.WriteLine($"  {example}");
            }
        }

        return exitCode;
    }

    internal static async Task<int> RunCommandAsync(
        CliCommand command, ParseResult arguments, Terminal terminal, CancellationToken cancellation)
    {
        try
        {
            // Off the caller's thread, so that Ctrl-C is seen while a command computes.
            return await Task.Run(() => command.RunAsync(arguments, terminal, cancellation), CancellationToken.None);
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            // At a terminal, the cursor may be on a line of progress.
            terminal.Error.WriteLine($"{(terminal.Interactive ? terminal.Error.NewLine : "")}Interrupted.");
            return Interrupted;
        }
        catch (Exception error)
        {
            terminal.Fail(error switch
            {
                InputException or IOException or UnauthorizedAccessException => error.Message,
                _ when terminal.Environment(DebugVariable) is { Length: > 0 } => $"{BugNotice}: {error}",
                _ => $"{error.Message} {BugNotice}; set {DebugVariable}=1 and run it again for the details to report.",
            });
            return Failed;
        }
    }

    private static string[] UsageErrors(string[] args, ParseResult parsed)
    {
        // The parser's own message would repeat the password, perhaps into a log.
        var flags = args.Where(word => word.StartsWith('-')).Select(word => word.Split('=')[0]);
        if (flags.Any(flag => flag == "-P" || flag.Contains("passw", StringComparison.OrdinalIgnoreCase)))
        {
            return ["Other users can read a command line, so no flag takes a password. Leave it out, and it is asked for."];
        }

        var command = parsed.CommandResult.Command;
        return parsed.UnmatchedTokens switch
        {
            _ when parsed.Errors.Count == 0 => [],
            [var word, ..] when word.StartsWith("--", StringComparison.Ordinal) && command is CliCommand =>
                [Flags.Unknown("flag", word.Split('=')[0], command.Options)],
            [var word, ..] when command is RootCommand => [Flags.Unknown("command", word, command.Subcommands)],
            _ => [.. parsed.Errors.Select(error => error.Message)],
        };
    }
}
