using System.Text;
using System.Text.Json;
using CsCheck;
using RampNode.Core.Configuration;
using RampNode.Core.Learning;
using RampNode.Core.Messages;
using RampNode.Core.Running;
using RampNode.Firmware.Tests.Support;

namespace RampNode.Tests.Core;

/// <summary>The files in tests/data/node are what releases wrote. They are never edited: every release must read them.</summary>
public sealed class CodecTests
{
    private const string Seed = "0000000000001";

    public static TheoryData<string> Samples =>
    [
        "cv-v1.json", "cv-v1-late.json", "queue-v1.json", "queue-v1-mid.json", "queue-v1-no-rsu.json", "status-v1.json",
        "status-v1-mid.json", "config-v1.json", "config-v2.json", "ack-v1.json", "config-slot-v1.txt", "config-slot-v1-mid.txt",
        "status-v1-learnt.json", "config-v3.json", "config-slot-v2.txt",
    ];

    [Theory]
    [MemberData(nameof(Samples))]
    public void EachSampleIsReadWhole(string name)
    {
        byte[] stored = Stored(name);

        Assert.Equal(Encoding.ASCII.GetString(stored), Encoding.ASCII.GetString(Rewrite(name, stored, out _)!));
    }

    [Fact]
    public void AConfigSlotOfVersionOneBootsWithItsChecksum()
    {
        var storage = new MemoryStorage { A = Sample("config-slot-v1.txt") };

        var config = new ConfigStore(storage).Load(out _);

        Assert.Equal(QueueMessage.Parse(Stored("queue-v1.json"), out _)!.Checksum, config?.Checksum());
    }

    [Theory]
    [InlineData("learnt-v1.txt", 0.94)]
    [InlineData("learnt-v1-values-v2.txt", 1.2)]
    public void WhatEachReleaseLearntIsTakenUp(string sample, double balance)
    {
        var storage = new MemoryStorage { A = Sample("config-slot-v1-mid.txt") };
        storage.Set(LearntStore.SlotA, Sample(sample));
        var node = new Node(new ConfigStore(storage).Load(out _)!, 1, new bool[6], 0);

        Assert.Null(new LearntStore(storage, node, 0).Load());
        Assert.Equal(7200, node.Status(0, 0).LearntSeconds);
        Assert.Equal(balance, node.Status(0, 0).Learnt.Balance, tolerance: 0.01);
    }

    [Theory]
    [MemberData(nameof(Samples))]
    public void DamagedInputIsRefusedWithAReasonOrElseWrittenBackAsJson(string name)
    {
        byte[] valid = Stored(name);
        var insertion = Gen.OneOf(Gen.Byte.Array[0, 3], Gen.Char["0123456789-.eE\"\\{}[]:, u"].Select(c => (byte)c).Array[0, 20]);
        var damage = Gen.Select(Gen.Int[0, valid.Length], Gen.Int[0, 4], insertion);
        var random = PCG.Parse(Seed);
        int accepted = 0;
        for (int i = 0; i < 3000; i++)
        {
            var (start, removed, inserted) = damage.Generate(random, null, out _);
            byte[] damaged = [.. valid[..start], .. inserted, .. valid.Skip(start + removed)];
            if (Rewrite(name, damaged, out string? refusal) is not { } rewritten)
            {
                Assert.Matches("^[ -~]+$", refusal);
                continue;
            }

            accepted++;
            Assert.InRange(JsonSerializer.Deserialize<JsonElement>(rewritten).GetProperty("v").GetInt32(), 1, 3);
            Assert.Equal(rewritten, Rewrite(name, rewritten, out _));
        }

        Assert.InRange(accepted, 10, 1500);
    }

    [Fact]
    public void WhatAnotherJsonLibraryWritesIsRead()
    {
        var random = PCG.Parse(Seed);
        var messages = Gen.Select(Gen.UInt, Gen.UInt, Gen.UInt, Gen.UInt, Gen.Int[0, CvMessage.MaxOnRamp]);
        var indented = new JsonSerializerOptions { WriteIndented = true };
        for (int i = 0; i < 500; i++)
        {
            var (run, seq, entered, left, onRamp) = messages.Generate(random, null, out _);
            var fields = new { onRamp, @out = left, @in = entered, seq, run, v = 1 };

            var message = CvMessage.Parse(JsonSerializer.SerializeToUtf8Bytes(fields, indented), out _)!;

            Assert.Equal((run, seq, entered, left, onRamp), (message.Run, message.Seq, message.In, message.Out, message.OnRamp));
        }
    }

    private static byte[] Sample(string name) => File.ReadAllBytes(Repository.File($"tests/data/node/{name}"));

    private static byte[] Stored(string name) =>
        Path.GetExtension(name) == ".txt" ? SlotFile.Unwrap(Sample(name))! : Sample(name);

    private static byte[]? Rewrite(string name, byte[] bytes, out string? refusal) => name.Split("-v")[0] switch
    {
        "cv" => CvMessage.Parse(bytes, out refusal)?.ToBytes(),
        "queue" => QueueMessage.Parse(bytes, out refusal)?.ToBytes(),
        "status" => StatusMessage.Parse(bytes, out refusal)?.ToBytes(),
        "config" => PushMessage.Parse(bytes, out _, out refusal)?.ToBytes(),
        "ack" => PushAck.Parse(bytes, out refusal)?.ToBytes(),
        _ => NodeConfig.Parse(bytes, out refusal)?.ToBytes(),
    };
}
