"""sphinx-refsection. Every ``add`` asks a server of the test's own, on the loopback address."""

import os
import subprocess
import sys
import threading
from http.server import BaseHTTPRequestHandler
from pathlib import Path
from socketserver import ThreadingTCPServer
from urllib.parse import unquote

import pytest

from sphinxcontrib_refsection.bibtex.source import read_file
from sphinxcontrib_refsection.command import main
from sphinxcontrib_refsection.library import Library

CROSSREF = (
    " @article{Dvořák_2019, title={Salt &amp; <i>Zostera</i> at 10% of<mml:math><mml:msub>"
    "<mml:mi>CO</mml:mi><mml:mn>2</mml:mn></mml:msub></mml:math>}, volume={3}, ISSN={1234-5678},"
    " url={http://dx.doi.org/10.1000/Kelp}, DOI={10.1000/Kelp}, journal={Seas & Shores},"
    " author={Dvořák, Jiří and Müller, Zoé}, year={2019}, month=June, pages={3–9} }"
)
DATACITE = """@misc{https://doi.org/10.48550/arxiv.2101.00019,
  doi = {10.48550/ARXIV.2101.00019}, url = {https://arxiv.org/abs/2101.00019},
  author = {Holm, Greta}, keywords = {Physics}, title = {Rafts}, publisher = {arXiv},
  year = {2021}, copyright = {Some licence}
}"""
DATACITE_ARTICLE = """@article{https://doi.org/10.1000/eel,
  doi = {10.1000/EEL},
  url = {https://example.org/eel},
  author = {Berg,  Olga},
  language = {de},
  title = {Aale},
  journal = {Watt},
  volume = {3},
  issue = {4},
  pages = {12-},
  year = {2024}
}
"""
REPLIES = {
    "10.1000/eel": (200, DATACITE_ARTICLE),
    "10.1000/autumn": (200, CROSSREF.replace("June", "Sept")),
    "10.1000/bare": (204, ""),
    "10.1000/other": (406, ""),
    "10.1000/landing": (303, "/10.1000/page"),
    "10.1000/words": (200, "Resource not found."),
    "10.1000/kelp": (200, CROSSREF),
    "10.1000/twin": (200, CROSSREF.replace("Kelp", "twin")),
    "10.48550/arxiv.2101.00019": (200, DATACITE),
    "10.48550/arxiv.math/0309136": (200, DATACITE),
    "10.1000/busy": (429, ""),
    "10.1000/down": (503, ""),
    "10.1000/page": (200, "<!doctype html><title>A page</title>"),
    "10.1000/two": (200, "@misc{a, title={A}}\n@preamble{{\\def\\a{b}}}"),
    "10.1000/open": (200, "@misc{a, title={A"),
    "10.1000/huge": (200, "@misc{a, title={" + "a" * 2**21 + "}}"),
    "10.1000/lines": (200, "@misc{a, title={Rich CO\n    <sub>2</sub>\n    -mud}}"),
    "10.1000/gone": (308, "/10.1000/kelp"),
    "10.1000/łódź": (200, "@misc{a, title={Łódź}, url={https://example.org/Łódź}}"),
    "10.1000/odd": (200, r"@misc{a, title={Silt <math><apply/></math>}, note={$$\nosuch x$$}}"),
    "10.1000/moved": (302, "/10.1000/kelp"),
}


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        doi = unquote(self.path[1:]).lower()
        if doi == "10.1000/slow":
            self.server.finished.wait()
            return
        status, body = REPLIES.get(doi, (404, ""))
        self.send_response(status if self.headers["Accept"] == "application/x-bibtex" else 406)
        if 300 <= status < 400:
            self.send_header("Location", body)
        self.send_header("Retry-After", "30")
        self.end_headers()
        self.wfile.write(body.encode())

    def log_message(self, *arguments):
        pass


@pytest.fixture(scope="module")
def resolver():
    # An HTTPServer would look up its own name, which can take long on macOS.
    with ThreadingTCPServer(("127.0.0.1", 0), Handler) as server:
        server.finished = threading.Event()
        server.handle_error = lambda *arguments: None  # A client may hang up on a long reply.
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_address[1]}"
        server.finished.set()
        server.shutdown()


@pytest.fixture
def bib(tmp_path):
    return tmp_path / "refs.bib"


