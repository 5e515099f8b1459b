"""Checks that the DSL serves rust-analyzer. `.ci/rust-analyzer` runs it.

Its arguments are the server, the sysroot, the standard library's source, and the built macros.
"""

import re
import sys
import unittest
from pathlib import Path
from typing import Any

from client import Client

HERE = Path(__file__).resolve().parent
SERVER, SYSROOT, LIBRARY, MACROS = sys.argv[1:5]


def project() -> dict[str, Any]:
    """Without cargo, which would build all dependencies again."""

    def crate(name: str, root: Path, uses: list[tuple[int, str]], **more: Any) -> dict[str, Any]:
        deps = [{"crate": number, "name": name} for number, name in uses]
        return {"display_name": name, "root_module": str(root), "edition": "2024", "deps": deps, **more}

    top = HERE.parents[2]
    source = {"include_dirs": [str(top / "rag-macros/src")], "exclude_dirs": []}
    macros = {"is_proc_macro": True, "proc_macro_dylib_path": MACROS, "source": source}
    crates = [
        crate("rag_macros", top / "rag-macros/src/lib.rs", [], is_workspace_member=False, **macros),
        crate("rag_core", top / "rag-core/src/lib.rs", [(0, "rag_macros")], is_workspace_member=False),
        crate("sample", HERE / "sample.rs", [(1, "rag_core")], is_workspace_member=True),
    ]
    return {"sysroot": SYSROOT, "sysroot_src": LIBRARY, "crates": crates}


class Editor(unittest.TestCase):
    client: Client
    maxDiff = None

    @classmethod
    def setUpClass(cls) -> None:
        cls.client = Client(SERVER, project(), HERE / "sample.rs")
        cls.addClassCleanup(cls.client.close)

    def assert_leads(self, context: str, target: str) -> None:
        found = self.client.ask("definition", context)
        places = {(it["uri"], *it["range"]["start"].values()) for it in found}
        self.assertEqual(places, {(self.client.uri, *self.client.position(target).values())})

    def assert_renames_all(self, context: str, name: str) -> None:
        [change] = self.client.ask("rename", context, newName="renamed")["documentChanges"]
        edits = change["edits"]
        lines = self.client.text.split("\n")
        starts = {(it["range"]["start"]["line"], it["range"]["start"]["character"]) for it in edits}
        words = {(row, it.start()) for row, line in enumerate(lines) for it in re.finditer(rf"\b{name}\b", line)}
        self.assertEqual(starts, words)
        self.assertEqual({it["newText"] for it in edits}, {"renamed"})

    def test_completion_offers_fields_and_attributes_and_nothing_hidden(self) -> None:
        for context in ["self.|body().total()", "self.|depth() + 1", "self.|value()", "self.|is_undefined()"]:
            items = self.client.ask("completion", context)["items"]
            names = {it["filterText"] for it in items}
            self.assertLessEqual({"total", "depth", "lookup", "parent"}, names, context)
            self.assertIn(re.split(r"[|(]", context)[1], names)
            self.assertEqual([name for name in names if name.startswith("__")], [])

    def test_an_extension_is_served_too(self) -> None:
        names = {it["filterText"] for it in self.client.ask("completion", "self.|depth() + 2")["items"]}
        self.assertLessEqual({"inner", "meaning", "total", "depth"}, names)
        self.assert_leads("#[eq(|inner)]", "pub |inner")
        self.assert_leads("#[rules(|total)]", "fn |total(self) -> i64;")

    def test_an_attribute_has_its_docs_and_its_declaration(self) -> None:
        hover = self.client.ask("hover", "self.body().|total()")
        self.assertIn("The number that it comes to.", hover["contents"]["value"])
        self.assert_leads("self.body().|total()", "fn |total(self) -> i64;")

    def test_the_names_in_markers_lead_to_their_declarations(self) -> None:
        self.assert_leads("#[eq(|body)]", "|body: Box<Expr>")
        self.assert_leads("#[eq(|expr, zero)]", "pub |expr")
        self.assert_leads("#[eq(expr, |zero)]", "fn |zero")
        self.assert_leads("#[contributes(|errors)]", "fn |errors")
        self.assert_leads("#[binds(self in |body)]", "|body: Box<Expr>")

    def test_an_equation_leads_to_its_declaration(self) -> None:
        self.assert_leads("fn |total(self) -> i64 /* let */", "fn |total(self) -> i64;")
        self.assert_leads("fn |depth(self) -> usize /* top */", "fn |depth(self) -> usize;")

    def test_references_have_the_equations(self) -> None:
        found = self.client.ask("references", "fn |total(self) -> i64;", context={"includeDeclaration": False})
        starts = [it["range"]["start"] for it in found]
        for equation in ["number", "variable", "let", "refined"]:
            self.assertIn(self.client.position(f"fn |total(self) -> i64 /* {equation} */"), starts)

    def test_a_rename_takes_every_mention(self) -> None:
        self.assert_renames_all("fn |total(self) -> i64;", "total")
        self.assert_renames_all("self.|depth() + 1", "depth")
        self.assert_renames_all("fn |depth(self) -> usize /* top */", "depth")
        self.assert_renames_all("fn |zero", "zero")


unittest.main(argv=sys.argv[:1])
