"""`load`: tell what each source is, read it, and join the parts into one instance."""

import os
import sys
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import networkx as nx

from .catalog.placement import place
from .files import graphs, limits
from .files.headers import is_header
from .files.instance_json import instance_part, parse_json
from .files.part import Options, Part
from .files.sheets import frame_sheet, text_sheet, workbook_sheets
from .files.source import Source, read_source
from .files.tables import has_header, table_parts
from .files.traces import parse_trace, trace_format
from .model.errors import CoflowError, FileError, InstanceError, Problem, quote, warn
from .model.instance import Instance, from_records


def load(
    *sources: Any,
    capacity: str | None = None,
    default_capacity: float | None = None,
    directed: bool | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
) -> Instance:
    """An instance from one file, or from a network and a table of flows.

    A source is a file (instance JSON, CSV, TSV, xlsx, GML, GraphML, node-link JSON or a trace),
    a DataFrame, a networkx graph or an `Instance`. ``capacity`` names the column or attribute
    that holds capacities, and ``default_capacity`` serves links without one. ``directed`` says
    whether a table's rows are one-way links, ``decimal`` is ``"."`` or ``","``, and ``encoding``
    names a code page.

    >>> import pandas as pd, coflowkit as ck
    >>> links = pd.DataFrame({"From": ["a"], "To": ["b"], "Bandwidth": [2]})
    >>> flows = pd.DataFrame({"job": ["x"], "src": ["a"], "dst": ["b"], "size": [3]})
    >>> ck.load(links, flows)
    <Instance: 2 nodes, 1 link, 1 coflow, 1 flow>
    """
    if not sources:
        raise CoflowError("ck.load needs a file's name, a DataFrame or a graph.")
    options = Options(capacity, default_capacity, directed, decimal)
    read = [read_source(s, encoding) if isinstance(s, str | os.PathLike) else s for s in sources]
    if len(read) == 1 and isinstance(read[0], Source) and _is_trace(read[0]):
        return place(parse_trace(read[0]))
    return checked(joined(p for k, s in enumerate(read, 1) for p in parts_of(s, options, k)))


def checked(whole: Part) -> Instance:
    """An instance from all that was read. Faults name their file and row."""
    if whole.links is None:
        raise FileError(
            f"{whole.source} has no links. Give the network too: ck.load('links.csv', 'flows.csv')."
        )
    try:
        return from_records(whole.name, whole.nodes or [], whole.links, whole.coflows or [])
    except InstanceError as error:
        raise InstanceError(_located(problem, whole) for problem in error.problems) from None


def _located(problem: Problem, whole: Part) -> Problem:
    places = (problem.place[:length] for length in (4, 2, 1))
    origin = next((whole.origins[p] for p in places if p in whole.origins), whole.source)
    return problem._replace(message=f"{origin}: {problem.message}")


def _is_workbook(source: Source) -> bool:
    if source.data.startswith(b"\xd0\xcf\x11\xe0"):
        raise FileError(f"{source.name} is an old or locked workbook. Save it as .xlsx or CSV.")
    return source.data.startswith(b"PK\x03\x04") or source.name.lower().endswith(".xlsx")


def _is_trace(source: Source) -> bool:
    by_name = source.name.lower().endswith((".json", ".csv", ".gml", ".graphml"))
    return not by_name and not _is_workbook(source) and trace_format(source) is not None


def parts_of(source: Any, options: Options, position: int = 1) -> list[Part]:
    """What one source holds, unchecked."""
    if isinstance(source, Source):
        return _file_parts(source, options)
    if isinstance(source, Instance):
        return [_records(source, f"Instance {position}")]
    if isinstance(source, nx.Graph):
        return [graphs.graph_part(source, f"Graph {position}", options)]
    if "pandas" in sys.modules and isinstance(source, sys.modules["pandas"].DataFrame):
        return table_parts(frame_sheet(source, f"DataFrame {position}"), options)
    raise CoflowError(f"Cannot load {quote(source)}: give a file's name, a DataFrame or a graph.")


def _records(instance: Instance, where: str) -> Part:
    parts = (list(instance.nodes), list(instance.links), list(instance.coflows))
    return Part(where, instance.name, *parts)


def _file_parts(source: Source, options: Options) -> list[Part]:
    if _is_workbook(source):
        sheets = [sheet for sheet in workbook_sheets(source) if sheet.rows]
        if not sheets:
            raise FileError(f"{source.name} is empty.")
        tables = [sheet for sheet in sheets if has_header(sheet)] or sheets[:1]
        for sheet in sheets:
            if sheet not in tables:
                warn(f"{sheet.name} has no table of links, flows or nodes, and was left out.")
        return [part for sheet in tables for part in table_parts(sheet, options)]
    name, start = source.name.lower(), source.text.lstrip()[:1]
    tabular = name.endswith((".csv", ".tsv"))
    if name.endswith(".json") or (start == "{" and not tabular):
        document = parse_json(source)
        if not graphs.is_node_link(document):
            return [instance_part(document, source.name)]
        graph = graphs.from_node_link(document, source.name)
    elif name.endswith(".graphml") or (start == "<" and "<graphml" in source.text[:10_000]):
        graph = graphs.from_graphml(source)
    elif name.endswith(".gml") or (not tabular and graphs.GML_START.search(source.text[:10_000])):
        graph = graphs.from_gml(source)
    elif _is_trace(source):
        return [_records(place(parse_trace(source)), source.name)]
    else:
        return table_parts(text_sheet(source, is_header), options)
    return [graphs.graph_part(graph, source.name, options)]


def joined(parts: Iterable[Part]) -> Part:
    """One part from several. Each of nodes, links and coflows may come from one of them only."""
    whole: Part | None = None
    for part in parts:
        whole = whole or Part(part.source)
        whole.name = whole.name or part.name
        for kind, limit in (
            ("nodes", limits.NODES),
            ("links", limits.LINKS),
            ("coflows", limits.FLOWS),
        ):
            records = getattr(part, kind)
            if records and getattr(whole, kind):
                raise FileError(
                    f"Both {whole.origins[kind,]} and {part.source} hold {kind}; give only one. "
                    "To put a trace on a network of your own, use ck.workloads.place."
                )
            if records is not None and not getattr(whole, kind):
                size = sum(len(c.flows) for c in records) if kind == "coflows" else len(records)
                limits.at_most(size, limit, kind.replace("coflows", "flows"), part.source)
                whole = replace(whole, **{kind: records})
                whole.origins[kind,] = part.source
        whole.origins |= part.origins
    if whole is None:
        raise FileError("There is nothing to read.")
    return whole
