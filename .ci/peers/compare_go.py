"""Holds the example `go` against the oracle, which runs go/types.

usage: compare_go.py OURS ORACLE SLIPS PATTERN...

It compares the errors and the facts of the packages that `go list` gives for the patterns, and then
the errors of SLIPS copies of those packages, each with one seeded slip. It prints each difference.
"""

import random
import re
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

LEAST_AGREEMENT = {"use": 0.9999, "var": 0.999, "const": 0.999, "verdict": 0.99, "first line": 0.97}
BATCH = 100
TOKEN = re.compile(
    r"""(?P<comment>//[^\n]*|/\*.*?\*/)
      | (?P<literal>"(?:\\.|[^"\\\n])*"|`[^`]*`|'(?:\\.|[^'\\\n])*'|\d[\w.]*)
      | (?P<name>\w+)
      | (?P<operator>&&|\|\||<-|\+\+|--|(?:<<|>>|&\^|[-+*/%&|^<>=!:])=|<<|>>|&\^|[-+*/%&|^<>=!])""",
    re.VERBOSE | re.DOTALL,
)
KEYWORDS = set(
    """break case chan const continue default defer else fallthrough for func go goto if import
    interface map package range return select struct switch type var""".split()
)
LITERALS = ["0", "1", "300", "-1", "1.5", "2.0", "1e100", "1i", "'a'", '"a"', "nil", "true", "1 << 70"]
OPERATORS = [
    "+ - * / % & | ^ &^ << >> && || == != < <= > >= ! <-".split(),
    "= := += -= *= /= %= &= |= ^= &^= <<= >>=".split(),
    ["++", "--"],
]


class Package(NamedTuple):
    folder: Path
    files: list[str]


class Tally:
    def __init__(self) -> None:
        self.total: Counter[str] = Counter()
        self.agreed: Counter[str] = Counter()

    def add(self, kind: str, agrees: bool, difference: str) -> None:
        self.total[kind] += 1
        self.agreed[kind] += agrees
        if not agrees:
            print(f"{kind}: {difference}")

    def passes(self) -> bool:
        for kind, total in self.total.items():
            print(f"{kind}: {self.agreed[kind]} of {total} agree")
        least = {kind: LEAST_AGREEMENT.get(kind, 1.0) * total for kind, total in self.total.items()}
        return all(self.agreed[kind] >= least[kind] for kind in least)


def run(command: str, verb: str, folders: list[Path]) -> list[str]:
    done = subprocess.run([command, verb, *folders], capture_output=True, timeout=1800)
    if done.returncode not in (0, 1):
        sys.exit(f"{command} has ended with {done.returncode}: {done.stderr.decode()}")
    return done.stdout.decode(errors="replace").split("\n")[:-1]


def errors(command: str, folders: list[Path]) -> dict[Path, list[str]]:
    found: dict[Path, list[str]] = {folder: [] for folder in folders}
    for line in run(command, "check", folders):
        # The oracle follows `//line` comments in a syntax error.
        found.setdefault(Path(line.split(":")[0]).parent, []).append(line)
    return found


def listed(patterns: list[str]) -> list[Package]:
    form = "{{.Dir}}{{range .GoFiles}} {{.}}{{end}}"
    rows = subprocess.check_output(["go", "list", "-e", "-f", form, *patterns], text=True)
    packages = [Package(Path(row.split()[0]), row.split()[1:]) for row in rows.splitlines()]
    return [it for it in packages if it.files and it.folder.name not in ("unsafe", "builtin")]


def compare_facts(ours: str, oracle: str, folders: list[Path], tally: Tally) -> None:
    def facts(command: str) -> dict[tuple[str, str], str]:
        rows = (line.split("\t", 2) for line in run(command, "facts", folders))
        return {(place, kind): fact for place, kind, fact in rows}

    found = facts(ours)
    expected = facts(oracle)
    for key in [*expected, *(key for key in found if key not in expected)]:
        agrees = found.get(key) == expected.get(key)
        tally.add(key[1], agrees, "" if agrees else f"{key[0]}: {expected.get(key)}, and not {found.get(key)}")


