using System.Diagnostics;
using RampNode.Scorecard.Generator;
using RampNode.Scorecard.Tables;
using RampNode.Scorecard.Trials;

File.WriteAllLines(ReferenceTraces.Path, ReferenceTraces.Lines());
var sw = Stopwatch.StartNew();
var g = FittingData.Ramps(0, 100);
Console.WriteLine(sw.Elapsed);
long h = 0;
foreach (var e in Outcome.Of(g).SelectMany(o => o.Estimates)) h = h * 31 + BitConverter.SingleToInt32Bits(e.Queue) + 7L * BitConverter.SingleToInt32Bits(e.StandardDeviation) + 13L * BitConverter.SingleToInt32Bits(e.Wait);
Console.WriteLine(h);
