namespace RampNode.Core.Estimation.Matching
{
    /// <summary>
    /// Every constant of the method, with its origin, its range and its unit. A <i>physical</i> one is a fact about roads or
    /// detectors, a <i>guard</i> bounds what may go wrong, and a <i>fitted</i> one is written by the fitter: do not edit its
    /// value. A "noise" is a variance, and a "spread" is a standard deviation. docs/fitting.md has the commands.
    /// </summary>
    internal static class Constants
    {
        // The ramp, before anything is learnt

        /// <summary>The length of lane that one standing vehicle takes.</summary>
        public const float SpacingMetres = 7.5f; // physical, 6 to 9 m

        /// <summary>The length of a ramp whose layout is not given.</summary>
        public const float UsualMetres = 250f; // physical, 100 to 500 m

        /// <summary>The first guess at the speed of a vehicle that nothing holds up.</summary>
        public const float FreeSpeed = 14.6f; // fitted, 7 to 25 m/s

        /// <summary>How far the driving time may be from its first guess.</summary>
        public const float DriveSpread = 0.321f; // fitted, 0.03 to 0.6 of the guess

        /// <summary>What slowing for a running meter adds to the drive.</summary>
        public const float StopSeconds = 5.14f; // fitted, 0 to 25 s

        /// <summary>The speed at which the space that a departure leaves travels back up the queue.</summary>
        public const float WaveSpeed = 6.04f; // fitted, 3 to 12 m/s

        /// <summary>The first guess at the storage. Real ramps store less than their size suggests.</summary>
        public const float StorageShare = 0.952f; // fitted, 0.6 to 1.2 of the capacity

        /// <summary>A capacity this far below what the lanes would hold is believed, since a lane may start late.</summary>
        public const float LateLane = 0.358f; // fitted, 0 to 0.6 of a lane

        /// <summary>How far a capacity that is lower still gives way to what the lanes would hold.</summary>
        public const float GeometryShare = 0.855f; // fitted, 0 to 1 of the difference

        /// <summary>How far the storage may be from that guess.</summary>
        public const float StorageSpread = 0.0575f; // fitted, 0.02 to 0.4 of the guess

        /// <summary>How far the storage below the mid-ramp loops may be from its part of the whole.</summary>
        public const float MidStorageSpread = 0.0337f; // fitted, 0.005 to 0.3 of that part

        /// <summary>The same if they are said to lie exactly half way, which is mostly a guess.</summary>
        public const float GuessedMidSpread = 0.194f; // fitted, 0.03 to 0.4 of that part

        /// <summary>The first guess at the queue, and its spread.</summary>
        public const float FirstFill = 0.307f; // fitted, 0.05 to 0.6 of the capacity

        // The filters

        /// <summary>What each count of a good station adds to the queue's variance.</summary>
        public const float GoodNoise = 0.00371f; // fitted, 0.001 to 0.08 vehicles²

        /// <summary>The same for a rough station.</summary>
        public const float RoughNoise = 0.0285f; // fitted, 0.02 to 0.3 vehicles²

        /// <summary>The same for one that is all but useless.</summary>
        public const float LooseNoise = 0.17f; // fitted, 0.1 to 2 vehicles²

        /// <summary>The first guess at the variance of a vehicle's place, for each one queued, with good stations.</summary>
        public const float GoodOrder = 0.0318f; // fitted, 0.003 to 0.5 places²

        /// <summary>The same with rough ones, where it also stands for a carpool lane.</summary>
        public const float RoughOrder = 0.323f; // fitted, 0.05 to 3 places²

        /// <summary>The same with loose ones, which must hear the markers however much vehicles overtake.</summary>
        public const float LooseOrder = 3f; // guard, 0.5 to 5 places²

        /// <summary>How fast that variance is learnt.</summary>
        public const float OrderRate = 0.133f; // fitted, 0.01 to 0.3 of the variance

        /// <summary>How far a balance of rough stations may be from its first guess. For loose ones it is twice this.</summary>
        public const float BalanceSpread = 0.124f; // fitted, 0.03 to 0.5 counts for a count

        /// <summary>The same for good stations.</summary>
        public const float GoodBalanceSpread = 0.158f; // fitted, 0.02 to 0.3 counts for a count