def slip(text: str, dice: random.Random) -> tuple[int, int, str] | None:
    """A range of the text, and what takes its place."""
    tokens = [it for it in TOKEN.finditer(text) if it.lastgroup != "comment" and it[0] not in KEYWORDS][1:]
    kind = dice.choice(["name", "literal", "operator", "line", "argument"])
    suitable = [at for at, it in enumerate(tokens) if it.lastgroup == kind or kind in ("line", "argument")]
    if not suitable:
        return None
    at = dice.choice(suitable)
    start, end = tokens[at].span()
    if kind == "name":
        return start, end, dice.choice([it[0] for it in tokens[max(at - 40, 0):at + 40] if it.lastgroup == kind])
    if kind == "literal":
        return start, end, dice.choice(LITERALS)
    if kind == "operator":
        return start, end, dice.choice(next(it for it in OPERATORS if tokens[at][0] in it))
    if kind == "line":
        return text.rfind("\n", 0, start) + 1, text.find("\n", start), ""
    argument = re.compile(r"(?<=\w\()[\w.&*]+(, |(?=\)))|, [\w.&*]+(?=[,)])").search(text, start)
    return None if argument is None else (argument.start(), argument.end(), "")


def copy(package: Package, folder: Path, changed: dict[str, str]) -> Path:
    folder.mkdir()
    for name in package.files:
        if name in changed:
            (folder / name).write_text(changed[name])
        else:
            (folder / name).symlink_to(package.folder / name)
    return folder


def copies_with_slips(packages: list[Package], scratch: Path) -> Iterator[tuple[Path, str]]:
    dice = random.Random(1)
    for number in range(sys.maxsize):
        package = dice.choice(packages)
        name = dice.choice(package.files)
        text = (package.folder / name).read_text()
        start, end, new = slip(text, dice) or (0, 0, "")
        if text[start:end] != new:
            line = text.count("\n", 0, start) + 1
            story = f"{package.folder / name}:{line}: {text[start:end]!r} became {new!r}"
            yield copy(package, scratch / f"slip{number}", {name: text[:start] + new + text[end:]}), story


def compare_slips(ours: str, oracle: str, packages: list[Package], count: int, scratch: Path, tally: Tally) -> None:
    # Away from its place, a package may miss its vendor folder.
    plain = [copy(package, scratch / f"plain{number}", {}) for number, package in enumerate(packages)]
    verdicts = errors(oracle, plain)
    slips = copies_with_slips([it for it, folder in zip(packages, plain) if not verdicts[folder]], scratch)
    while tally.total["verdict"] < count:
        stories = dict(next(slips) for _ in range(BATCH))
        expected = errors(oracle, list(stories))
        found = errors(ours, list(stories))
        for folder, story in stories.items():
            story = "\n    ".join([story, f"oracle: {expected[folder][:1]}", f"ours: {found[folder][:3]}"])
            if any(": syntax error: " in line for line in expected[folder]):
                tally.add("syntax error", bool(found[folder]), story)
                continue
            tally.add("verdict", bool(expected[folder]) == bool(found[folder]), story)
            if expected[folder]:
                lines = [line.split(":")[:2] for line in found[folder]]
                tally.add("first line", expected[folder][0].split(":")[:2] in lines, story)


def main(ours: str, oracle: str, slips: str, *patterns: str) -> int:
    tally = Tally()
    packages = listed(list(patterns))
    verdicts = errors(oracle, [package.folder for package in packages])
    accepted = [package for package in packages if not verdicts[package.folder]]
    print(f"the oracle accepts {len(accepted)} of {len(packages)} packages")
    for at in range(0, len(accepted), BATCH):
        folders = [package.folder for package in accepted[at:at + BATCH]]
        for lines in errors(ours, folders).values():
            tally.add("accepted package", not lines, "\n    ".join(lines[:5]))
        compare_facts(ours, oracle, folders, tally)
    with tempfile.TemporaryDirectory() as scratch:
        compare_slips(ours, oracle, accepted, int(slips), Path(scratch), tally)
    return 0 if tally.passes() else 1


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
