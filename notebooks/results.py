"""Reads the Parquet tables of a result folder with DuckDB."""

from __future__ import annotations

import glob
import os
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import duckdb
import numpy as np
from numpy.typing import NDArray

Numbers = NDArray[np.float64]

TABLES = ("cells", "runs", "estimates", "summary")


def find_folder(study: str) -> Path:
    """A folder by its path, or by a study's name under SMCLAB_RESULTS, in full or else quick."""
    root = Path(os.environ.get("SMCLAB_RESULTS", Path(__file__).resolve().parent.parent / "results"))
    for folder in (root / study, root / f"{study}-quick", Path(study)):
        if any(folder.glob("summary/*.parquet")):
            return folder
    raise FileNotFoundError(
        f"{root} has no finished results for {study}; make them with: smclab run {study} --out {root / study}"
    )


class Results:
    """The four tables of one study."""

    def __init__(self, study: str) -> None:
        self.folder = find_folder(study)
        self.db = duckdb.connect()
        for table in TABLES:
            self.db.read_parquet(f"{glob.escape(str(self.folder))}/{table}/*.parquet").create_view(table)
        ((runs, failed),) = self.sql("select count(*), count(*) filter (status = 'failed') from runs").fetchall()
        print(f"{self.folder.name}: {runs} runs, {failed} failed")

    def sql(self, query: str, *parameters: object) -> duckdb.DuckDBPyRelation:
        """A query over cells, runs, estimates and summary, with a ? for each parameter."""
        return self.db.sql(query, params=list(parameters))

    def columns(self, query: str, *parameters: object) -> list[Numbers]:
        """The numeric columns of a query, with NaN for null."""
        answer = self.sql(query, *parameters)
        return list(np.array(answer.fetchall(), dtype=float).reshape(-1, len(answer.columns)).T)

    def cells(self, **wanted: object) -> list[Cell]:
        """The cells with the given values in the table cells, in the study's order."""
        table = self.sql("from cells")
        rows = [dict(zip(table.columns, row, strict=True)) for row in table.fetchall()]
        swept = [name for name in self.sql("from summary").columns if name in table.columns and name != "cell"]
        chosen = [row for row in rows if all(row[name] == value for name, value in wanted.items())]
        if not chosen:
            raise LookupError(f"{self.folder.name} has no cell with {wanted}")
        return [Cell(self, row, _title(row, chosen, swept)) for row in chosen]

    def distinct(self, column: str) -> list[Any]:
        """The values of a column of cells, in the study's order."""
        values = dict.fromkeys(cell.settings[column] for cell in self.cells())
        return [value for value in values if value is not None]


def _title(row: dict[str, Any], among: list[dict[str, Any]], swept: list[str]) -> str:
    """Just enough to tell a cell from the others."""
    siblings = [other for other in among if other["label"] == row["label"]]
    parts = [
        f"{name} {row[name]:g}" if isinstance(row[name], float) else f"{name} {row[name]}"
        for name in swept
        if len({other[name] for other in siblings}) > 1
    ]
    return ", ".join(parts if parts and len(siblings) == len(among) else [row["label"], *parts])


@dataclass(frozen=True)
class Cell:
    """One point of the sweep."""

    results: Results
    settings: dict[str, Any]
    title: str

    def summary(self, quantity: str, estimator: str, *expressions: str) -> list[Numbers]:
        """Columns of summary, or SQL expressions of them, by step."""
        return self._rows(
            f"select {', '.join(expressions)} from summary {_ONE_ESTIMATE} order by step", quantity, estimator
        )

    def estimates(self, quantity: str, estimator: str, *expressions: str) -> list[Numbers]:
        """Columns of estimates, by replication and step."""
        return self._rows(
            f"select {', '.join(expressions)} from estimates {_ONE_ESTIMATE} order by replication, step",
            quantity,
            estimator,
        )

    def values(self, quantity: str, estimator: str, step: float | None = None) -> Numbers:
        """The value in each replication at a step, by default the last."""
        steps, values = self.estimates(quantity, estimator, "step", "value")
        at_step: Numbers = values[steps == (steps.max() if step is None else step)]
        return at_step

    def elements(
        self, name: str, estimator: str, replication: int = 1, column: str = "value"
    ) -> dict[tuple[float, ...], float]:
        """The quantities name[i], or name[i,j], of one run at its last step, by index."""
        rows = self.results.sql(
            f"select quantity, {column} from estimates where cell = ? and replication = ?"
            " qualify step = max(step) over () and starts_with(quantity, ?) and estimator = ?",
            self.settings["cell"],
            replication,
            name + "[",
            estimator,
        ).fetchall()
        return dict(sorted((tuple(map(float, key[len(name) + 1 : -1].split(","))), value) for key, value in rows))

    def _rows(self, query: str, quantity: str, estimator: str) -> list[Numbers]:
        columns = self.results.columns(query, self.settings["cell"], quantity, estimator)
        if not columns[0].size:
            raise LookupError(f"{self.title} has no {estimator} estimate of {quantity}")
        return columns


_ONE_ESTIMATE = "where cell = ? and quantity = ? and estimator = ?"
