"""Run one workbook for each row of a table of inputs."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from pathlib import Path

from xlfatigue._files import PathLike, write_whole
from xlfatigue._words import listing, quoted, suggestion
from xlfatigue.errors import FileError, UsageError
from xlfatigue.formula.address import Cell
from xlfatigue.functions.cells import Scalar, general, is_blank
from xlfatigue.readers.dialect import Dialect
from xlfatigue.readers.headings import Heading
from xlfatigue.readers.options import FileFormat
from xlfatigue.readers.records import Records, Use
from xlfatigue.readers.rows import Row
from xlfatigue.readers.text_source import TextSource
from xlfatigue.review.verdicts import Judge, gravest_first
from xlfatigue.workbook.book import Workbook, model_of
from xlfatigue.workbook.conversion import Converter
from xlfatigue.workbook.input_units import unit_of
from xlfatigue.workbook.inputs import as_typed, cell_value, takes_text
from xlfatigue.workbook.model import Model
from xlfatigue.xlsx import conventions
from xlfatigue.xlsx.conventions import gravity

RESULT_TYPES = (".xlsx", ".csv")


@dataclass(frozen=True)
class Case:
    row: int
    """Its place in the file."""
    given: list[Scalar]
    """The file's own cells."""
    results: dict[str, Scalar]
    cause: str = ""
    """What is wrong with it, if anything."""

    @property
    def verdict(self) -> Scalar:
        return self.results.get(conventions.VERDICT)


@dataclass(frozen=True)
class CaseResults:
    headings: list[str]
    """Of the file's own columns."""
    inputs: list[str]
    """The headings that set an input."""
    carried: list[str]
    """The other headings, whose values are only passed on."""
    result_names: list[str]
    cases: list[Case] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    dialect: Dialect = field(default_factory=Dialect)
    """Of the file of cases, in which a .csv of results answers."""
    account: str = ""
    """Which lines, columns and units were taken, and what was left out."""

    @property
    def rows(self) -> list[list[Scalar]]:
        """The whole table, under a row of headings."""
        added = [*self.result_names, "cause"]
        # A file of earlier results can be run again.
        own = [f"{text} (given)" if text in added else text for text in self.headings]
        body = ([*c.given, *map(c.results.get, self.result_names), c.cause] for c in self.cases)
        return [[*own, *added], *body]

    def save(self, path: PathLike, *, overwrite: bool = False) -> None:
        """Write an .xlsx or a .csv."""
        check_result_path(path)
        if Path(path).suffix.lower() == ".xlsx":
            from xlfatigue.sheets.listing import listing_package

            data = listing_package("Cases", self.rows).pack()
        else:
            data = self.dialect.csv(self.rows)
        write_whole(path, data, overwrite)


def check_result_path(path: PathLike) -> None:
    if Path(path).suffix.lower() not in RESULT_TYPES:
        raise UsageError(f"{path} must end in {listing(RESULT_TYPES)}")


def run_cases(
    book: Workbook,
    path: PathLike,
    file_format: FileFormat | None = None,
    progress: Callable[[float], None] = lambda _: None,
) -> CaseResults:
    """Calculate the book once for each row of a CSV, text or xlsx file whose headings name inputs.

    A blank cell is a blank input. A bad row gets its cause and the others still run. The book
    itself is left as it was. `progress` is told the share that is done.
    """
    model = model_of(book)
    table = Records(path, file_format, lambda heading: _named_by(model, heading) is not None)
    inputs = _input_cells(model, table)
    uses = {
        column: Use(table.heading(column).name, unit_of(model, cell, model.labels.of(cell).unit))
        for column, cell in inputs.items()
    }
    converters = {
        column: found
        for column, use in uses.items()
        if (found := table.converter(column, use.unit, use.name))
    }
    outputs = _output_cells(model)
    headings = [table.column_name(column) for column in range(table.width)]
    carried = [text for column, text in enumerate(headings) if column not in inputs]
    rows = list(table.rows())
    if not rows:
        raise FileError(f"{table.label} has no rows of data")
    run = CaseResults(
        headings,
        [headings[column] for column in inputs],
        carried,
        list(outputs),
        dialect=Dialect.of(table),
        account=table.account([row.number for row in rows], uses),
    )
    run.notes.extend(_notes(model, table, carried))
    run.notes.extend(f"{headings[column]} is {how}" for column, how in converters.items())
    run.notes.extend(table.left_out)
    for column in inputs:
        _refuse_ambiguity(table, rows, column)
    trial, judge = model.trial(outputs.values()), Judge(model)
    run.notes.extend(line for each in judge.verdicts(model) for line in each.altered)
    for done, row in enumerate(rows, 1):
        case = _run(trial, table, row, inputs, converters, outputs)
        run.cases.append(_judged(case, judge, trial))
        progress(done / len(rows))
    return run


