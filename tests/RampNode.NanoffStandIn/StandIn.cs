using System.Text;
using System.Text.Json.Nodes;

namespace RampNode.NanoffStandIn;

/// <summary>
/// Answers as nanoff 2.5.162 does, its misleading exit codes included. The "serial port" is a folder that holds the board:
/// <c>runtime</c>, <c>runtime-version</c>, <c>application</c>, <c>firmware</c> (the version that it runs), <c>network.json</c>,
/// <c>ssid</c> and <c>storage/</c> for drive I:. Each run on the board adds its command line to <c>calls</c>, its working and
/// temporary folders to <c>folders</c>, and its variables' names to <c>environment</c>. <c>deployed</c> and <c>restarted</c>
/// appear once that has happened. A file named <c>fault-NAME</c> in it makes one thing go wrong. The same folder holds the
/// <see cref="Repository"/>; a run that names no port looks for it above its working folder.
/// </summary>
internal sealed class StandIn(string[] args)
{
    private const string Version = "2.5.162+baccab8";
    private const int Ok = 0;

    private static readonly Version LastRuntimeWithOldPacket = new(1, 17, 0, 257);

    /// <summary>It comes with the whole page of help.</summary>
    private static readonly string NoOperation = string.Join('\n', (string[])
    [
        "No operation was performed with the options supplied.\n\n- An example:\n  nanoff --update\n",
        .. Enumerable.Range(1, 20).Select(option => $"  option{option,-24}What it does, on two\n{"",32}lines."),
    ]);

    private string _detail = "";

    private string Board => Value("--serialport") ?? "..";

    private Repository Server => new(Board);

    private string RuntimeVersion => File.ReadAllText(At("runtime-version"));

    private bool Verbose => Value("-v") is not ("q" or "m");

    public int Run()
    {
        if (args.Contains("--version"))
        {
            Console.Error.WriteLine($"nanoff {Version}");
            return Ok;
        }

        Console.WriteLine($".NET nanoFramework Firmware Flasher v{Version}\n");
        if (args.Contains("--serialport") && Directory.Exists(Board))
        {
            File.AppendAllLines(At("calls"), [string.Join(' ', args)]);
            File.AppendAllLines(At("folders"), [Environment.CurrentDirectory, Path.GetTempPath()]);
            File.AppendAllLines(At("environment"), Environment.GetEnvironmentVariables().Keys.Cast<string>());
        }

        int code = Dispatch();
        if (code != Ok && Value("-v") != "q")
        {
            Console.WriteLine(Verbose ? $"Error E{code}: The operation failed.{_detail}" : $"E{code}");
        }

        return code;
    }

    private int Dispatch()
    {
        if (args.Contains("--listports"))
        {
            return Say("Available COM ports:\n  COM3\n  COM7\n");
        }

        if (args.Contains("--listtargets") || args.Contains("--updatearchive"))
        {
            return AskServer();
        }

        if (Fault("no-operation"))
        {
            return Say(NoOperation);
        }

        if (args.Contains("--nanodevice"))
        {
            return args.Contains("--deploy") ? DeployApplication()
                : args.Contains("--devicedetails") ? DescribeDevice()
                : Say(NoOperation);
        }

        if ((Value("--target") ?? Value("--platform")) is not null)
        {
            return UseBootloader();
        }

        if (Value("--filedeployment") is { } files)
        {
            return DeployFiles(JsonNode.Parse(File.ReadAllText(files))!);
        }

        // Printed even when a network deployment follows and succeeds.
        Say(NoOperation);
        return Value("--networkdeployment") is { } network ? DeployNetwork(network) : Ok;
    }

    private int AskServer()
    {
        if (Fault("offline"))
        {
            Console.Error.WriteLine("Unhandled exception. System.Net.Http.HttpRequestException: Name or service not known");
            return 134;
        }

        if (Value("--fwversion") is not { } version)
        {
            return Say(string.Join('\n', Server.Listing()));
        }

        if (!Server.OfTheLastMonth.Contains(version))
        {
            return 9005;
        }

        Server.Download(version, Package(version));
        return Ok;
    }

    private string Package(string version) => Path.Combine(Value("--archivepath")!, $"{Value("--target")}-{version}.zip");

    private int UseBootloader()
    {
        if (!Directory.Exists(Board))
        {
            return 4005;
        }

        if (Fault("no-auto-reset"))
        {
            Say("*** Hold down the BOOT/FLASH button in ESP32 board ***");
            return 4000;
        }

        if (args.Contains("--devicedetails"))
        {
            Announce("restarted");
            return Say(Verbose ? "Reading details from chip...OK\n\nConnected to:\nESP32 (ESP32-D0WD-V3)" : "");
        }

        if (!args.Contains("--update"))
        {
            return args.Contains("--deploy") ? OverwriteRuntime() : Say(NoOperation);
        }

        if (Verbose && Console.IsOutputRedirected)
        {
            // Its progress display moves the cursor, which a captured console does not have.
            return 4000;
        }

        if (Fault("offline") && !args.Contains("--fromarchive"))
        {
            return 9007;
        }

        string version = Value("--fwversion") ?? Server.Versions[0];
        if (args.Contains("--fromarchive") && !File.Exists(Package(version)))
        {
            return 9015;
        }

        Thread.Sleep(Fault("slow-cable") ? 300 : 0);
        if (!Fault("runtime-kept"))
        {
            File.WriteAllText(At("runtime"), Value("--target"));
            File.WriteAllText(At("runtime-version"), version);
        }

        return Ok;
    }

