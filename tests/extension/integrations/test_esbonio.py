"""What esbonio is offered. The stand-in takes its steps at the same events and priorities."""

import json
import zlib

from sphinxtools import page

ESBONIO = """
import json

class Esbonio:
    roles = {}

    def add_role(self, name, role, providers):
        self.roles[name] = providers

    def create_role_target_provider(self, name, **arguments):
        return [name, arguments]

def setup(app):
    def store_roles(app):
        (app.outdir / "roles.json").write_text(json.dumps(app.esbonio.roles))

    def store_objects(app, error):
        objects = app.env.domains["refsection"].get_objects()
        (app.outdir / "objects.json").write_text(json.dumps([[o[2], o[0]] for o in objects]))

    app.esbonio = Esbonio()
    app.connect("builder-inited", store_roles, priority=999)
    app.connect("build-finished", store_objects)
"""
KEYS = [["key", key] for key in ("ash19", "ash20", "berg21", "cruz18")]


def test_every_cite_role_completes_keys_before_anything_is_cited(project):
    output = project.configure(ESBONIO).write(index=page("A")).build()
    assert json.loads(output.file("objects.json")) == KEYS
    roles = json.loads(output.file("roles.json"))
    for name in ("cite", "citet", "textcite", "nocite", "footcite", "cite:p", "refsection:cite"):
        assert roles[name] == [["objects", {"obj_types": ["refsection:key"], "projects": None}]]
    assert "refsection:entry" not in roles


def test_keys_of_refsections_are_offered_but_not_published(project):
    body = ".. refsection::\n\n.. bib-entry:: own\n\n   Mine."
    output = project.configure(ESBONIO).write(index=page("A", body)).build()
    assert json.loads(output.file("objects.json")) == [*KEYS, ["key", "own"]]
    inventory = (output.folder / "objects.inv").read_bytes().split(b"\n", 4)[4]
    assert b"refsection" not in zlib.decompress(inventory)
