"""What the build and .ci/ need to know of C++ files: what they include, and which may be compiled as one unit.

As a program it takes the build's targets.json, and prints the CMake commands that put each source into a unit.
"""

from __future__ import annotations

import json
import re
import sys
from functools import cache
from pathlib import Path
from typing import Iterable, NamedTuple

ROOT = Path(__file__).resolve().parents[2]

INCLUDE = re.compile(r'^[ \t]*#[ \t]*include[ \t]*([<"])([^">\n]+)', re.MULTILINE)
MACRO = re.compile(r"^[ \t]*#[ \t]*define[ \t]+(\w+)", re.MULTILINE)
# Comments, directives, and literals of strings and characters.
NOT_CODE = re.compile(
    r"""//.*|/\*[\s\S]*?\*/|^[ \t]*\#(?:.*\\\n)*.*|R"(\w*)\([\s\S]*?\)\1"|"(?:\\.|[^"\\\n])*"|(?<!\w)'(?:\\.|[^'\\\n])+'""",
    re.MULTILINE,
)
NAMESPACE = re.compile(r"\s*(?:inline\s+)?namespace\b\s*([\w:]*)\s*$")
INNERMOST_BRACKETS = re.compile(r"<[^<>]*>|\[\[[^\]]*\]\]")
REPEATABLE = re.compile(r"using (enum|namespace) |namespace fs = std::filesystem$")
# The first name that is followed as a declared one is, with its scope if it has one.
DECLARED = re.compile(r"([\w:]*\w)\s*(?:final\b|[(=\[]|:(?!:)|$)")


class Include(NamedTuple):
    name: str
    line: int
    file: Path | None  # Nothing for a header from outside the project.


class Name(NamedTuple):
    """Declared at namespace scope."""

    namespace: str  # As in "panelscope::ui::"; an unnamed one adds nothing.
    word: str
    private: bool


@cache
def text_of(file: Path) -> str:
    return file.read_text(encoding="utf-8", errors="replace")


@cache
def includes_of(file: Path) -> list[Include]:
    text = text_of(file)
    found = []
    for match in INCLUDE.finditer(text):
        folders = [file.parent] * (match[1] == '"') + [ROOT, ROOT / "engine/include"]
        target = next((folder / match[2] for folder in folders if (folder / match[2]).is_file()), None)
        found.append(Include(match[2], text.count("\n", 0, match.start()) + 1, target and target.resolve()))
    return found


@cache
def headers_of(file: Path) -> frozenset[Path]:
    """The project's files that it includes, directly or not."""
    found: set[Path] = set()
    waiting = [file]
    while waiting:
        new = {include.file for include in includes_of(waiting.pop()) if include.file} - found
        found |= new
        waiting += new
    return frozenset(found)


@cache
def declarations(file: Path) -> list[tuple[str, bool, str]]:
    """For each at namespace scope: its namespace, whether that is unnamed, and its text up to its body."""
    code = NOT_CODE.sub(" ", text_of(file))
    found = []
    namespaces: list[str] = []
    depth = start = 0
    for mark in re.finditer("[{};]", code):
        head = code[start : mark.start()]
        start = mark.end()
        if depth > 0:
            depth += (mark[0] == "{") - (mark[0] == "}")
        elif mark[0] == "}":
            del namespaces[-1:]
        elif mark[0] == "{" and (opened := NAMESPACE.match(head)):
            namespaces.append(opened[1])
        else:
            depth = int(mark[0] == "{")
            found.append(("".join(f"{name}::" for name in namespaces if name), "" in namespaces, head.strip()))
    return found


@cache
def names_of(file: Path) -> list[Name]:
    is_source = file.suffix == ".cpp"
    names = [Name("", macro, is_source) for macro in MACRO.findall(text_of(file))]
    for scope, unnamed, head in declarations(file):
        while (shorter := INNERMOST_BRACKETS.sub(" ", head)) != head:
            head = shorter
        match = DECLARED.search(head) if re.match(r"\s*\w", head) and not REPEATABLE.match(head) else None
        # No name of its own is declared by a member's definition, by `using a::b`, or by a macro such as TEST.
        if not match or "::" in match[1] or match.start() == 0 or match[1] == "operator":
            continue
        private = unnamed or head.startswith("static ") or match[1] == "main"
        names.append(Name(scope, match[1], is_source and private))
    return names


@cache
def scopes_of(source: Path) -> set[str]:
    """The namespaces that it, or a header of it, has code in."""
    return {scope for file in headers_of(source) | {source} for scope, _, _ in declarations(file)}


def units_of(sources: Iterable[Path]) -> list[list[Path]]:
    """Shares sources out among few units, so that no private name of a file meets the same name from another."""
    units: list[list[Path]] = []
    sources = list(sources)
    declared: dict[str, list[tuple[Path, Name]]] = {}
    for file in set(sources).union(*map(headers_of, sources)):
        for name in names_of(file):
            declared.setdefault(name.word, []).append((file, name))

    @cache
    def twins_of(source: Path) -> list[tuple[Name, Path, Name]]:
        """Its private names, each with a like one in a file that it does not see when it is compiled alone."""
        return [
            (name, file, other)
            for name in names_of(source)
            if name.private
            for file, other in declared[name.word]
            if file != source and file not in headers_of(source) and name.namespace.startswith(other.namespace)
        ]

    def disturbs(a: Path, b: Path) -> bool:
        for name, file, other in twins_of(a):
            hides = not other.private and any(scope.startswith(name.namespace) for scope in scopes_of(b))
            if (name.namespace == other.namespace or hides) and (file == b or file in headers_of(b)):
                return True
        return False

    # Those with no clash go first, so that the first unit is the large one.
    for source in sorted(sources, key=lambda source: bool(twins_of(source))):
        unit = next((unit for unit in units if not any(disturbs(source, b) or disturbs(b, source) for b in unit)), None)
        if unit is None:
            units.append(unit := [])
        unit.append(source)
    return units


def main() -> None:
    for target, entry in json.loads(Path(sys.argv[1]).read_text(encoding="utf-8")).items():
        for number, unit in enumerate(units_of(Path(file) for file in entry["files"] if file.endswith(".cpp"))):
            files = " ".join(f"[[{file}]]" for file in unit)
            print(f"set_source_files_properties({files} TARGET_DIRECTORY {target} PROPERTIES UNITY_GROUP {number})")


if __name__ == "__main__":
    main()
