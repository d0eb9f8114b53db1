"""What reaches standard output and standard error."""

import inspect
import io
import sys

import networkx as nx
import pytest

import coflowkit as ck
from coflowkit.model import limits

FIGURE2 = ck.examples.figure2()


class Terminal(io.StringIO):
    def isatty(self):
        return True


@pytest.mark.parametrize("kind", [Terminal, io.StringIO])
def test_progress_is_shown_on_a_terminal_and_kept_out_of_a_file(kind, monkeypatch):
    monkeypatch.setattr(limits, "QUIET_SECONDS", 0)
    monkeypatch.setattr(sys, "stderr", stream := kind())
    ck.solve_lp(FIGURE2)
    assert ("the LP in CVXPY" in stream.getvalue()) == (kind is Terminal)
    assert "\n" not in stream.getvalue()


def test_a_warning_points_at_the_users_line():
    graph = nx.Graph([("a", "a"), ("a", "b")])
    with pytest.warns(ck.CoflowWarning) as caught:
        _, line = ck.load(graph, default_capacity=1), inspect.currentframe().f_lineno
    assert [(w.filename, w.lineno) for w in caught] == [(__file__, line)]


def results(instance):
    lp = ck.solve_lp(instance, epsilon=0.5)
    return [instance, lp, ck.stretch(lp, 0.5), ck.cost_curve(lp)]


def test_results_can_be_written_to_any_file():
    shown = [*results(FIGURE2), ck.compare(FIGURE2, algorithms=["stretch"])]
    assert all(f"{result} {result!r}".isascii() for result in shown)


@pytest.mark.parametrize("encoding", ["cp1252", "ascii", "utf-8"])
def test_names_errors_and_verdicts_print_on_any_standard_output(encoding, monkeypatch):
    monkeypatch.setattr(sys, "stdout", stream := io.TextIOWrapper(io.BytesIO(), encoding))
    instance = FIGURE2.with_coflows([ck.Coflow("東", FIGURE2.coflows[3].flows)], name="東")
    with pytest.raises(ck.ScheduleError) as error:
        ck.Schedule(instance, "free_path", []).check()
    print(*results(instance), error.value, ck.course.check("certificate", 25), flush=True)
    text = stream.buffer.getvalue().decode(encoding)
    wanted = ("東", "s→t") if encoding == "utf-8" else ("\\u6771", "s->t")
    assert all(part in text for part in (*wanted, "at lambda = 0.5", "Right."))