        /// <summary>The flow below which miscounts are large beside the changes of the traffic.</summary>
        public const float LightFlow = 0.0426f; // fitted, 0.01 to 1 vehicles a second

        /// <summary>What each vehicle adds to the variance of a balance.</summary>
        public const float BalanceDrift = 0.0000000743f; // fitted, 1e-9 to 1e-6 for each vehicle

        /// <summary>The same in the loose filter, which is how a balance that has jumped is found again.</summary>
        public const float LooseDrift = 0.00000189f; // fitted, 1e-7 to 1e-4 for each vehicle

        /// <summary>The first weight of good stations, beside 1 for rough ones.</summary>
        public const float GoodOdds = 5.07f; // fitted, 0.1 to 20 times

        /// <summary>The first weight of exact stations, or else of loose ones.</summary>
        public const float RareOdds = 0.0174f; // fitted, 0.002 to 0.5 times

        /// <summary>The chance that the loops have changed to suit a given other filter.</summary>
        public const float SwitchChance = 0.00184f; // fitted, 0.00005 to 0.03 in four cycles

        /// <summary>The time in which the sizes go back to their first guesses. If it is longer, faults linger.</summary>
        public const float ForgetHours = 48f; // guard, 8 to 100 h

        // Readings that do not fit

        /// <summary>The likelihood of a reading that is false.</summary>
        public const float FalseChance = 0.000654f; // fitted, 0.00002 to 0.02 for each vehicle

        /// <summary>A lower bound holds in every cycle. The filters would creep away from it if it were not eased.</summary>
        public const float BoundEasing = 0.762f; // fitted, 0 to 2 spreads

        /// <summary>How far a reading that is only a bound may move the storages.</summary>
        public const float Teaching = 0.807f; // fitted, 0 to 1 of the full step

        /// <summary>What a rejected reading adds to the queue's variance, so that the next one is heard.</summary>
        public const float QueueWidening = 0.01f; // guard, 0.002 to 0.2 of its squared innovation

        /// <summary>The weight of the last reading in a source's share of rejections.</summary>
        public const float RejectionRate = 0.04f; // guard, 0.01 to 0.2 of the share

        /// <summary>A source whose share of rejections passes this is doubted, until the share has halved.</summary>
        public const float MostRejection = 0.4f; // guard, 0.2 to 0.8 of its readings

        /// <summary>What a source that is always rejected adds to the band's spread.</summary>
        public const float RejectedSpread = 0.3f; // guard, 0.1 to 0.5 of the capacity

        // Occupancy

        /// <summary>The first guess at the time for which a moving vehicle occupies a loop.</summary>
        public const float FirstPulse = 0.45f; // fitted, 0.25 to 1.2 s

        /// <summary>The vehicles over which that time is learnt.</summary>
        public const float PulseMemory = 6000f; // fitted, 400 to 6000 vehicles

        /// <summary>A cycle teaches that time only below this occupancy.</summary>
        public const float MovingOccupancy = 0.153f; // fitted, 0.05 to 0.35 of the time

        /// <summary>The excess occupancy at which a station is as likely covered as clear, with no traffic.</summary>
        public const float CoverOnset = 0.0499f; // fitted, 0.01 to 0.15 of the time

        /// <summary>What each vehicle adds to that, since some are slow.</summary>
        public const float PulseMargin = 1.19f; // fitted, 0 to 4 free pulses

        /// <summary>The excess occupancy under a queue that stands in every lane for the whole cycle.</summary>
        public const float FullExcess = 0.741f; // fitted, 0.4 to 1 of the time

        /// <summary>What each vehicle takes from that, since gaps open as a queue moves up.</summary>
        public const float GapSeconds = 1.22f; // fitted, 0 to 3 s

        /// <summary>The pulse of a card in pulse mode.</summary>
        public const float PulseModeSeconds = 0.125f; // physical, 0.1 to 0.15 s

        /// <summary>How much of a cover is remembered in the next cycle.</summary>
        public const float CoverKept = 0.723f; // fitted, 0.3 to 0.99 times

        /// <summary>The rate of doubles at which half of a surplus is taken for them.</summary>
        public const float DoublesNoise = 0.183f; // fitted, 0.02 to 1 doubles a vehicle

