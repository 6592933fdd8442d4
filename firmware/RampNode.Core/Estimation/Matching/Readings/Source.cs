namespace RampNode.Core.Estimation.Matching
{
    /// <summary>One source of readings. Each says when it has something to say, what that is, and what it learns by it.</summary>
    internal abstract class Source
    {
        protected Source(Tracker tracker)
        {
            Tracker = tracker;
        }

        protected Tracker Tracker { get; }

        public void Fuse()
        {
            if (Describe(Tracker.Reading))
            {
                Tracker.Bank.Observe(Tracker.Reading);
                Learn(Tracker.Reading);
            }
        }

        /// <returns>False if there is nothing to say in this cycle.</returns>
        protected abstract bool Describe(Reading reading);

        protected virtual void Learn(Reading reading)
        {
        }
    }
}
