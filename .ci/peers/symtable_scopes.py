"""Prints the scope of each name that Python 3.11 files read, by the module `symtable`.

Each line is a JSON array: a path, and for each name its offset and that of the block which binds
it, or null if it is global. The arguments are files and folders.
"""

import ast
import itertools
import json
import symtable
import sys
from collections import defaultdict, deque
from collections.abc import Iterable
from pathlib import Path

COMPREHENSIONS = (ast.ListComp, ast.SetComp, ast.DictComp, ast.GeneratorExp)
FUNCTIONS = (ast.FunctionDef, ast.AsyncFunctionDef, ast.Lambda)
NAMELESS: dict[type, str] = {
    ast.Lambda: "lambda",
    ast.ListComp: "listcomp",
    ast.SetComp: "setcomp",
    ast.DictComp: "dictcomp",
    ast.GeneratorExp: "genexpr",
}


class Block:
    def __init__(self, table: symtable.SymbolTable, start: int | None, outer: "Block | None") -> None:
        self.table = table
        self.start = start
        self.outer = outer
        self.is_class = table.get_type() == "class"
        self.prefix: str = outer.prefix if outer else ""
        if self.is_class:
            self.prefix = table.get_name().lstrip("_")
        self.inner: dict[tuple[str, int], deque[symtable.SymbolTable]] = defaultdict(deque)
        for child in table.get_children():
            self.inner[child.get_name(), child.get_lineno()].append(child)

    def binder(self, name: str) -> int | None:
        if self.prefix and name.startswith("__") and not name.endswith("__"):
            name = f"_{self.prefix}{name}"
        symbol = self.table.lookup(name)
        if not symbol.is_free():
            return self.start if self.binds(name) else None
        block = self.outer
        while block and not (name == "__class__" if block.is_class else block.binds(name)):
            block = block.outer
        assert block, f"a block binds the free name {name}"
        return block.start

    def binds(self, name: str) -> bool:
        if name not in self.table.get_identifiers():
            return False
        symbol = self.table.lookup(name)
        is_bound = symbol.is_assigned() or symbol.is_parameter() or symbol.is_imported()
        return is_bound and not symbol.is_free() and not symbol.is_declared_global()


class Reads:
    """Visits the blocks that start on one line in the order in which `symtable` lists them."""

    def __init__(self, text: bytes) -> None:
        self.text = text
        self.lines = [0, *itertools.accumulate(map(len, text.splitlines(keepends=True)))]
        self.found: list[tuple[int, int | None]] = []
        self.unplaced = 0
        module = ast.parse(text)
        futures = [it for it in module.body if isinstance(it, ast.ImportFrom) and it.module == "__future__"]
        self.reads_annotations = all(name.name != "annotations" for it in futures for name in it.names)
        self.visit(module.body, Block(symtable.symtable(text.decode(), "", "exec"), None, None))

    def visit(self, nodes: Iterable[ast.AST | None], block: Block) -> None:
        for node in nodes:
            if isinstance(node, ast.Name):
                self.name(node, block)
            elif isinstance(node, FUNCTIONS):
                self.function(node, block)
            elif isinstance(node, ast.ClassDef):
                self.visit([*node.bases, *node.keywords, *node.decorator_list], block)
                self.visit(node.body, self.enter(node, block))
            elif isinstance(node, COMPREHENSIONS):
                first, *others = node.generators
                self.visit([first.iter], block)
                results = [node.value, node.key] if isinstance(node, ast.DictComp) else [node.elt]
                self.visit([first.target, *first.ifs, *others, *results], self.enter(node, block))
            elif isinstance(node, ast.AnnAssign) and not self.reads_annotations:
                self.visit([node.target, node.value], block)
            elif node:
                self.visit(ast.iter_child_nodes(node), block)

    def name(self, node: ast.Name, block: Block) -> None:
        if not isinstance(node.ctx, ast.Load):
            return
        # Python 3.11 gives wrong positions inside some formatted strings.
        if self.text.startswith(node.id.encode(), self.offset(node)):
            self.found.append((self.offset(node), block.binder(node.id)))
        else:
            self.unplaced += 1

    def function(self, node: ast.FunctionDef | ast.AsyncFunctionDef | ast.Lambda, block: Block) -> None:
        given = node.args
        self.visit([*given.defaults, *given.kw_defaults], block)
        if isinstance(node, ast.Lambda):
            self.visit([node.body], self.enter(node, block))
            return
        if self.reads_annotations:
            self.visit([*given.posonlyargs, *given.args, given.vararg, given.kwarg, *given.kwonlyargs], block)
            self.visit([node.returns], block)
        self.visit(node.decorator_list, block)
        self.visit(node.body, self.enter(node, block))

    def enter(self, node: ast.stmt | ast.expr, block: Block) -> Block:
        name = NAMELESS.get(type(node)) or getattr(node, "name")
        return Block(block.inner[name, node.lineno].popleft(), self.offset(node), block)

    def offset(self, node: ast.stmt | ast.expr) -> int:
        return self.lines[node.lineno - 1] + node.col_offset


def main() -> None:
    assert sys.version_info[:2] == (3, 11), "later versions give comprehensions no tables"
    roots = map(Path, sys.argv[1:])
    paths = [path for root in roots for path in (sorted(root.rglob("*.py")) if root.is_dir() else [root])]
    unplaced = 0
    for path in paths:
        try:
            reads = Reads(path.read_bytes())
        except (SyntaxError, UnicodeDecodeError) as error:
            print(f"{path} is no Python in UTF-8: {error}", file=sys.stderr)
            continue
        unplaced += reads.unplaced
        print(json.dumps([str(path), reads.found]))
    print(f"{len(paths)} files; Python has lost the positions of {unplaced} names", file=sys.stderr)


main()
