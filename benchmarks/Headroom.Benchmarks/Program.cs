using Headroom.Benchmarks;

Dictionary<string, ISuite> suites = typeof(ISuite).Assembly.GetTypes()
    .Where(type => type.IsClass && type.IsAssignableTo(typeof(ISuite)))
    .Select(type => (ISuite)Activator.CreateInstance(type)!)
    .ToDictionary(suite => suite.Name);
if (args.Length == 0 || !suites.TryGetValue(args[0], out ISuite? chosen))
{
    Console.Error.WriteLine($"Give a suite, and optionally its cases. The suites are {string.Join(", ", suites.Keys.Order())}.");
    return 2;
}

chosen.Run(new Bench(args[1..]));
return 0;
