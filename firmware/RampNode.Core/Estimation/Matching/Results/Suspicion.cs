using static RampNode.Core.Estimation.Matching.Constants;

namespace RampNode.Core.Estimation.Matching
{
    /// <summary>Names the station that the others outvote, and its lane if one lane holds most of the difference.</summary>
    internal sealed class Suspicion
    {
        /// <summary>A station is named only when its bias is this many of the vote's standard deviations.</summary>
        private const int SuspectDeviations = 2;

        /// <summary>A lane is named when it holds this share of the station's surplus or shortfall.</summary>
        private const float LaneShare = 0.8f;

        /// <summary>The lanes' totals cover about the last 500 cycles.</summary>
        private const float LaneKept = 0.998f;
        private const int MostLanes = 4;

        /// <summary>Nothing is said before the entrance has counted this many vehicles.</summary>
        private const int LeastVehicles = 200;

        private readonly float[] _totals = new float[3 * MostLanes];
        private float _vehicles;

        public Station Station { get; private set; }

        public int Lane { get; private set; }

        public float CountsPerVehicle { get; private set; } = 1f;

        public void Clear()
        {
            System.Array.Clear(_totals, 0, _totals.Length);
            _vehicles = 0f;
        }

        public void Judge(CycleInput cycle, Stations stations, LoopVote vote)
        {
            Station = Station.None;
            Lane = 0;
            CountsPerVehicle = 1f;
            if (stations.HasBothEnds && stations.HasMid == cycle.HasMid)
            {
                _vehicles += stations.Entered;
                Count(Station.Entry, cycle);
                Count(Station.Mid, cycle);
                Count(Station.StopBar, cycle);
            }

            if (Accuse(Station.Entry, stations.EntryCheck)
                || Accuse(Station.Mid, stations.MidCheck)
                || Accuse(Station.StopBar, stations.StopBarCheck)
                || !stations.HasBothEnds
                || _vehicles < LeastVehicles)
            {
                return;
            }

            Weigh(Station.Entry, vote);
            Weigh(Station.StopBar, vote);
            if (stations.HasMid)
            {
                Weigh(Station.Mid, vote);
            }

            if (Station != Station.None)
            {
                FindLane(cycle, Station != Station.Mid && stations.HasMid ? Station.Mid
                    : Station == Station.Entry ? Station.StopBar : Station.Entry);
            }
        }

        private static float[] LanesOf(Station station, CycleInput cycle) =>
            station == Station.Entry ? cycle.EntryLanes : station == Station.Mid ? cycle.MidLanes : cycle.StopBarLanes;

        private static int Cell(Station station, int lane) => ((station - Station.Entry) * MostLanes) + lane;

        private void Count(Station station, CycleInput cycle)
        {
            float[] counts = LanesOf(station, cycle);
            int lanes = counts.Length is > 1 and <= MostLanes ? counts.Length : 0;
            for (int lane = 0, cell = Cell(station, 0); lane < lanes; lane++, cell++)
            {
                _totals[cell] = (LaneKept * _totals[cell]) + (LoopCheck.IsCount(counts[lane]) ? counts[lane] : 0f);
            }
        }

        private bool Accuse(Station station, LoopCheck check)
        {
            if (check.IsSuspect)
            {
                Station = station;
                CountsPerVehicle = check.CountsPerVehicle;
            }

            return check.IsSuspect;
        }

        private void Weigh(Station station, LoopVote vote)
        {
            float counts = vote.Scale / (station == Station.Entry ? 1f : station == Station.Mid ? vote.MidBalance : vote.Balance);
            float bias = Floats.Abs(LoopVote.Bias(counts));
            if (SuspectBias < bias
                && SuspectDeviations * SuspectDeviations * vote.Variance < bias * bias
                && Floats.Abs(LoopVote.Bias(CountsPerVehicle)) < bias)
            {
                Station = station;
                CountsPerVehicle = counts;
            }
        }

        /// <summary>Traffic is taken to use the lanes as it does at the witness, or evenly if that has other lanes.</summary>
        private void FindLane(CycleInput cycle, Station witness)
        {
            int lanes = LanesOf(Station, cycle).Length;
            if (lanes < 2 || MostLanes < lanes)
            {
                return;
            }

            bool isAlike = LanesOf(witness, cycle).Length == lanes;
            float counted = 0f;
            float witnessed = 1f;
            for (int lane = 0; lane < lanes; lane++)
            {
                counted += _totals[Cell(Station, lane)];
                witnessed += _totals[Cell(witness, lane)];
            }

            float vehicles = counted / CountsPerVehicle;
            float surplus = counted - vehicles;
            float most = LaneShare * surplus * surplus;
            for (int lane = 0; lane < lanes; lane++)
            {
                float expected = vehicles * (isAlike ? _totals[Cell(witness, lane)] / witnessed : 1f / lanes);
                float held = (_totals[Cell(Station, lane)] - expected) * surplus;
                Lane = most < held ? lane + 1 : Lane;
                most = most < held ? held : most;
            }
        }
    }
}
