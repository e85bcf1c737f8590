"""`xlfatigue life`."""

import os
from argparse import Namespace
from dataclasses import fields
from glob import glob
from typing import TYPE_CHECKING, Any

from xlfatigue._files import check_writable
from xlfatigue.cli.curves import curve_of
from xlfatigue.cli.data_files import file_format
from xlfatigue.cli.output import (
    Status,
    note,
    print_json,
    print_table,
    printable,
    progress_bar,
    status,
)
from xlfatigue.errors import UsageError
from xlfatigue.functions.cells import INFINITY
from xlfatigue.readers.history import open_recording
from xlfatigue.tasks.loads.assessment import Assessment
from xlfatigue.tasks.loads.campaign import CampaignLife, ChannelLife, Part, campaign_life
from xlfatigue.tasks.loads.cycle_list import check_cycle_list
from xlfatigue.tasks.loads.life import Life
from xlfatigue.tasks.loads.workers import all_cores

if TYPE_CHECKING:
    from xlfatigue.workbook.book import Workbook

_UNITS = {"duration": "s", "life_hours": "h"}


def run(options: Namespace) -> Status:
    options.files = [path for each in options.files for path in _matching(each)]
    if options.list:
        return _list(options)
    if not 0 < options.allowed_damage < INFINITY:
        raise UsageError(
            f"--allowed-damage is {options.allowed_damage:g}; it must be greater than 0"
        )
    if options.parameter is not None and not options.model:
        raise UsageError("--parameter belongs to a mean-stress model; give --model too")
    if options.output:
        check_writable(options.output, options.force)
    if options.cycles_to:
        check_cycle_list(options.cycles_to, options.force)
    campaign = _counted_and_saved(options)
    if options.json:
        print_json(_as_json(campaign))
    else:
        for channel in campaign.channels:
            _print(channel)
        for path in filter(None, (options.output, options.cycles_to)):
            print(f"Wrote {path}")
    for remark in campaign.notes:
        note(f"warning: {remark}")
    for channel in campaign.channels if options.check else ():
        if channel._whole_damage > options.allowed_damage:
            gated = ", with that of the gated cycles," * (channel._whole_damage > channel.damage)
            note(
                f"FAIL: the damage of {channel.column}{gated} is {channel._whole_damage:.6g}, "
                f"and {options.allowed_damage:g} is allowed"
            )
    return status(False, fails_check=options.check and not campaign.passes(options.allowed_damage))


def _matching(pattern: str) -> list[str]:
    """Windows' shells leave a * to the program."""
    return [pattern] if os.path.exists(pattern) else sorted(glob(pattern)) or [pattern]


def _counted_and_saved(options: Namespace) -> CampaignLife:
    given = {each.name: vars(options).get(each.name) for each in fields(Assessment)}
    given |= {"curve": curve_of(options), "file_format": file_format(options)}
    is_charted = options.output and len(options.files) == 1 and len(options.column) < 2
    passes = 1 + bool(is_charted) + bool(options.cycles_to)
    with progress_bar("Counting") as show:
        campaign = campaign_life(
            options.files,
            given.pop("curve"),
            columns=options.column,
            schedule=options.schedule,
            workers=all_cores(),
            progress=lambda share: show(share / passes),
            **{name: value for name, value in given.items() if value is not None},
        )
        if options.output:
            book = campaign.workbook(
                options.allowed_damage, lambda share: show((1 + share) / passes)
            )
            _save(book, options.output, options.force)
        if options.cycles_to:
            campaign.save_cycles(
                options.cycles_to,
                overwrite=options.force,
                progress=lambda share: show((passes - 1 + share) / passes),
            )
    return campaign


def _save(book: "Workbook", path: str, overwrite: bool) -> None:
    if not path.lower().endswith(".pdf"):
        book.save(path, overwrite=overwrite)
        return
    from xlfatigue.report.write import write_report

    for warning in write_report(book, path, overwrite=overwrite).warnings:
        note(f"warning: {warning}")


def _list(options: Namespace) -> Status:
    if not options.files:
        raise UsageError("--list needs a file")
    found = [
        {"file": path, "column": number, "name": heading.name, "unit": heading.unit}
        for path in options.files
        for number, heading in enumerate(open_recording(path, file_format(options)).headings, 1)
    ]
    if options.json:
        print_json({"channels": found})
    else:
        rows = [list(found[0]), *([str(value) for value in each.values()] for each in found)]
        print_table([row[len(options.files) == 1 :] for row in rows])
    return Status.DONE


def _results(life: Life) -> dict[str, float]:
    return {name: min(value, INFINITY) for name, value in life.results.items()}


def _as_json(campaign: CampaignLife) -> dict[str, Any]:
    def file(part: Part) -> dict[str, Any]:
        note(f"{part.file}: {part.life.account}")
        damage = {"damage": part.damage} if "damage" in part.life.results else {}
        own = {"file": part.file, "column": part.life.column, "repeats": part.repeats}
        return own | damage | {"share": part.share, "one_pass": _results(part.life)}

    channels = campaign.channels
    return {
        "results": {} if channels[1:] else _results(channels[0]),
        "errors": [],
        "channels": [
            {"column": c.column, "unit": c.unit, "results": _results(c)} for c in channels
        ],
        "files": [file(part) for channel in channels for part in channel.parts],
    }


def _print(channel: ChannelLife) -> None:
    parts = channel.parts
    for part in parts:
        print(printable(f"Counted {part.life.column} of {part.file}. {part.life.account}"))
    if len(parts) > 1 or parts[0].repeats != 1:
        has_damage = "damage" in channel.results
        rows = [["file", "repeats", "cycles", *["damage"] * has_damage, "share"]]
        for part in parts:
            figures = [part.repeats, part.repeats * part.life.cycles, *[part.damage] * has_damage]
            rows.append([part.file, *(f"{each:.6g}" for each in figures), f"{part.share:.1%}"])
        print()
        print_table(rows, right=range(1, 5))
    print()
    print_table([_row(channel, *pair) for pair in channel.results.items()], right=[1])
    print()


def _row(life: Life, name: str, value: float) -> list[str]:
    digits = ".12g" if name.endswith(("samples", "cycles")) else ".6g"
    unit = life.unit if name.endswith("range") else _UNITS.get(name, "")
    return [name, "∞" if value >= INFINITY else format(value, digits), unit]
