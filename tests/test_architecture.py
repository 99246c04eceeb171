import ast
import subprocess
import sys
from pathlib import Path

import simframe

ROOT = Path(__file__).parents[1]
# A module imports only from its own package and from earlier layers.
LAYERS = [
    {"errors", "compiled", "hookspecs"},
    {"csr", "files", "options", "work"},
    {"graph"},
    {"privacy", "formats"},
    {"registry"},
    {"referee"},
    {"trial"},
    {"release", "simulation", "testing"},
    {"campaign"},
    {"report"},
    {"cli", "__init__"},
    {"__main__"},
]


def imports(path):
    """The dotted name of everything that a file imports, or reads from `simframe`."""
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert not node.level, f"{path} has a relative import"
            yield from (f"{node.module}.{alias.name}" for alias in node.names)
        elif isinstance(node, ast.Attribute) and getattr(node.value, "id", "") == "simframe":
            yield f"simframe.{node.attr}"


def test_imports_run_one_way():
    rank = {name: place for place, layer in enumerate(LAYERS) for name in layer}
    for path in (ROOT / "simframe").rglob("*.py"):
        own = path.relative_to(ROOT / "simframe").parts[0].removesuffix(".py")
        for top, *rest in (name.split(".") for name in imports(path)):
            assert top not in ("simframe_builtin", "hydra_plugins"), path
            if top == "simframe" and rest[0] != own:
                assert rank[rest[0]] < rank[own], f"{path} imports {rest[0]}"


def test_plugins_use_public_names_only():
    paths = [path for path in (ROOT / "plugins").rglob("*.py") if ".venv" not in path.parts]
    used = {
        name.split(".")[1] for p in paths for name in imports(p) if name.startswith("simframe.")
    }
    assert "Graph" in used
    assert used <= {*simframe.__all__, "testing"}


def test_help_loads_no_heavy_library():
    code = "import sys, simframe.cli; simframe.cli.main(['--help']); print(*sys.modules)"
    output = subprocess.run(
        [sys.executable, "-c", code], capture_output=True, text=True, check=True
    )
    heavy = {"hydra", "matplotlib", "networkx", "numba", "pandas", "scipy"}
    assert not heavy & set(output.stdout.splitlines()[-1].split())
