from concurrent.futures import ThreadPoolExecutor

import pandas as pd
import pytest
from distributed import Client

import coflowkit as ck

pytestmark = pytest.mark.filterwarnings("ignore::coflowkit.CoflowWarning")
SMALL = {"workloads": ["bigbench", "fb"], "jobs": 6}


def same(a, b):
    pd.testing.assert_frame_equal(a.drop(columns="seconds"), b.drop(columns="seconds"))


def test_every_figure_gives_its_series_and_respects_the_bound():
    table = ck.experiments.run(**SMALL)
    assert set(table["figure"]) == set(range(6, 13))
    assert table["synthetic"].all()
    assert table["workload"].str.startswith("synthetic").all()
    assert not table.duplicated(["figure", "workload", "series", "epsilon"]).any()
    schedules = table[~table["series"].str.contains("interval LP|exact times")]
    assert (schedules["ratio"] >= 1 - 1e-9).all()
    assert (table.query("series == 'expectation, uncompacted'")["ratio"] <= 2).all()
    assert set(table.query("series == 'Jahanjou, eager'")["epsilon"]) == {0.2, 0.5436}
    assert len(ck.plot.experiment(table).axes) == 14


class Counting(ThreadPoolExecutor):
    count = 0

    def submit(self, *arguments):
        self.count += 1
        return super().submit(*arguments)


def test_an_interrupted_sweep_resumes(tmp_path):
    def interrupt(line):
        if "runs done" in line:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt), Counting(1) as pool:
        ck.experiments.run([6, 9], **SMALL, cache=tmp_path, executor=pool, progress=interrupt)
    with Counting(1) as pool:
        resumed = ck.experiments.run([6, 9], **SMALL, cache=tmp_path, executor=pool)
        assert pool.count == 3
        same(resumed, ck.experiments.run([6, 9], **SMALL, executor=pool))
        ck.experiments.run(6, **SMALL, cache=tmp_path, executor=pool, seed=1)
        assert pool.count == 3 + 4 + 2


def test_a_dask_cluster_gives_the_same_table():
    with Client(
        n_workers=2, threads_per_worker=1, dashboard_address=None, host="127.0.0.1"
    ) as client:
        table = ck.experiments.run(6, **SMALL, executor=client.get_executor())
    same(table, ck.experiments.run(6, **SMALL, executor=Counting(1)))


def test_missing_traces_say_where_to_get_them(tmp_path):
    with pytest.raises(ck.FileError, match="gaiasim"):
        ck.experiments.run(6, traces=tmp_path)