def _named_by(model: Model, heading: Heading) -> Cell | None:
    names = [heading.name, *(name for name in model.named if heading.is_called(name))]
    areas = (model.find(name) for name in names if name)
    return next((area.corner for area in areas if area and area.size == 1), None)


def _input_cells(model: Model, table: Records) -> dict[int, Cell]:
    cells: dict[int, Cell] = {}
    for column, heading in enumerate(table.headings):
        cell = _named_by(model, heading)
        if cell and model.is_input(cell):
            if cell in cells.values():
                raise FileError(f"{table.label} sets {heading.name} twice; remove one column")
            cells[column] = cell
    if not cells:
        near = "".join(
            suggestion(heading.name, _input_names(model)) for heading in table.headings[:1]
        )
        known = listing(_input_names(model) or ["Sheet!A1"])
        raise FileError(f"no heading in {table.label} names an input{near or f'; use {known}'}")
    return cells


def _input_names(model: Model) -> list[str]:
    named = model.named.items()
    return [name for name, a in named if a.size == 1 and model.is_input(a.corner)]


def _output_cells(model: Model) -> dict[str, Cell]:
    """The verdict and the governing number come first, and the long texts last."""
    named = model.named.items()
    cells = {n: a.corner for n, a in named if a.size == 1 and not model.is_input(a.corner)}
    if not cells:
        label = model.package.label
        raise UsageError(f"{label} has no named result; give the result cells defined names")
    governing = model.structure.properties.get(conventions.GOVERNING_PROPERTY)
    rank = {conventions.VERDICT: -2, governing: -1, conventions.REASON: 1, conventions.REMARKS: 2}
    return {name: cells[name] for name in sorted(cells, key=lambda name: rank.get(name, 0))}


def _notes(model: Model, table: Records, carried: list[str]) -> list[str]:
    notes = []
    for text in carried:
        name = Heading.parse(text).name
        near = "; it names a result" if model.find(name) else suggestion(name, _input_names(model))
        notes.append(f"column {quoted(text)} sets no input and is only carried along{near}")
    if isinstance(table.source, TextSource) and len(table.source.encodings) > 1:
        used, other = table.source.encodings
        notes.append(
            f"{table.label} was read as {used}; if accents are wrong, use --encoding {other}"
        )
    return notes


def _refuse_ambiguity(table: Records, rows: list[Row], column: int) -> None:
    """An undecided decimal mark is a fault of the file, not of one case."""
    if table.decimal is None:
        for row in rows:
            table.number(row, column)


def _run(
    model: Model,
    table: Records,
    row: Row,
    inputs: dict[int, Cell],
    converters: dict[int, Converter],
    outputs: dict[str, Cell],
) -> Case:
    given = [table.carried(row, column) for column in range(table.width)]
    unusable: dict[str, Scalar] = {
        name: conventions.CHECK_INPUTS for name in outputs if name == conventions.VERDICT
    }
    try:
        table.check_width(row)
        for column, cell in inputs.items():
            given[column] = _input_value(model, table, row, column, cell)
    except (FileError, UsageError) as error:
        return Case(row.number, given, unusable, str(error))
    values = {column: convert(given[column]) for column, convert in converters.items()}
    model.set({cell: values.get(column, given[column]) for column, cell in inputs.items()})
    results = {name: model.value(cell) for name, cell in outputs.items()}
    problems = model.problems()
    cause = "; ".join(dict.fromkeys(problem.cause for problem in problems))
    if results.get(conventions.VERDICT) == conventions.CHECK_INPUTS:
        reason = general(results.get(conventions.REASON))
        cause = reason if reason in cause else f"{reason} {cause}".strip()
    elif problems:
        results |= unusable
    return Case(row.number, given, results, cause)


def _judged(case: Case, judge: Judge, model: Model) -> Case:
    """With the verdict that governs, which may be another sheet's or the current template's."""
    verdicts = judge.verdicts(model) if case.verdict != conventions.CHECK_INPUTS else []
    worst = next(iter(gravest_first(verdicts)), None)
    if not worst or gravity(worst.verdict) <= gravity(case.verdict):
        return case
    reason = f"Sheet {worst.sheet}: {worst.reason}" if verdicts[1:] else worst.reason
    words = {conventions.VERDICT: worst.verdict, conventions.REASON: reason}
    cause = reason if worst.verdict == conventions.CHECK_INPUTS else case.cause
    return replace(case, results=case.results | words, cause=cause)


def _input_value(model: Model, table: Records, row: Row, column: int, cell: Cell) -> Scalar:
    value = row.cell(column)
    if not isinstance(value, str) or is_blank(value):
        return None if is_blank(value) else value
    number = None if takes_text(model, cell) else table.number(row, column)
    text = cell_value(model, cell, value.strip(), table.column_name(column))
    return as_typed(model, cell, general(text)) if number is None else number
