"""What users may rely on, one line an item. `python -m tests.promises.surface` adds what is new.

It never takes a line out of a list: that would break a promise.
"""

import inspect
from importlib import import_module
from pathlib import Path

import openmdao.api as om
import typer
from openmdao.core.driver import Driver

from towerpier.cli.app import build_app
from towerpier.inputs.case import Case
from towerpier.inputs.frame import Frame
from towerpier.inputs.gust_deck import DeckFile
from towerpier.inputs.gust_tower import TowerFile
from towerpier.inputs.schema import dotted, slots_of, tags_of

MODULES = ["", ".components", ".drivers", ".problems", ".reporting"]
FILES = {"case": Case, "frame": Frame, "tower": TowerFile, "deck": DeckFile}


def python_names():
    for module in (import_module(f"towerpier{name}") for name in MODULES):
        for name in module.__all__:
            value, path = getattr(module, name), f"{module.__name__}.{name}"
            yield path
            if inspect.isfunction(value) or "__init__" in getattr(value, "__dict__", ()):
                yield from (f"{path}({argument})" for argument in arguments(value))
            for base in om.ExplicitComponent, Driver:
                if inspect.isclass(value) and issubclass(value, base):
                    own = set(value().options) - set(base().options)
                    yield from (f"{path}.options[{option}]" for option in own)


def arguments(function):
    """With the place of each that may be given by position, and `=` after each optional one."""
    for place, each in enumerate(inspect.signature(function).parameters.values()):
        by_place = each.kind == each.POSITIONAL_OR_KEYWORD
        optional = each.default is not each.empty or each.kind == each.VAR_KEYWORD
        yield f"{place}: " * by_place + each.name + "=" * optional


def commands(command=None, path="towerpier"):
    command = command or typer.main.get_command(build_app())
    yield path
    for parameter in command.params:
        names = parameter.opts + parameter.secondary_opts
        yield from (f"{path} {name if name[0] == '-' else name.upper()}" for name in names)
    for name, child in getattr(command, "commands", {}).items():
        yield from commands(child, f"{path} {name}")


def file_keys():
    for name, schema in FILES.items():
        yield from (f"{name}: {key}" for key in keys(schema, ""))


def keys(section, parent):
    for name, slot in slots_of(section).items():
        key = dotted(parent, name)
        yield key
        yield from (f"{key} = {choice}" for choice in slot.choices)
        for child in (slot.item(0) or slot).sections:
            yield from keys(child, key + "".join(f"[{tag}]" for tag in tags_of(child)[:1]))


LISTS = {
    Path(__file__).with_name(f"{lister.__name__}.txt"): lister
    for lister in (python_names, commands, file_keys)
}


def promised(path):
    return set(path.read_text(encoding="utf-8").splitlines())


if __name__ == "__main__":
    for path, lister in LISTS.items():
        path.touch()
        lines = sorted(promised(path) | set(lister()))
        path.write_text("".join(f"{line}\n" for line in lines), encoding="utf-8")
