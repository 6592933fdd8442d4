using RampNode.Traffic.Simulation;

namespace RampNode.Scorecard.Generator;

/// <summary>
/// Drives vehicles over a ramp in steps of one second, by Krauss's rule: each goes as fast as still lets it stop behind the
/// one ahead. Places are metres from the entrance loops.
/// </summary>
internal sealed class RampTraffic
{
    private const double StreetMetres = 60;
    private const double Unhindered = double.PositiveInfinity;
    private const double ExitMetres = 35;
    private const double JamMetresPerSecond = 1.5;

    /// <summary>Drivers who see this many waiting in their lane of the street go another way.</summary>
    private const int MostOnStreet = 25;

    private readonly Road _road;
    private readonly Demand _demand;
    private readonly Controller _settings;
    private readonly Controller.Run _controller;
    private readonly Random _random;
    private readonly double[] _loops;
    private readonly double _places;

    // Each lane's vehicles, foremost first: those before the split, and those past it.
    private readonly List<Car>[] _upper;
    private readonly List<Car>[] _lower;
    private readonly int[] _onStreet;
    private readonly double[] _nextGreen;
    private readonly List<Vehicle> _vehicles = [];
    private int _atSignal;
    private double _flow;
    private bool _isMetered;

    public RampTraffic(Road road, Demand demand, Controller controller, int seed)
    {
        (_road, _demand, _settings) = (road, demand, controller);
        _random = Draws.Stream(seed, Purpose.Traffic);
        _controller = new Controller.Run(controller, road.Lanes, _random);
        _loops = [0, road.MidPosition * road.Length, road.Length + road.Passage];
        _places = road.LaneMetres / (4.8 + road.StandingGap + (8 * road.TruckShare));
        _upper = [.. Enumerable.Range(0, road.EntryLanes).Select(_ => new List<Car>())];
        _lower = [.. Enumerable.Range(0, road.StopBarLanes).Select(_ => new List<Car>())];
        _onStreet = new int[road.EntryLanes];
        _nextGreen = new double[road.Lanes];
    }

    /// <summary>
    /// Is told each edge as it happens: the station from 0, the lane, whether the loop is now on, and the time.
    /// </summary>
    public Action<int, int, bool, double>? Edge { get; init; }

    public bool IsCalled { get; set; }

    public int Seconds { get; private set; }

    /// <summary>Whether vehicles stand on the street for want of room on the ramp.</summary>
    public bool SpillsBack => Array.Exists(_upper, lane => lane.Exists(car => car.Place < -10 && car.Speed < 1));

    /// <summary>Runs to the end, and gives the vehicles in order of entry.</summary>
    public List<Vehicle> Finish()
    {
        while (Seconds < _demand.Seconds)
        {
            Step();
        }

        var onRamp = _upper.Concat(_lower).SelectMany(lane => lane).Where(car => car.Place >= 0);
        return [.. _vehicles.Concat(onRamp.Select(car => car.ToVehicle())).OrderBy(vehicle => vehicle.Entry.OnSeconds)];
    }

    public void Step()
    {
        if (Seconds % Controller.IntervalSeconds == 0)
        {
            (_flow, _isMetered) = (_demand.FlowAt(Seconds), _demand.IsMetered(Seconds));
            double waiting = _onStreet.Sum() + _upper.Concat(_lower.Take(_road.Lanes)).Sum(lane => lane.Count(IsWaiting));
            _controller.EndInterval(_flow * (1 - _road.BypassShare), waiting / _places, _places, IsCalled);
        }

        Arrive();
        for (int lane = 0; lane < _nextGreen.Length; lane++)
        {
            GiveGreen(lane);
        }

        // The hindmost move first, so that each sees the one ahead as it was a second ago.
        for (int lane = 0; lane < _upper.Length; lane++)
        {
            MoveUpper(lane);
        }

        for (int lane = 0; lane < _lower.Length; lane++)
        {
            MoveLower(lane);
        }

        Seconds++;
    }

    private bool IsWaiting(Car car) => car.Place < _road.Length && (car.Place > 0 || car.Speed < 3);