        /// <summary>How fast it is learnt how shallow covers usually are.</summary>
        public const float ShallowRate = 0.0965f; // fitted, 0.003 to 0.2 of the difference

        /// <summary>How many lanes are clear where covers are shallow, lately and usually.</summary>
        public const float ShallowLanes = 3.11f; // fitted, 1 to 8 times

        // FullReading

        /// <summary>The weight of a covered station against a clear one.</summary>
        public const float CoveredWeight = 23.3f; // fitted, 0.5 to 200 times the storage

        /// <summary>The weight of a platoon that turns onto the ramp, as the cause of a new and shallow cover.</summary>
        public const float TurningWeight = 334f; // fitted, 30 to 10000 times

        /// <summary>The variance of what a covered station holds below it, where a truck may stay for cycles.</summary>
        public const float FullNoise = 0.0635f; // fitted, 0.01 to 3 vehicles² for each stored

        /// <summary>How far short of a clear station the queue ends, since drivers slow down before its tail.</summary>
        public const float ClearShare = 0.0431f; // fitted, 0 to 0.4 of the storage

        /// <summary>The spread of that bound.</summary>
        public const float ClearSpread = 0.0414f; // fitted, 0.01 to 0.4 of the storage

        /// <summary>With no occupancy, no cover ever pushes back against that bound, so it is eased.</summary>
        public const float UnseenEasing = 1.5f; // guard, 0.5 to 2.5 spreads

        /// <summary>What clear lanes beside covered ones take from the vehicles below a station, and its spread.</summary>
        public const float LaneShortfall = 0.288f; // fitted, 0 to 1 of the storage

        /// <summary>The same for lanes that are clear at loop A alone.</summary>
        public const float UpperShortfall = 0.249f; // fitted, 0 to 0.6 of the storage

        /// <summary>What a shallow cover takes besides, since the queue's tail is loose.</summary>
        public const float TailShortfall = 1.25f; // fitted, 0 to 4 vehicles in a lane

        // ApproachReading

        /// <summary>The variance of the number that drive freely toward the mid-ramp loops.</summary>
        public const float ApproachNoise = 0.185f; // fitted, 0.03 to 3 vehicles² for each

        /// <summary>The likelihood of any one number of vehicles behind covered mid-ramp loops.</summary>
        public const float BehindLikelihood = 0.165f; // fitted, 0.01 to 3 for each vehicle

        /// <summary>The weight of a slow platoon as the cause of a new and shallow cover of those loops.</summary>
        public const float PassingWeight = 2.73f; // fitted, 0.2 to 20 times

        /// <summary>The same where only the count says that they are covered, so that a count which is too low can recover.</summary>
        public const float UnseenLikelihood = 0.5f; // guard, 0.05 to 1 for each vehicle

        // MeterReading

        /// <summary>The chance that free flow starts.</summary>
        public const float StartChance = 0.119f; // fitted, 0.003 to 0.4 in a cycle

        /// <summary>The chance that it ends while the meter runs.</summary>
        public const float EndChance = 0.364f; // fitted, 0.02 to 0.8 in a cycle

        /// <summary>The lowest rate of a meter, which is 240 vehicles an hour.</summary>
        public const float LeastRate = 0.0667f; // physical, 0.03 to 0.1 vehicles a second in a lane

        /// <summary>A ramp that nobody has entered or left for this long is empty, unless a vehicle stands on its loops.</summary>
        public const float EmptySeconds = 100f; // guard, 60 to 300 s

        /// <summary>The variance of a steady meter's count about that rate.</summary>
        public const float RateNoise = 0.349f; // fitted, 0.05 to 3 vehicles² for each

        /// <summary>How fast it is learnt that a meter is less steady than that.</summary>
        public const float RestlessRate = 0.00543f; // fitted, 0.003 to 0.4 of the difference

        /// <summary>The likelihood of any other count, as when the rate is changed.</summary>
        public const float ChangedLikelihood = 0.00471f; // fitted, 0.0002 to 0.05 for each vehicle

        /// <summary>The first guess at the time for which a vehicle that starts from the stop bar occupies its loop.</summary>
        public const float FirstMeteredPulse = 0.942f; // fitted, 0.5 to 2 s

