using Headroom.Nodal.Case;
using static Headroom.Nodal.Scheduling.KeyedProgram;

namespace Headroom.Nodal.Scheduling.Rows;

/// <summary>
/// Gathers all that is made at each site into one injection, so that a flow limit has one term a site and not one for each
/// segment of each unit. Also holds the flows on links.
/// </summary>
internal sealed class SiteRows
{
    private readonly WindowModel model;

    public SiteRows(WindowModel model)
    {
        this.model = model;
        NodalCase study = model.Study;
        Injection = model.Table(study.Sites.Length);
        Spill = model.Table(study.Sites.Length);
        Link = model.Table(study.LinkSites.Length);
        AddLinks();
        ILookup<int, int> generators = Enumerable.Range(0, study.Generators.Length).ToLookup(g => study.Generators[g].Site);
        ILookup<int, int> stores = Enumerable.Range(0, study.Stores.Length).ToLookup(s => study.Stores[s].Site);
        ILookup<int, (int Link, int Sign)> links = study.LinkSites
            .SelectMany((ends, link) => new[] { (Site: ends.From, End: (link, -1)), (Site: ends.To, End: (link, 1)) })
            .ToLookup(each => each.Site, each => each.End);
        for (int site = 0; site < study.Sites.Length; site++)
        {
            int[] itsGenerators = [.. generators[site]];
            int[] itsStores = [.. stores[site]];
            (int, int)[] itsLinks = [.. links[site]];
            for (int t = 0; t < model.Window.Count; t++)
            {
                AddSite(site, t, itsGenerators, itsStores, itsLinks);
            }
        }
    }

    public int[][] Injection { get; }

    /// <summary>Output that can neither be lowered nor delivered.</summary>
    public int[][] Spill { get; }

    public int[][] Link { get; }

    private void AddLinks()
    {
        Window window = model.Window;
        TransmissionGrid grid = model.Study.Grid;
        foreach ((int link, int index) in grid.Links.Index())
        {
            for (int t = 0; t < window.Count; t++)
            {
                Case.Path path = grid.Paths[index];
                double uptime = window.PathUptime(index, t);
                Link[link][t] = model.Lp.Column(
                    Key(Part.Link, link, t), -uptime * window.Mean(path.BackwardMw, t), uptime * window.Mean(path.ForwardMw, t));
            }
        }
    }

    private void AddSite(int site, int t, int[] generators, int[] stores, (int Link, int Sign)[] links)
    {
        KeyedProgram lp = model.Lp;
        NodalCase study = model.Study;
        double heldBackMw = 0;
        foreach (int g in generators)
        {
            model.Units.AddOutput(g, t, 1);
            lp.Term(model.Units.Payback[g][t], -1);
            heldBackMw += study.Generators[g].TakenMw(model.Window.AvailableMw[g][t]);
        }

        foreach (int s in stores)
        {
            model.Stores.AddOutput(s, t, 1);
        }

        foreach ((int link, int sign) in links)
        {
            lp.Term(Link[link][t], sign);
        }

        if (study.Sites[site].IsInflexible)
        {
            Spill[site][t] = lp.Column(
                Key(Part.Spill, site, t), 0, double.PositiveInfinity, model.Window.Hours(t) * study.SpillPerMwh);
        }

        Injection[site][t] = lp.Column(Key(Part.Injection, site, t), double.NegativeInfinity, double.PositiveInfinity);
        lp.Row(Key(Part.SiteRow, site, t), heldBackMw, heldBackMw, (Injection[site][t], -1), (Spill[site][t], -1));
    }
}