    private void Arrive()
    {
        int free = _demand.IsGreen(Seconds) ? _atSignal : 0;
        _atSignal -= free;
        for (int trial = 0; trial < 2; trial++)
        {
            if (_random.Chance(_flow / 2))
            {
                bool waits = !_demand.IsGreen(Seconds) && _random.Chance(_demand.PlatoonShare);
                (free, _atSignal) = waits ? (free, _atSignal + 1) : (free + 1, _atSignal);
            }
        }

        for (; free > 0; free--)
        {
            int lane = _random.Chance(_road.FirstLaneShare) ? 0 : _random.Next(_upper.Length);
            int other = _random.Next(_upper.Length);
            lane =
                _onStreet[other] + _upper[other].Count + _road.Reluctance < _onStreet[lane] + _upper[lane].Count ? other : lane;
            lane = _road.Roadworks.Contains(Seconds) ? 0 : lane;
            _onStreet[lane] = Math.Min(MostOnStreet, _onStreet[lane] + 1);
        }

        for (int lane = 0; lane < _upper.Length; lane++)
        {
            var ahead = _upper[lane].Count > 0 ? _upper[lane][^1] : null;
            double place = -StreetMetres - (_onStreet[lane] > 0 ? _random.NextDouble() * _road.EntrySpeed : 0);
            if (_onStreet[lane] > 0 && (ahead is null || ahead.Rear - place > _road.StandingGap + (1.2 * ahead.Speed)))
            {
                _onStreet[lane]--;
                _upper[lane].Add(NewCar(place, ahead));
            }
        }
    }

    private Car NewCar(double place, Car? ahead)
    {
        bool isTruck = _random.Chance(_road.TruckShare);
        var car = new Car
        {
            Place = place,
            Length = isTruck ? _random.Uniform(7, 18) : _random.Uniform(4, 5.6),
            Acceleration = _road.Acceleration * (isTruck ? 0.5 : 1),
            SpeedFactor = Math.Clamp(1 + _random.Normal(0.1), 0.7, 1.3) * (isTruck ? _road.TruckSpeed : 1),
            TakesBypass = _random.Chance(_road.BypassShare * (_isMetered ? 1 : _road.DarkBypassUse)),
            Ahead = ahead,
        };
        car.Speed = Math.Min(_road.EntrySpeed * car.SpeedFactor, SafeSpeed(car, ahead));
        return car;
    }

    private void GiveGreen(int lane)
    {
        var cars = _lower[lane];
        int first = cars.FindIndex(car => !car.HasGreen);
        if (first < 0 || (_isMetered && Seconds < _nextGreen[lane]))
        {
            return;
        }

        if (!_isMetered)
        {
            for (; first < cars.Count && cars[first].Place > _road.Length - 100; first++)
            {
                cars[first].HasGreen = true;
            }
        }
        else if (cars[first].Place > _road.Length - _settings.CallMetres - 1)
        {
            double reach = _road.Length - _settings.CallMetres - (12 * _settings.PerGreen);
            for (int i = first; i < Math.Min(cars.Count, first + _settings.PerGreen) && cars[i].Place > reach; i++)
            {
                cars[i].HasGreen = true;
            }

            _nextGreen[lane] = Math.Max(_nextGreen[lane], Seconds - 1) + (_settings.PerGreen / _controller.Rate);
        }
    }

    private void MoveUpper(int lane)
    {
        var cars = _upper[lane];
        for (int i = cars.Count - 1; i >= 0; i--)
        {
            var car = cars[i];
            int next = i == 0 ? ChooseLane(car, lane) : lane;
            double speed = car.Ahead is { } ahead && ahead.Rear < _road.Split * _road.Length ? SafeSpeed(car, ahead) : Unhindered;
            if (i == 0 && _lower[next].Count > 0)
            {
                speed = Math.Min(speed, SafeSpeed(car, _lower[next][^1]));
            }

            Move(car, speed, lane, next);
            if (i == 0 && car.Place > _road.Split * _road.Length)
            {
                (car.Ahead, car.HasMoved) = (null, true);
                _lower[next].Add(car);
                cars.RemoveAt(0);
            }
        }
    }

    private int ChooseLane(Car car, int own)
    {
        if (car.TakesBypass || _road.Roadworks.Contains(Seconds))
        {
            return car.TakesBypass ? _road.Lanes : own;
        }

        int best = own;
        double reluctance = _road.EntryLanes < _road.Lanes ? 0 : _road.Reluctance;
        for (int lane = 0; lane < _road.Lanes; lane++)
        {
            bool hasRoom = _lower[lane].Count == 0 || _lower[lane][^1].Rear > car.Place + _road.StandingGap;
            best = hasRoom && _lower[lane].Count + (best == own ? reluctance : 0) < _lower[best].Count ? lane : best;
        }

        return best;
    }