@pytest.fixture
def add(resolver, bib, capsys, monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")

    def run(*arguments):
        status = main(["add", "--resolver", resolver, "--to", str(bib), *arguments])
        output = capsys.readouterr()
        return status, output.out.split(), output.err

    return run


def find(bib, key):
    return Library([read_file(bib, "")]).find(key)


def test_entry_is_tidied_and_gets_a_readable_key(add, bib):
    assert add("https://doi.org/10.1000/kelp") == (0, ["dvorak2019"], "")
    text = bib.read_text("utf-8")
    for line in ("  month = jun,", "  pages = {3--9},", r"  journal = {Seas \& Shores},"):
        assert line in text.splitlines()
    assert "url" not in text
    work = find(bib, "dvorak2019")
    assert (work.doi, work.plain("title")) == ("10.1000/Kelp", "Salt & Zostera at 10% of CO₂")
    assert main(["check", str(bib)]) == 0


def test_crossrefs_month_is_no_macro_of_bibtex(add, bib):
    assert add("10.1000/autumn")[0] == 0
    assert "  month = sep," in bib.read_text("utf-8").splitlines()


def test_datacites_fields_become_those_of_bibtex(add, bib):
    assert add("10.1000/eel") == (0, ["berg2024"], "")
    fields = find(bib, "berg2024").fields_as_typed()
    assert (fields["number"], fields["pages"]) == ("4", "12")
    assert not {"issue", "language"} & set(fields)


def test_known_doi_is_skipped_and_a_taken_key_is_avoided(add, bib):
    bib.write_text("@misc{Dvorak2019, doi = {10.1000/KELP}}")
    status, keys, message = add("10.1000/kelp", "10.1000/twin", "10.1000/TWIN", "10.1000/moved")
    assert (status, keys) == (0, ["Dvorak2019", "dvorak2019b", "dvorak2019c"])
    assert "already" in message
    assert bib.read_text("utf-8").count("@") == 3


@pytest.mark.parametrize(
    ("typed", "number"),
    [
        ("2101.00019", "2101.00019"),
        ("arXiv:2101.00019v2", "2101.00019"),
        ("https://arxiv.org/abs/math.GT/0309136v1", "math/0309136"),
    ],
)
def test_arxiv_numbers(add, bib, typed, number):
    assert add(typed)[:2] == add(typed)[:2] == (0, ["holm2021"])
    assert find(bib, "holm2021").plain("eprint") == number
    assert "licence" not in bib.read_text("utf-8")


@pytest.mark.parametrize("codec", ["utf-8", "utf-8-sig", "cp1252", "utf-16", "utf-16-be"])
@pytest.mark.parametrize("end", ["\n", "\r\n"])
def test_file_keeps_its_bytes_its_encoding_and_its_line_ends(add, bib, codec, end):
    before = f"@book{{old,{end}  author = {{Zoé Lefèvre}}{end}}}".encode(codec)
    bib.write_bytes(before)
    assert add("10.1000/kelp")[0] == 0
    after = bib.read_bytes()
    assert after.startswith(before)
    text = after.decode(codec)
    assert "Müller" in text
    assert text.count("\n") == text.count(end)
    assert str(find(bib, "dvorak2019").names("author")[0]) == "Jiří Dvořák"


@pytest.mark.parametrize(
    ("doi", "cause"),
    [
        ("10.1000/none", "is not known (HTTP 404)"),
        ("10.1000/busy", "try again in 30 seconds"),
        ("10.1000/down", "HTTP 503"),
        ("10.1000/bare", "has no BibTeX for 10.1000/bare"),
        ("10.1000/other", "has no BibTeX for 10.1000/other"),
        ("10.1000/landing", "has no BibTeX for 10.1000/landing"),
        ("10.1000/words", "not one BibTeX entry"),
        ("10.1000/two", "not one BibTeX entry"),
        ("10.1000/open", "not one BibTeX entry"),
        ("10.1000/huge", "larger than 1 MB"),
        ("kelp", "is no DOI"),
    ],
)
def test_failure_leaves_the_file_as_it_was(add, bib, doi, cause):
    bib.write_text("@misc{a}\n")
    status, keys, message = add("10.1000/kelp", doi)
    assert (status, keys, bib.read_text()) == (1, [], "@misc{a}\n")
    assert cause in message


def test_time_out(add):
    assert "timed out after 0.2 seconds" in add("--timeout", "0.2", "10.1000/slow")[2]


def test_interruption_leaves_the_file_as_it_was(add, bib, monkeypatch):
    def interrupt(descriptor):
        raise KeyboardInterrupt

    bib.write_text("@misc{a}\n")
    monkeypatch.setattr(os, "fsync", interrupt)
    assert add("10.1000/kelp")[0] == 130
    assert (list(bib.parent.iterdir()), bib.read_text()) == ([bib], "@misc{a}\n")


@pytest.mark.parametrize(
    ("text", "cause"), [("@misc{a, title = {A},\n", "not closed"), ("TY  - JOUR\nER  -\n", "RIS")]
)
def test_file_that_cannot_take_an_entry(add, bib, text, cause):
    bib.write_text(text)
    assert cause in add("10.1000/kelp")[2]
    assert bib.read_text() == text


def test_link_and_permissions_stay(add, bib):
    real = bib.with_name("real.bib")
    real.write_text("")
    real.chmod(0o640)
    mode = real.stat().st_mode
    try:
        bib.symlink_to(real)
    except OSError:
        pytest.skip("this user may not make links")
    add("10.1000/kelp")
    assert (bib.is_symlink(), real.stat().st_mode) == (True, mode)
    assert "dvorak2019" in real.read_text("utf-8")


def test_file_is_the_same_file_afterwards_and_so_keeps_its_owner(add, bib):
    bib.write_text("@misc{a}\n")
    os.link(bib, other := bib.with_name("other.bib"))
    assert add("10.1000/kelp")[0] == 0
    assert bib.samefile(other)


def test_full_disk_leaves_no_new_file(add, bib, monkeypatch):
    def fail(descriptor):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", fail)
    assert "No space left" in add("10.1000/kelp")[2]
    assert not bib.exists()


def test_tag_on_a_line_of_its_own_gets_no_spaces(add, bib):
    assert add("10.1000/lines") == (0, ["rich"], "")
    assert find(bib, "rich").plain("title") == "Rich CO2-mud"


def test_permanent_redirect(add):
    assert add("10.1000/gone") == (0, ["dvorak2019"], "")


def test_addresses_get_no_latex_accents(add, bib):
    bib.write_text("@book{old, title={Café Müller}}", "cp1252")
    assert add("10.1000/łódź") == (0, ["lodz"], "")
    work = find(bib, "lodz")
    assert (work.plain("title"), unquote(work.url)) == ("Łódź", "https://example.org/Łódź")
    assert work.doi == "10.1000/łódź"


def test_what_cannot_be_converted_is_added_with_a_warning(add, bib):
    status, keys, message = add("10.1000/odd")
    assert (status, keys) == (0, ["silt"])
    assert "<math><apply/></math>" in bib.read_text()
    mathml, tex = message.splitlines()
    assert "the title of entry 'silt' has MathML" in mathml
    assert "nosuch" in tex


@pytest.mark.parametrize("encoding", ["latin-11", "hex", "rot13", "undefined", "idna"])
def test_wrong_encoding_is_one_line(add, bib, encoding):
    status, _, message = add("--encoding", encoding, "10.1000/kelp")
    assert (status, message.count("\n"), bib.exists()) == (1, 1, False)


@pytest.mark.parametrize("name", ["a" * 300 + ".bib", "none/refs.bib", "."])
def test_wrong_path_is_one_line(add, tmp_path, name):
    status, _, message = add("--to", str(tmp_path / name), "10.1000/kelp")
    assert (status, message.count("\n")) == (1, 1)


FAULTY = r"""@book{a, title = {A \nosuch}, abstract = {\private}, doi = {10.1000/a}}
@book{b, author = {Ida Ash; Li Berg},
  doi = {10.1000/A}}
@book{c, title = {C \own}}
@book{c, title = {C \own}}
@inbook{d, crossref = {a}, title = {D}, note = {See \cite{none}}}
"""


def test_check_reports_each_fault_with_no_project_and_no_sphinx(bib):
    bib.write_text(FAULTY)
    command = [sys.executable, "-X", "importtime", "-m", "sphinxcontrib_refsection", "check"]
    command += ["--macro", "own", "refs.bib", "absent.bib"]
    result = subprocess.run(command, cwd=bib.parent, capture_output=True, text=True, check=False)
    expected = [
        ("refs.bib:1: ", "nosuch"),
        ("refs.bib:1: ", "nosuch"),
        ("refs.bib:2: ", "between names"),
        ("refs.bib:3: ", "same DOI as 'a'"),
        ("refs.bib:5: ", "'c' is already used"),
        ("refs.bib:6: ", "'none'"),
        ("absent.bib:1: ", "cannot read"),
    ]
    assert result.returncode == 1
    for line, (place, cause) in zip(result.stdout.splitlines(), expected, strict=True):
        assert line.startswith(place)
        assert cause in line
    assert " sphinx\n" not in result.stderr


def test_check_expands_a_pattern_that_the_shell_has_left(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    for name in ("b.bib", "a.bib", "[a].bib"):
        Path(name).write_text("@misc{k}")
    assert main(["check", "[a].bib", "?.bib", "none*.bib"]) == 1
    lines = capsys.readouterr().out.splitlines()
    assert [line.partition(":")[0] for line in lines] == ["a.bib", "b.bib", "none*.bib"]
    assert "already used at [a].bib:1" in lines[0]


def test_check_prints_to_a_console_that_lacks_a_letter(bib):
    bib.write_text("@misc{řeka}\n@misc{řeka}", "utf-8")
    command = [sys.executable, "-m", "sphinxcontrib_refsection", "check", bib]
    environment = {**os.environ, "PYTHONIOENCODING": "cp1252"}
    result = subprocess.run(command, env=environment, capture_output=True, check=False)
    assert (rb"'\u0159eka' is already used" in result.stdout, result.stderr) == (True, b"")
