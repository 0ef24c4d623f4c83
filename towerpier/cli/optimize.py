"""`towerpier optimize`."""

from towerpier import defaults
from towerpier.cli import common


def optimize(
    case: common.CaseArgument,
    formulation: common.FormulationOption = None,
    settings: common.SetOption = None,
    driver: common.DriverOption = defaults.DRIVER,
    starts: common.StartsOption = defaults.STARTS,
    seed: common.SeedOption = 0,
    json: common.JsonOption = False,
    csv: common.CsvOption = None,
    report: common.ReportOption = None,
    plot: common.PlotOption = None,
    output: common.OutputOption = None,
) -> None:
    """Find the cheapest design that meets every limit."""
    loaded = common.read_case(case, settings, formulation)
    outputs = common.Outputs(json=json, csv=csv, report=report, plot=plot, output=output)
    from towerpier.problems import optimum

    outputs.deliver(optimum.optimize(loaded, formulation, driver=driver, starts=starts, seed=seed))
