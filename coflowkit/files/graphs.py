"""Topology files: GML, GraphML and node-link JSON, each to a networkx multigraph."""

import re
import warnings
from collections import Counter
from collections.abc import Callable, Hashable
from typing import Any
from xml.etree.ElementTree import tostring

import networkx as nx
from defusedxml.ElementTree import fromstring

from ..model.errors import CoflowError, FileError, quote, warn
from ..model.graphs import graph_records
from ..model.values import label
from . import limits
from .instance_json import check_depth
from .part import Options, Part
from .source import Source

GML_START = re.compile(r"^[ \t]*graph\s{0,99}\[", re.MULTILINE)


def _parsed(parse: Callable[[], nx.Graph], where: str, kind: str) -> nx.Graph:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            graph = parse()
    except CoflowError:
        raise
    except Exception as error:  # networkx meets a damaged file with errors of every type
        raise FileError(f"{where} is not valid {kind}: {str(error)[:200]}.") from None
    return _named(graph, where)


def from_gml(source: Source) -> nx.Graph:
    """GML, whether or not it declares its parallel links."""
    check_depth(source.text, source.name)
    text = GML_START.sub(r"\g<0> multigraph 1 ", source.text, count=1)
    # networkx takes 1e9 for the number 1 and the key e9; it needs 1.0e9.
    text = re.sub(
        r'("[^"]*")|(?<=\s)([+-]?\d+)(?=[eE][+-]?\d)', lambda m: m[1] or m[2] + ".0", text
    )
    return _parsed(lambda: nx.parse_gml(text, label=None), source.name, "GML")


def from_graphml(source: Source) -> nx.Graph:
    """GraphML. Entity declarations are refused: they can blow a small file up without limit."""

    def parse() -> nx.Graph:
        root = fromstring(re.sub(r"^\s*<\?xml[^>]*>", "", source.text))
        level, depth = [root], 0
        while level := [child for element in level for child in element]:
            limits.at_most(depth := depth + 1, limits.DEPTH, "levels of nesting", source.name)
        for number, edge in enumerate(root.iterfind(".//{*}edge")):
            edge.set("id", str(number))  # links that share an id would replace each other
        if root.tag == "graphml":
            root.set("xmlns", "http://graphml.graphdrawing.org/xmlns")
        graph = nx.parse_graphml(tostring(root, encoding="unicode"), force_multigraph=True)
        for kind, items in (("node", graph.nodes.values()), ("edge", graph.edges.values())):
            for data in items:
                data.update(graph.graph.get(f"{kind}_default", {}) | data)
        return graph

    return _parsed(parse, source.name, "GraphML")


def is_node_link(document: object) -> bool:
    """Whether parsed JSON is a graph rather than an instance file."""
    if not isinstance(document, dict) or "format" in document or "coflows" in document:
        return False
    return "nodes" in document and ("links" in document or "edges" in document)


def from_node_link(document: dict[str, Any], where: str) -> nx.Graph:
    """networkx's node-link JSON, with ``links`` or ``edges``."""

    def key(value: Any) -> Hashable:
        return tuple(map(key, value)) if isinstance(value, list) else value

    def parse() -> nx.Graph:
        if "links" in document and "edges" in document:
            raise FileError(f"{where} has both 'links' and 'edges'; keep one.")
        graph = nx.MultiDiGraph() if document.get("directed") is True else nx.MultiGraph()
        if isinstance(about := document.get("graph"), dict):
            graph.graph["name"] = about.get("name", "")
        for index, node in enumerate(document["nodes"]):
            if (name := key(node.get("id", index))) in graph:
                raise FileError(f"{where}, node {index + 1}: the id {quote(name)} is used twice.")
            graph.add_nodes_from([(name, node)])
        for index, link in enumerate(document["links" if "links" in document else "edges"], 1):
            ends = [key(link.get(end)) for end in ("source", "target")]
            for end in ends:
                if end not in graph:
                    raise FileError(f"{where}, link {index}: {quote(end)} is not a node's id.")
            graph.edges[*ends, graph.add_edge(*ends)].update(link)
        return graph

    return _parsed(parse, where, "node-link JSON")


def _named(graph: nx.Graph, where: str) -> nx.Graph:
    """Call nodes by their labels; by their ids if they have none, and by both if they share one."""
    limits.at_most(len(graph), limits.NODES, "nodes", where)
    names = {}
    for node, data in graph.nodes.items():
        given = (data.get(key) for key in ("label", "Label", "name", "Name"))
        texts = (" ".join(label(text).split()) for text in given if text is not None)
        names[node] = next(filter(None, texts), label(node))
    uses = Counter(names.values())
    if shared := [name for name, n in uses.items() if n > 1]:
        names = {k: f"{v} ({label(k)})" if uses[v] > 1 else v for k, v in names.items()}
        warn(
            f"{where}: some nodes share a label, such as {quote(shared[0])}; their ids were added."
        )
    if len(set(names.values())) < len(names):
        raise FileError(f"{where}: some nodes cannot be told apart by label and id; rename them.")
    return nx.relabel_nodes(graph, names)


def graph_part(graph: nx.Graph, where: str, options: Options) -> Part:
    """A graph's nodes and links."""
    try:
        nodes, links = graph_records(graph, options.capacity, options.default_capacity)
    except CoflowError as error:
        raise FileError(f"{where}: {error}") from None
    name = graph.graph.get("name") or graph.graph.get("label") or ""
    return Part(where, " ".join(str(name).split()), nodes, links)
