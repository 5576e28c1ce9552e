import subprocess
from pathlib import Path
from types import SimpleNamespace

import pytest

from sphinxcontrib_refsection.styles.foreign.csl import pandoc

FILES = Path(__file__).parent / "files"


@pytest.fixture
def works():
    return (FILES / "works.bib").read_text("utf-8")


@pytest.fixture
def style_file(tmp_path):
    """The path of a copy of one of the small styles, with pairs of old and new text replaced."""

    def copy(name, *changes):
        text = (FILES / name).read_text("utf-8")
        for old, new in changes:
            assert old in text
            text = text.replace(old, new)
        (tmp_path / name).write_text(text, "utf-8")
        return str(tmp_path / name)

    return copy


@pytest.fixture
def runs(monkeypatch):
    """The files of each of pandoc's ``jobs``, and each of its ``processes``, of which two run."""
    seen = SimpleNamespace(jobs=[], processes=[])
    citeproc, start = pandoc._Worker.citeproc, subprocess.Popen

    def noting_job(worker, job):
        seen.jobs.append(job.files)
        return citeproc(worker, job)

    def noting_process(*arguments, **options):
        seen.processes.append(process := start(*arguments, **options))
        return process

    monkeypatch.setattr(pandoc, "PROCESSES", 2)
    monkeypatch.setattr(pandoc._Worker, "citeproc", noting_job)
    monkeypatch.setattr(subprocess, "Popen", noting_process)
    return seen