    private void MoveLower(int lane)
    {
        var cars = _lower[lane];
        for (int i = cars.Count - 1; i >= 0; i--)
        {
            var car = cars[i];
            if (car.HasMoved)
            {
                car.HasMoved = false;
                continue;
            }

            car.HasGreen |= lane == _road.Lanes;
            double speed = i > 0 ? SafeSpeed(car, cars[i - 1]) : Unhindered;
            speed = car.HasGreen ? speed : Math.Min(speed, SafeSpeed(_road.Length - 0.5 - car.Place, 0));
            bool crawls = _isMetered && _controller.IsJammed && car.Place > _road.Length - 5 && car.Rear < _loops[2] + 5;
            Move(car, crawls ? Math.Min(speed, JamMetresPerSecond) : speed, lane, lane);
        }

        if (cars.Count > 0 && cars[0].Place > _loops[2] + ExitMetres)
        {
            _vehicles.Add(cars[0].ToVehicle());
            cars.RemoveAt(0);
        }
    }

    private double SafeSpeed(Car car, Car? ahead)
    {
        if (ahead is null)
        {
            return Unhindered;
        }

        double gap = ahead.Rear - car.Place - _road.StandingGap;
        return car.Speed == 0 && gap < _road.MoveUpGap ? 0 : SafeSpeed(gap, ahead.Speed);
    }

    private double SafeSpeed(double gap, double speedAhead)
    {
        double lag = _road.Braking * _road.ReactionTime;
        return Math.Sqrt((lag * lag) + (speedAhead * speedAhead) + (2 * _road.Braking * Math.Max(0, gap))) - lag;
    }

    private void Move(Car car, double safeSpeed, int entryLane, int lane)
    {
        double wished = (car.Place < 0 ? _road.EntrySpeed : _road.Speed) * car.SpeedFactor;
        double speed = Math.Min(Math.Min(safeSpeed, wished), car.Speed + car.Acceleration);
        speed -= _road.Dawdling * Math.Min(speed, car.Acceleration) * _random.NextDouble();
        car.Speed = speed < 0.1 ? 0 : speed;
        car.Place += car.Speed;
        for (; car.Reached < 3 && car.Place >= _loops[car.Reached]; car.Reached++)
        {
            double at = Seconds + 1 - ((car.Place - _loops[car.Reached]) / car.Speed);
            car.Pulses[car.Reached] = new Pulse(at, _demand.Seconds, car.Reached == 0 ? entryLane : lane);
            Edge?.Invoke(car.Reached, car.Pulses[car.Reached].Lane, true, at);
        }

        for (; car.Cleared < car.Reached && car.Rear >= _loops[car.Cleared] + _road.Zones[car.Cleared]; car.Cleared++)
        {
            double at = Seconds + 1 - ((car.Rear - _loops[car.Cleared] - _road.Zones[car.Cleared]) / car.Speed);
            car.Pulses[car.Cleared] = car.Pulses[car.Cleared] with { OffSeconds = at };
            Edge?.Invoke(car.Cleared, car.Pulses[car.Cleared].Lane, false, at);
        }
    }

    private sealed class Car
    {
        public double Place { get; set; }

        public double Speed { get; set; }

        public double Length { get; init; }

        public double Acceleration { get; init; }

        public double SpeedFactor { get; init; }

        public bool TakesBypass { get; init; }

        public bool HasGreen { get; set; }

        /// <summary>It has just passed the split, and so has made this second's move.</summary>
        public bool HasMoved { get; set; }

        /// <summary>The one that entered its lane before it, until the split.</summary>
        public Car? Ahead { get; set; }

        /// <summary>The stations that its front has reached, and that its rear has left.</summary>
        public int Reached { get; set; }

        public int Cleared { get; set; }

        public Pulse[] Pulses { get; } = new Pulse[3];

        public double Rear => Place - Length;

        public Vehicle ToVehicle() => new(Pulses[0], Reached > 2 ? Pulses[2] : null) { Mid = Reached > 1 ? Pulses[1] : null };
    }
}