    private int DescribeDevice()
    {
        if (!Answers())
        {
            _detail = " (Couldn't connect to specified nano device.)";
            return Fault("slow-boot") ? Recover("slow-boot", 2001) : 2001;
        }

        Say($"Firmware build Info:\n  CLR Version: {RuntimeVersion}\n  Compiler:    GNU ARM GCC v14.2.0\n\nAssemblies:");
        Say(File.Exists(At("firmware")) ? $"  RampNode.Core, {File.ReadAllText(At("firmware"))}.0\n  mscorlib, 1.17.11.0\n" : "");
        var parts = Server.PartsOf(RuntimeVersion).Select(row => row.Split(','));
        return Say($"Native Assemblies:{string.Concat(parts.Select(part => $"\n  {part[0]} v{part[1]}, checksum {part[2]}"))}");
    }

    /// <summary>By this route the application goes to an address inside the runtime.</summary>
    private int OverwriteRuntime()
    {
        File.Delete(At("runtime"));
        return Ok;
    }

    private int DeployApplication()
    {
        if (!Answers())
        {
            _detail = " (Missing details from  to perform deployment operation.)";
            return 2002;
        }

        bool fails = Fault("application");
        if (!fails)
        {
            File.Copy(Value("--image")!, At("application"), overwrite: true);
        }

        if (!Verbose)
        {
            return Ok;
        }

        Say("Getting details from nano device...OK");
        Say($"Deploying managed application...{(fails ? "FAILED!" : "OK\nRebooting...OK")}");
        return fails ? 2002 : Ok;
    }

    private int DeployFiles(JsonNode deployment)
    {
        if (!Answers())
        {
            return CannotConnect();
        }

        foreach (var file in deployment["Files"]!.AsArray())
        {
            string destination = (string)file!["DestinationFilePath"]!;
            string stored = Path.Combine(Directory.CreateDirectory(At("storage")).FullName, destination[@"I:\".Length..]);
            bool isUnderstood = System.Version.Parse(RuntimeVersion) > LastRuntimeWithOldPacket;
            if ((string?)file["SourceFilePath"] is not { } source)
            {
                bool deletes = isUnderstood && File.Exists(stored);
                Console.Write($"Deleting file {destination}...");
                Say(deletes ? "OK" : $"\nError deleting file {destination}, it may not exist on the storage.");
                File.Delete(deletes ? stored : At("nothing"));
                continue;
            }

            byte[] content = File.ReadAllBytes(source);
            Console.Write($"Deploying file {source} to {destination}...");
            if (Fault("hang"))
            {
                File.WriteAllText(At("hanging"), "");
                return Hang();
            }

            if (Fault("file-exception"))
            {
                Say(Verbose ? $"\nException deploying content file {source} to {destination}" : "");
                continue;
            }

            // As on the runtimes of July to September 2026, a longer file keeps its tail.
            bool fails = Fault("file") || Fault($"file-{source}") || !isUnderstood;
            using (var stream = File.OpenWrite(stored))
            {
                stream.Write(fails ? content.AsSpan(0, content.Length / 2) : content);
            }

            Say(fails ? $"\nError deploying content file {source} to {destination}" : "OK");
        }

        Announce("deployed");
        return Ok;
    }

    private int DeployNetwork(string path)
    {
        if (!Answers())
        {
            return CannotConnect();
        }

        var network = JsonNode.Parse(File.ReadAllText(path))!;
        if (Fault("network"))
        {
            Say($"Cannot apply {network.ToJsonString()}");
            return 2003;
        }

        if (Fault("no-interface"))
        {
            Say("\nCannot find any network configuration for ethernet.");
            return 2002;
        }

        var wifi = network["WirelessClient"];
        if (Fault("manual-dns") && (wifi ?? network["Ethernet"])!["IPv4DNSAddress2"] is null)
        {
            _detail = " (Value cannot be null. (Parameter 'ipString'))";
            return 2003;
        }

        File.Copy(path, At("network.json"), overwrite: true);
        if ((string?)wifi?["Ssid"] is { } ssid)
        {
            // It copies as many bytes as the name has characters.
            File.WriteAllText(At("ssid"), Encoding.UTF8.GetString(Encoding.UTF8.GetBytes(ssid), 0, ssid.Length));
        }

        Say(wifi is null ? "" : "Updating network configuration...OK\nUpdating wireless configuration...OK");
        Say(network["Ethernet"] is null ? "" : "Updating network ethernet configuration...OK");
        if (network["CACertificates"] is not null)
        {
            // It hands the debugger library a list, for which that has no serialiser.
            Console.Write("Updating client certificates...");
            return 2003;
        }

        return Ok;
    }

    /// <summary>Ends with the test's folder, should nobody be left to kill this process.</summary>
    private int Hang()
    {
        while (Fault("hang"))
        {
            Thread.Sleep(50);
        }

        return 2000;
    }

    /// <summary>The file appears closed, since Windows would not let a test move an open one.</summary>
    private void Announce(string name)
    {
        File.WriteAllText(At("announcing"), "");
        File.Move(At("announcing"), At(name), overwrite: true);
    }

    private bool Answers() => File.Exists(At("runtime")) && !Fault("slow-boot");

    private int CannotConnect()
    {
        Say($"Error connecting to nanoDevice on {Board} for deployment.");
        return 2000;
    }

    private int Recover(string fault, int code)
    {
        File.Delete(At($"fault-{fault}"));
        return code;
    }

    private bool Fault(string name) => File.Exists(At($"fault-{name}"));

    private string At(string name) => Path.Combine(Board, name);

    private string? Value(string option) => args.SkipWhile(argument => argument != option).ElementAtOrDefault(1);

    private static int Say(string text)
    {
        Console.WriteLine(text);
        return Ok;
    }
}
