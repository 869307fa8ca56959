using System.Diagnostics;

namespace Headroom.Formats.Tests.Studies;

public sealed class WrittenWorkbookTests
{
    private const string Script = """
        import sys, warnings, openpyxl, pandas
        warnings.simplefilter("error", UserWarning)
        book = openpyxl.load_workbook(sys.argv[1])
        print(ascii([cell.value for cell in book["units"][2]][0]))
        sheets = pandas.read_excel(sys.argv[1], sheet_name=None)
        print(sheets["units"]["capacity_mw"].tolist(), sheets["load"]["A"].tolist())
        print(pandas.to_datetime(sheets["load"]["time"]).dt.hour.tolist())
        book["units"].cell(2, list(sheets["units"]).index("capacity_mw") + 1).value = 75
        book.save(sys.argv[2])
        """;

    [Fact]
    public void Openpyxl_and_pandas_read_what_we_write_and_we_read_what_they_save()
    {
        // Debian's packages are for its own Python, which need not be the first on the path.
        string python = Environment.GetEnvironmentVariable("PATH").Split(Path.PathSeparator).Append("/usr/bin")
            .Select(each => Path.Join(each, "python3")).Where(File.Exists)
            .FirstOrDefault(each => Run(each, "import openpyxl, pandas").ExitCode == 0);
        Repository.Need(python is not null,
            "No python3 has openpyxl and pandas: they are in the packages python3-openpyxl and python3-pandas.");
        using StudyFolder folder = new StudyFolder().With("units.csv", "name,capacity_mw|Århus <1> & 2,100.5");
        using var output = new TempFolder();
        folder.Read().Write(output["ours.xlsx"]);

        (int exitCode, string printed) = Run(python, Script, output["ours.xlsx"], output["theirs.xlsx"]);

        Assert.Equal((0, "'\\xc5rhus <1> & 2'\n[100.5] [10, 20, 30]\n[0, 1, 2]\n"), (exitCode, printed.ReplaceLineEndings("\n")));
        Study edited = Study.Read(output["theirs.xlsx"]);
        Assert.Equal(75, edited.System.Units.Single().CapacityMw);
        Assert.Equal([10, 20, 30], StudyFolder.Values(edited.System.Areas.Single().LoadMw));
    }

    private static (int ExitCode, string Printed) Run(string python, string script, params string[] arguments)
    {
        var start = new ProcessStartInfo(python, ["-c", script, .. arguments])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        using var process = Process.Start(start);
        Task<string> errors = process.StandardError.ReadToEndAsync();
        string printed = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return (process.ExitCode, process.ExitCode == 0 ? printed : errors.GetAwaiter().GetResult());
    }
}