        /// <summary>How fast that time is learnt.</summary>
        public const float PaceRate = 0.0298f; // fitted, 0.003 to 0.3 of the difference

        /// <summary>How much a shorter or longer one moves the odds of free flow.</summary>
        public const float PaceWeight = 1.88f; // fitted, 0.2 to 30 times

        /// <summary>Vehicles whose pulse is this share of it did not stop: the meter is dark.</summary>
        public const float DarkPace = 0.459f; // fitted, 0.1 to 0.9 of a metered pulse

        // Pulses and markers

        /// <summary>Vehicles come in platoons, so a part of a cycle's count is less sure than by chance alone.</summary>
        public const float Bunching = 1.72f; // fitted, 0.4 to 6 times

        /// <summary>A travel time differs between vehicles by up to this much, either way.</summary>
        public const float TravelSpread = 0.38f; // fitted, 0.1 to 0.95 of the time

        /// <summary>The spread of the time between a CV's pulse and the RSU's report of it.</summary>
        public const float ReportErrorMs = 1000f; // physical, 200 to 3000 ms

        /// <summary>The chance that a marker misleads, as when its vehicle takes a carpool lane.</summary>
        public const float MarkerFalseChance = 0.00295f; // fitted, 0.0002 to 0.03 of the readings

        /// <summary>With a smaller share of CVs, the markers are too few to vouch for exact loops or a small storage.</summary>
        public const float LeastMarkerShare = 0.03f; // guard, 0.01 to 0.1 of the vehicles

        /// <summary>From this chance on, the loops' word that traffic flows freely stands against the markers'.</summary>
        public const float SurelyFree = 0.6f; // guard, 0.5 to 0.95 of recent cycles

        /// <summary>The least variance of a noisy number of CVs on the ramp, which is that of the paper's noise of ±2.</summary>
        public const float CensusNoise = 1.3f; // physical, 0.5 to 4 CVs²

        /// <summary>The variance of the noise on whole numbers of CVs beyond which they are smoothed too.</summary>
        public const float MostJitter = 0.2f; // guard, 0.05 to 1 CVs²

        // The vote

        /// <summary>The spread of a good station's bias.</summary>
        public const float GoodError = 0.0112f; // fitted, 0.005 to 0.06 of its count

        /// <summary>The same where all stations are rough.</summary>
        public const float RoughError = 0.124f; // fitted, 0.04 to 0.25 of its count

        /// <summary>The spread of what a ramp stores, about what its lanes and length suggest.</summary>
        public const float SizeError = 0.0891f; // fitted, 0.02 to 0.3 of the storage

        /// <summary>The same for one bad station among good ones.</summary>
        public const float BadError = 0.411f; // fitted, 0.15 to 0.7 of its count

        /// <summary>A station is named as the suspect from this bias on.</summary>
        public const float SuspectBias = 0.12f; // guard, 0.05 to 0.3 of its count

        /// <summary>The odds of a given station being bad, against all being good.</summary>
        public const float BadOdds = 0.0983f; // fitted, 0.01 to 2 times

        /// <summary>The odds of all being rough.</summary>
        public const float RoughOdds = 2.73f; // fitted, 0.03 to 8 times

        /// <summary>The odds that the configured α is wrong.</summary>
        public const float WrongAlphaOdds = 0.2f; // guard, 0.03 to 3 times

        /// <summary>The spread of an α that is right, which differs a little from day to day.</summary>
        public const float AlphaError = 0.035f; // guard, 0.01 to 0.1 of α

        /// <summary>The variance of what one vehicle in a quiet hour says of the scale.</summary>
        public const float QuietNoise = 0.388f; // fitted, 0.03 to 3 vehicles²

        /// <summary>The most flow at which an hour is quiet. With more, groups run into each other.</summary>
        public const float QuietFlow = 0.0305f; // fitted, 0.01 to 0.1 vehicles a second

        /// <summary>A margin on the noise that a station's bias implies, if it misses or doubles at random.</summary>
        public const float BiasNoise = 1.22f; // fitted, 0.3 to 4 times

        /// <summary>A further one for loop B, whose miscounts come in runs as the meter's rate changes.</summary>
        public const float StopBarNoise = 1.78f; // fitted, 0.7 to 4 times

