"""`towerpier gust tower` and `towerpier gust deck`."""

from typing import Annotated

import typer

import towerpier
from towerpier.cli import common

app = typer.Typer(help="The response of a tower or a deck to gusts.")

_File = Annotated[
    str, typer.Argument(metavar="FILE", help="A TOML file, a saved result or a bundled name.")
]


@app.command(
    "deck", help="Vertical response of a long span, by an estimate and by spectra. Try `deck`."
)
@app.command("tower", help="Along-wind moments and gust factors of a cantilever. Try `box`.")
def _respond(
    context: typer.Context,
    file: _File,
    settings: Annotated[list[str] | None, common.set_option('wind.speed="50 m/s"')] = None,
    json: common.JsonOption = False,
    csv: common.CsvOption = None,
    report: common.ReportOption = None,
    plot: common.PlotOption = None,
    output: common.OutputOption = None,
) -> None:
    study = getattr(towerpier, f"gust_{context.command.name}")
    result = study(file, common.parse_settings(settings))
    common.Outputs(json=json, csv=csv, report=report, plot=plot, output=output).deliver(result)
