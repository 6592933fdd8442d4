using System.CommandLine;
using RampNode.Files;
using RampNode.Scorecard.Fitting;
using RampNode.Scorecard.Tables;
using RampNode.Scorecard.Trials;

var utah = new Option<string>("--utah") { Description = "The folder data/ of byu-transpolab/ramp_meters.", Recursive = true };
var write = new Option<bool>("--write") { Description = "Put the tables into docs/results.md." };
var rounds = new Option<int>("--rounds") { Description = "How many steps the fit takes.", DefaultValueFactory = _ => 12 };
var ramps = new Option<int>("--ramps") { Description = "The ramps to generate for each.", DefaultValueFactory = _ => 250 };
var seed = new Option<int>("--seed") { Description = "The first round's seed.", DefaultValueFactory = _ => 1 };

var only = new Option<string[]>("--only") { Description = "Refit this constant alone. It may be given several times." };

var score = new Command("score", "Print the tables of docs/results.md, and fail if they differ from that page's.") { write };
score.SetAction(given => Guarded(() =>
{
    var tables = AllTables.ByName.Values.Select(table => table());
    int status = Print(Utah(given) is { } study ? tables.Prepend(UtahTable.Of(study)) : tables, given.GetValue(write));
    if (given.GetValue(write))
    {
        AtomicFile.WriteAllText(ReferenceTraces.Path, ReferenceTraces.Text());
    }

    return status;
}));

var worth = new Command("worth", "Print the error with each part of the method left out. It needs --utah.") { write };
worth.SetAction(given => Guarded(() => Print([Worth.Of(NeededUtah(given))], given.GetValue(write))));

var fit = new Command("fit", "Refit the constants from their present values, and write them into the firmware. It needs --utah.")
{
    rounds, ramps, seed, only,
};
fit.SetAction(given => Guarded(() =>
{
    var chosen = given.GetValue(only) is [_, ..] names ? names.Select(Constant.Named) : Constant.All.Where(one => one.IsFitted);
    var fitter = new Fitter([.. chosen], Fitter.RealLogs(NeededUtah(given)), Console.Out);
    fitter.Run(given.GetValue(seed), given.GetValue(rounds), given.GetValue(ramps));
    Constant.WriteAll();
    Console.WriteLine($"Wrote {Constant.Path}. Now run 'score --write' and 'worth --write'.");
    return 0;
}));

var constants = new Command("constants", "Print the table of constants.");
constants.SetAction(_ => Guarded(() =>
{
    Console.Write(Constant.Table().Markdown);
    return 0;
}));

return new RootCommand("Scores RampNode's estimator 'matching', and fits its constants.") { utah, score, fit, worth, constants }
    .Parse(args).Invoke();

UtahStudy? Utah(ParseResult given) => given.GetValue(utah) is { } folder ? new UtahStudy(folder) : null;

UtahStudy NeededUtah(ParseResult given) => Utah(given) ?? throw new InputException(
    "Give --utah. Constants that were chosen on simulated ramps alone do badly on real ones.");

static int Print(IEnumerable<Table> tables, bool writes)
{
    int status = 0;
    foreach (var table in tables)
    {
        string page = File.ReadAllText(AllTables.Page);
        Console.WriteLine($"{table.Name}\n\n{table.Markdown}");
        if (writes)
        {
            AtomicFile.WriteAllText(AllTables.Page, table.WrittenInto(page));
        }
        else if (!table.IsIn(page))
        {
            Console.Error.WriteLine(
                $"The table '{table.Name}' differs from that in {AllTables.Page}. Add --write to store it.\n");
            status = 1;
        }
    }

    return status;
}

static int Guarded(Func<int> command)
{
    try
    {
        return command();
    }
    catch (InputException error)
    {
        Console.Error.WriteLine(error.Message);
        return 1;
    }
}