        // UsualReading

        /// <summary>The usual queue starts from those who are driving.</summary>
        public const float DrivingShare = 0.621f; // fitted, 0.2 to 1.3 of them

        /// <summary>What a running meter adds to it.</summary>
        public const float UsualSeconds = 17.5f; // fitted, 0 to 30 s of the flow

        /// <summary>What a meter adds whose departures do not follow the arrivals.</summary>
        public const float UsualFill = 0.123f; // fitted, 0 to 0.5 of the storage

        /// <summary>What it adds that vehicles are slow over the next station, even too little to be a cover.</summary>
        public const float ExcessFill = 0.189f; // fitted, 0 to 1 of the storage

        /// <summary>The depth of cover at which half of that is added.</summary>
        public const float ExcessKnee = 0.0114f; // fitted, 0.003 to 0.3 of a full cover

        /// <summary>How fast it is learnt what else is usual on this ramp.</summary>
        public const float UsualRate = 0.026f; // fitted, 0.0005 to 0.2 of the difference

        /// <summary>How much of that is used.</summary>
        public const float UsualShare = 0.81f; // fitted, 0 to 2 times

        /// <summary>The least spread of the usual queue.</summary>
        public const float LeastUsualSpread = 0.651f; // fitted, 0 to 8 vehicles

        /// <summary>What the size of the ramp adds to that spread.</summary>
        public const float FollowingSpread = 0.044f; // fitted, 0 to 0.3 of the storage

        /// <summary>What it adds besides where the departures do not follow the arrivals.</summary>
        public const float UsualSpread = 0.207f; // fitted, 0 to 0.8 of the storage

        /// <summary>How much wider it is with no mid-ramp loops.</summary>
        public const float NoMidSpread = 1.64f; // fitted, 0.5 to 5 times

        /// <summary>How much wider it is for a queue that is longer than usual.</summary>
        public const float LongerSpread = 1.08f; // fitted, 0.7 to 3 times

        /// <summary>The spread of the usual queue behind covered mid-ramp loops.</summary>
        public const float UpperSpread = 0.247f; // fitted, 0.08 to 2 of the storage there

        /// <summary>The usual queue is the same from cycle to cycle, so the filters are told it with far more doubt.</summary>
        public const float FeedEasing = 4.57f; // fitted, 2 to 200 times the variance

        /// <summary>The unsteadiness of the departures at which they are as likely as not to follow the arrivals.</summary>
        public const float FollowingOnset = 0.202f; // fitted, 0.08 to 2 vehicles² for each

        /// <summary>How much that is raised by unsteadiness that can only be the meter's own.</summary>
        public const float SurplusWeight = 1.2f; // fitted, 0 to 4 times

        // What is published

        /// <summary>The evidence at which it is half believed that a log's loops and CVs are on different clocks.</summary>
        public const float SkewEvidence = 2.94f; // fitted, 1 to 5 standard errors

        /// <summary>What ordinary miscounts add to that evidence.</summary>
        public const float SkewNoise = 0.109f; // fitted, 0.02 to 0.6 vehicles² for each count

        /// <summary>The filters take each reading as fresh news, and so are too sure.</summary>
        public const float BandInflation = 1.42f; // fitted, 0.6 to 4 times the variance

        /// <summary>The share of the scale's variance that shows in the queue.</summary>
        public const float ScaleShare = 0.646f; // fitted, 0.1 to 6 of the variance

        /// <summary>The estimate is trusted once its spread is below this, and until it is a quarter more.</summary>
        public const float TrustedSpread = 0.2f; // guard, 0.1 to 0.4 of the capacity

        // The wait

        /// <summary>What the fullest lane adds, for each share by which its occupancy exceeds the mean.</summary>
        public const float UnevenWait = 0.538f; // fitted, 0 to 2 of the wait

        /// <summary>Occupancies below this say little of which lane is the fullest.</summary>
        public const float UnevenOccupancy = 0.178f; // fitted, 0.01 to 1 of the time

        /// <summary>The weight of the last cycle in what is recent: steadiness, free flow and the use of the lanes.</summary>
        public const float RecentRate = 0.106f; // fitted, 0.01 to 0.8 of the difference
    }
}
