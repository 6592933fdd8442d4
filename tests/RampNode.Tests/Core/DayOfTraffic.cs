using RampNode.Core.Estimation;

namespace RampNode.Tests.Core;

/// <summary>A vehicle on a loop, in seconds from midnight.</summary>
internal readonly record struct LoopPulse(Station Station, int Lane, double On, double Off);

/// <summary>
/// A seeded day on a two-lane ramp that is metered in two peaks, by Newell's model: a vehicle enters each place as soon as it
/// can drive there and the one ahead has been gone for a moment. So queues reach the loops and cover them as real ones do.
/// </summary>
internal sealed class DayOfTraffic
{
    public const int Seconds = 24 * 3600;
    public const int Capacity = 2 * (StopLine - Entrance);
    public const int Metres = (int)(7.5 * (StopLine - Entrance));

    // Places of 7.5 m along a lane.
    private const int Entrance = 4;
    private const int Mid = 20;
    private const int StopLine = 36;
    private const double SecondsPerPlace = 0.5;
    private const double ReactionSeconds = 1.2;

    /// <param name="openLanes">With one, the second lane is closed and its traffic stays away.</param>
    /// <param name="releasesPlatoons">The meter lets a batch go every 90 s, as a junction's signal does.</param>
    public DayOfTraffic(int seed, int openLanes = 2, bool releasesPlatoons = false)
    {
        var random = new Random(seed);
        for (int lane = 0; lane < openLanes; lane++)
        {
            double[] ahead = new double[StopLine + 4];
            for (double arrives = 60; arrives < Seconds - 600; arrives -= Math.Log(random.NextDouble()) * 3600 / Demand(arrives))
            {
                ahead = Drive(arrives, ahead, SecondsPerPlace * (0.85 + (0.3 * random.NextDouble())), releasesPlatoons);
                Trips.Add((ahead[Entrance], ahead[StopLine + 1], IsConnected: random.NextDouble() < 0.05));

                // The entrance misses 5% of the vehicles, and the others 1%.
                foreach (var (station, place, misses) in
                    new[] { (Station.Entry, Entrance, 0.05), (Station.Mid, Mid, 0.01), (Station.StopBar, StopLine + 1, 0.01) })
                {
                    if (random.NextDouble() >= misses)
                    {
                        Pulses.Add(new(station, lane, ahead[place], ahead[place + 1]));
                    }
                }
            }
        }
    }

    public List<LoopPulse> Pulses { get; } = [];

    public List<(double Enters, double Leaves, bool IsConnected)> Trips { get; } = [];

    public static bool IsMetered(double seconds) => seconds / 3600 is (>= 6.5 and < 9) or (>= 15.5 and < 18);

    /// <summary>The last peak's queue is long gone.</summary>
    public static bool IsOffPeak(double seconds) => !IsMetered(seconds) && !IsMetered(seconds - 1800);

    /// <summary>Vehicles an hour in one lane. In the peaks it swings about the meter's rate.</summary>
    private static double Demand(double seconds) =>
        IsMetered(seconds) ? 430 + (130 * Math.Sin(seconds / 400)) : seconds / 3600 is >= 5.5 and < 22 ? 220 : 25;

    /// <summary>When the vehicle reaches each place.</summary>
    private static double[] Drive(double arrives, double[] ahead, double secondsPerPlace, bool releasesPlatoons)
    {
        double[] times = new double[ahead.Length];
        for (int place = 0; place < times.Length; place++)
        {
            double free = place == 0 ? arrives : times[place - 1] + secondsPerPlace;
            double time = Math.Max(free, ahead[Math.Min(place + 1, ahead.Length - 1)] + ReactionSeconds);
            if (place == StopLine + 1 && IsMetered(time))
            {
                // The controller speeds up once the queue has spilt well beyond the entrance.
                time = releasesPlatoons
                    ? time + (time % 90 < 22 ? 0 : 90 - (time % 90))
                    : Math.Max(time, ahead[place] + (time - arrives > 330 ? 6 : 8.5));
            }

            times[place] = time;
        }

        return times;
    }
}
