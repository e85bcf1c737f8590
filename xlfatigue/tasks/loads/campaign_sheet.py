"""The design sheet of a counted campaign."""

from itertools import accumulate
from pathlib import Path

from xlfatigue._words import counted
from xlfatigue.sheets import Axis, Column, DesignSheet, Series, Template, common
from xlfatigue.sheets.template import new_workbook
from xlfatigue.tasks.loads import record
from xlfatigue.tasks.loads.campaign import CampaignLife, ChannelLife
from xlfatigue.tasks.loads.record import COUNT, fixed, recorded
from xlfatigue.workbook.book import Workbook

_DAMAGE = "0.00E+00"
_MOST_POINTS = 200


def campaign_workbook(campaign: CampaignLife, allowed: float) -> Workbook:
    channels = campaign.channels
    worst = max(channels, key=lambda channel: channel.damage)

    def build(sheet: DesignSheet) -> None:
        record.begin(sheet, worst._how, worst._how.scale, allowed)
        _charts(sheet, worst)
        record.begin_results(sheet, "the cycles of every file, times its repeats")
        sheet.result(
            "channel", "Channel with the most damage", "", "", fixed(worst.column), "General"
        )
        sheet.result(
            "max_range", "Its largest range", "Δσmax", "MPa", fixed(worst.max_range), "0.0"
        )
        sheet.result("cycles", "Its cycles", "Σn", "", fixed(worst.cycles), COUNT)
        common.damage_and_repeats(sheet, "MAX(channels_damage)", "campaign")
        record.over_time(sheet, worst)
        record.remarks(sheet, worst._how, campaign.notes)
        _channels(sheet, channels)
        _files(sheet, channels)
        record.verdict(
            sheet, channels, [f"{c.column}: {failure}" for c in channels for failure in c.failures]
        )

    summary = f"{counted(len(worst.parts), 'file')} and {counted(len(channels), 'channel')}."
    return new_workbook(Template("life", "Life under a campaign", summary, build, format_version=2))


def _channels(sheet: DesignSheet, channels: list[ChannelLife]) -> None:
    columns = [
        recorded("name", "Channel", "", (each.column for each in channels)),
        recorded("range", "Largest range", "MPa", (each.max_range for each in channels), "0.0"),
        recorded("cycles", "Cycles", "", (each.cycles for each in channels), COUNT),
        Column(
            "damage",
            "Damage",
            "",
            "",
            "SUMIF(files_channel, [@row], files_damage)",
            _DAMAGE,
            always=True,
        ),
    ]
    if channels[0]._how.del_slope:
        ranges = (each.equivalent_range or 0 for each in channels)
        columns.append(recorded("equivalent", "Equivalent range", "MPa", ranges, "0.00"))
    numbers = recorded("number", "No.", "", range(1, len(channels) + 1), "0")
    sheet.table("channels", "Channels", [columns[0], numbers, *columns[1:]], len(channels))


def _files(sheet: DesignSheet, channels: list[ChannelLife]) -> None:
    rows = [(number, part) for number, each in enumerate(channels, 1) for part in each.parts]
    parts = [part for _, part in rows]
    names = [Path(part.file).name for part in parts]
    if len(set(names)) < len({part.file for part in parts}):
        names = ["/".join(Path(part.file).parts[-2:]) for part in parts]
    columns = [
        recorded("name", "File", "", names),
        recorded("channel", "Channel", "", (number for number, _ in rows), "0"),
        recorded("repeats", "Repeats", "", (part.repeats for part in parts), "#,##0.0##"),
        recorded("pass", "One pass", "", (part.life.damage for part in parts), _DAMAGE),
        Column("damage", "Damage", "", "", "[@repeats]*[@pass]", _DAMAGE, always=True),
        recorded("share", "Share", "", (part.share for part in parts), "0.0%"),
    ]
    sheet.table("files", "Each file's share of its channel's damage", columns, len(rows))


def _charts(sheet: DesignSheet, channel: ChannelLife) -> None:
    parts = channel.parts
    numbers = range(len(parts) + 1)
    hours = accumulate((p.repeats * (p.life.duration or 0) / 3600 for p in parts), initial=0.0)
    sums = accumulate((part.damage for part in parts), initial=0.0)
    points = [
        (f"{x:.7G}", f"{y:.7G}")
        for x, y in zip(hours if channel.duration else numbers, sums, strict=True)
    ]
    course = Series(
        "Damage", [*points[: -1 : len(points) // _MOST_POINTS + 1], points[-1]], colour="red"
    )
    along = Axis("Time [h]" if channel.duration else "Files", least=0)
    damage = Axis("Damage so far", least=0, digits="0.0E+00")
    sheet.chart("Damage over time, file by file", along, damage, [course], rows=18)
