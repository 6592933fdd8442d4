using RampNode.Rsu.Reading;

namespace RampNode.Tests.Rsu.Simulation;

/// <summary>One vehicle's messages at 10 Hz, written out leg by leg.</summary>
internal sealed class Drive(ulong id, double along, double offset = 0, long timeMs = 0)
{
    public static Road Road { get; } = new();

    public List<Bsm> Messages { get; } = [];

    public static IEnumerable<Bsm> Together(params Drive[] drives) =>
        drives.SelectMany(drive => drive.Messages).OrderBy(message => message.StampMs);

    /// <summary>From before loop A to after loop B.</summary>
    public static Drive Through(ulong id, long timeMs = 0) => new Drive(id, -50, timeMs: timeMs).To(Road.Length + 30);

    public Drive To(double end, double speed = 10)
    {
        int direction = Math.Sign(end - along);
        for (; (end - along) * direction > 0; along += direction * speed / 10)
        {
            Send(along, offset, speed, direction < 0 ? 180 : 0);
        }

        return this;
    }

    /// <summary>Round a bend that ends at loop A.</summary>
    /// <param name="radius">Negative for a bend to the right.</param>
    public Drive Round(double radius, double speed)
    {
        for (; along < 0; along += speed / 10)
        {
            var (sin, cos) = Math.SinCos(along / radius);
            Send(radius * sin, offset + (radius * (1 - cos)), speed, -double.RadiansToDegrees(along / radius));
        }

        return this;
    }

    /// <summary>At a right angle to the ramp.</summary>
    public Drive AcrossTo(double end)
    {
        int direction = Math.Sign(end - offset);
        for (; (end - offset) * direction > 0; offset += direction)
        {
            Send(along, offset, 10, -90 * direction);
        }

        return this;
    }

    /// <summary>With 1.5 m of GPS noise.</summary>
    public Drive Stand(double seconds)
    {
        var noise = new MathNet.Numerics.Distributions.Normal(0, 1.5, new Random((int)id));
        for (int i = 0; i < seconds * 10; i++)
        {
            Send(along + noise.Sample(), offset + noise.Sample(), 0, 0);
        }

        return this;
    }

    public Drive Silent(double seconds)
    {
        timeMs += (long)(seconds * 1000);
        return this;
    }

    public Drive As(ulong newId)
    {
        id = newId;
        return this;
    }

    private void Send(double seenAlong, double seenOffset, double speed, double turn)
    {
        var (latitude, longitude) = Road.At(seenAlong, seenOffset);
        Messages.Add(new Bsm(
            id, (int)(timeMs % Bsm.MinuteMs), timeMs, latitude, longitude, speed, (Road.Bearing(along) + turn + 360) % 360));
        timeMs += 100;
    }
}
