"""`towerpier gust tower` and `towerpier gust deck`."""

from typing import Annotated

import typer

from towerpier.cli import common

app = typer.Typer(help="The response of a tower or a deck to gusts.")

_File = Annotated[
    str, typer.Argument(metavar="FILE", help="A TOML file, a saved result or a bundled name.")
]


@app.command()
def tower(
    file: _File,
    settings: common.SetOption = None,
    json: common.JsonOption = False,
    csv: common.CsvOption = None,
    report: common.ReportOption = None,
    plot: common.PlotOption = None,
    output: common.OutputOption = None,
) -> None:
    """Along-wind moments and gust factors of a cantilever. Try `box` or `oyama-stand-in`."""
    from towerpier.studies.gust_tower import gust_tower

    result = gust_tower(file, common.parse_settings(settings))
    common.Outputs(json=json, csv=csv, report=report, plot=plot, output=output).deliver(result)


@app.command()
def deck(
    file: _File,
    settings: common.SetOption = None,
    json: common.JsonOption = False,
    csv: common.CsvOption = None,
    report: common.ReportOption = None,
    plot: common.PlotOption = None,
    output: common.OutputOption = None,
) -> None:
    """Vertical response of a long span, by an estimate and a spectral method. Try `deck`."""
    from towerpier.studies.gust_deck import gust_deck

    result = gust_deck(file, common.parse_settings(settings))
    common.Outputs(json=json, csv=csv, report=report, plot=plot, output=output).deliver(result)
