"""Run the manual's examples against the installed package, each page in an empty folder.

A `console` block's `$` lines are run, and a `python` block is. A `toml` block that has a floor is loaded as a project,
and any other is parsed; if its first line is `# NAME.toml` it is also saved under that name.
"""

import re
import shlex
import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path

ROOT = Path(__file__).parent.parent
BLOCK = re.compile(r"^```(console|python|toml)\n(.*?)^```", re.MULTILINE | re.DOTALL)
LINK = re.compile(r"\]\((?!\w+:)([^)#]+)")


def run(folder: Path, *command: str) -> None:
    program = str(Path(sys.executable).with_name(command[0]))
    done = subprocess.run([program, *command[1:]], cwd=folder, capture_output=True, encoding="utf-8")
    if done.returncode:
        sys.exit(f"{shlex.join(command)} ended with status {done.returncode}:\n{done.stdout}{done.stderr}")


def check_toml(folder: Path, text: str) -> None:
    tables, named = tomllib.loads(text), re.match(r"# (\S+\.toml)\n", text)
    path = folder / (named[1] if named else "example.toml")
    path.write_text(text, encoding="utf-8")
    floors = tables.get("floor", [])
    if floors and all("drawing" not in floor or (folder / floor["drawing"]).exists() for floor in floors):
        run(folder, "python", "-c", f"import evacdesign; evacdesign.load({path.name!r})")


def check_page(page: Path) -> int:
    text = page.read_text(encoding="utf-8")
    for target in LINK.findall(text):
        if not (page.parent / target).exists():
            sys.exit(f"{page.name} links to {target}, which does not exist.")
    blocks = BLOCK.findall(text)
    with tempfile.TemporaryDirectory() as folder:
        for kind, body in blocks:
            if kind == "toml":
                check_toml(Path(folder), body)
            elif kind == "python":
                run(Path(folder), "python", "-c", body)
            else:
                for line in re.findall(r"^\$ (.*)", body, re.MULTILINE):
                    run(Path(folder), *shlex.split(line, comments=True))
    return len(blocks)


if __name__ == "__main__":
    for page in [Path(name) for name in sys.argv[1:]] or [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]:
        print(f"{page.name}: {check_page(page)} examples", flush=True)
