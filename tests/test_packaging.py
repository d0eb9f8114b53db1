"""Installing: from a wheel, from a git URL, and as Binder does."""

import os
import shutil
import site
import subprocess
import sys
import tomllib
import venv
from pathlib import Path

import pytest
import yaml

import coflowkit as ck

ROOT = Path(__file__).parents[1]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]


def test_the_dependency_lists_agree():
    local, binder = (
        yaml.safe_load((ROOT / name).read_text())["dependencies"]
        for name in ("environment.yml", "binder/environment.yml")
    )
    assert local[:-1] == binder[:-1] == ["python=3.12", "pip"]
    assert binder[-1]["pip"] == PROJECT["dependencies"]
    assert local[-1]["pip"] == [*PROJECT["dependencies"], "--editable ."]
    assert os.access(ROOT / "binder/postBuild", os.X_OK)


def test_the_api_page_names_everything_public():
    page = (ROOT / "docs/api.md").read_text("utf-8")
    modules = [
        ck,
        ck.course,
        ck.course.demos,
        ck.examples,
        ck.experiments,
        ck.open_shop,
        ck.plot,
        ck.topologies,
        ck.workloads,
    ]
    assert [
        name
        for module in modules
        for name in module.__all__
        if f"`{name}" not in page and f".{name}" not in page
    ] == []


def run(*command, **options):
    done = subprocess.run(
        list(map(str, command)), capture_output=True, text=True, check=False, **options
    )
    assert done.returncode == 0, done.stderr
    return done.stdout


def install(folder, how):
    """The Python of a new environment with its own coflowkit, which borrows our dependencies."""
    copy, env = folder / "copy", folder / "env"
    ignored = shutil.ignore_patterns("__pycache__", ".ipynb_checkpoints")
    for name in ("coflowkit", "notebooks", "binder"):
        shutil.copytree(ROOT / name, copy / name, ignore=ignored)
    for name in ("pyproject.toml", "README.md", "LICENSE"):
        shutil.copy(ROOT / name, copy)
    venv.create(env)
    python = env / "bin/python"
    own = run(python, "-c", "import site; print(site.getsitepackages()[0])").strip()
    Path(own, "borrowed.pth").write_text("\n".join(site.getsitepackages()))
    (env / "share").symlink_to(Path(sys.prefix, "share"))
    (env / "etc").symlink_to(Path(sys.prefix, "etc"))
    pip = (python, "-m", "pip")
    if how == "wheel":
        run(*pip, "wheel", "--no-deps", "-w", folder, copy)
        run(*pip, "install", "--no-deps", "--ignore-installed", next(folder.glob("*.whl")))
    elif how == "git":
        git = ("git", "-C", copy, "-c", "user.name=test", "-c", "user.email=test@example.org")
        for step in (["init"], ["add", "."], ["commit", "-m", "Copy"]):
            run(*git, *step)
        run(*pip, "install", "--no-deps", "--ignore-installed", f"git+{copy.as_uri()}")
    else:
        path = f"{python.parent}{os.pathsep}{os.environ['PATH']}"
        run(
            copy / "binder/postBuild",
            cwd=copy,
            env=os.environ | {"PATH": path, "PIP_IGNORE_INSTALLED": "1"},
        )
    shutil.rmtree(copy)
    assert own in run(
        python, "-c", "from coflowkit.course import launch; print(launch.lessons())", cwd=folder
    )
    return python


@pytest.mark.skipif(os.name != "posix", reason="a shell script")
def test_binders_post_build_installs_the_package(tmp_path):
    python = install(tmp_path, "postBuild")
    assert run(python.with_name("coflowkit"), "--version").strip() == PROJECT["version"]
