"""`towerpier init`."""

import sys
from pathlib import Path
from typing import Annotated

import typer


def init(
    name: Annotated[
        str | None, typer.Argument(metavar="NAME", help="Leave it out to list the bundled names.")
    ] = None,
    file: Annotated[
        Path | None, typer.Argument(metavar="FILE", help="By default NAME.toml.", readable=False)
    ] = None,
) -> None:
    """Write a commented case to edit, or list the bundled ones."""
    from towerpier.inputs import bundled
    from towerpier.reporting.page import Column, Page, Table
    from towerpier.reporting.render.terminal import print_line, print_page

    if name is None:
        rows = [(key, bundled.summary(path)) for key, path in bundled.bundled().items()]
        table = Table("Names", [Column("Name"), Column("What it is")], rows)
        hint = "`towerpier init NAME [FILE]` writes one; commands also take a NAME as it is."
        print_page(Page("Bundled files", blocks=[table], notes=[hint]), sys.stdout)
        return
    if file is None and name.lower().endswith(".toml"):
        name, file = "bridge", Path(name)
    print_line(f"wrote {bundled.init(name, file)}", sys.stdout)
