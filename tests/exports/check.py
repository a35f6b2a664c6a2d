"""Reads Gusset's exports with the libraries that their users have.

Usage: check.py GUSSET_BINARY
"""

import csv
import json
import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path

import jsonschema
import meshio
import numpy as np
import scipy.io
import scipy.sparse.linalg

ROOT = Path(__file__).resolve().parents[2]
FRAME = ROOT / "examples" / "space-frame.toml"


def gusset(*arguments: str | Path) -> str:
    """Runs the program, and returns what it prints."""
    return subprocess.run(
        [sys.argv[1], *arguments], check=True, capture_output=True, text=True
    ).stdout


def matrix_solves_to_the_same_displacements(folder: Path) -> None:
    cases = json.loads(gusset("solve", FRAME, "--format", "json"))["cases"]
    gusset("matrix", FRAME, "-o", folder / "K.mtx")
    stiffness = scipy.io.mmread(folder / "K.mtx").tocsc()
    solved = scipy.sparse.linalg.spsolve(stiffness, scipy.io.mmread(folder / "K.loads.mtx"))
    with (folder / "K.dofs.csv").open() as table:
        rows = list(csv.DictReader(table))
    own = [
        [case["displacements"][row["node"]][row["dof"]] for case in cases.values()] for row in rows
    ]
    np.testing.assert_allclose(solved, own, rtol=1e-8, atol=1e-13)


def mesh_holds_the_model_and_its_results(folder: Path) -> None:
    storm = json.loads(gusset("solve", FRAME, "--format", "json"))["combinations"]["storm"]
    gusset("solve", FRAME, "-o", folder / "frame.vtu")
    mesh, model = meshio.read(folder / "frame.vtu"), tomllib.loads(FRAME.read_text())
    nodes = list(model["nodes"])
    np.testing.assert_array_equal(mesh.points, list(model["nodes"].values()))
    ends = [
        [nodes.index(node) for node in element["nodes"]] for element in model["elements"].values()
    ]
    np.testing.assert_array_equal(mesh.cells_dict["line"], ends)
    moved = [
        [motion[name] for name in ("ux", "uy", "uz")] for motion in storm["displacements"].values()
    ]
    np.testing.assert_array_equal(mesh.point_data["displacement (combination storm)"], moved)
    forces = [element["axial"] for element in storm["elements"].values()]
    np.testing.assert_array_equal(mesh.cell_data["axial (combination storm)"][0], forces)


def schema_accepts_the_examples_and_not_a_slip(_: Path) -> None:
    schema = json.loads(gusset("schema"))
    jsonschema.Draft7Validator.check_schema(schema)
    validator = jsonschema.Draft7Validator(schema)
    for pattern in ("*.toml", "textbook/*.toml", "tables/*.toml"):
        for path in (ROOT / "examples").glob(pattern):
            validator.validate(tomllib.loads(path.read_text()))
    if validator.is_valid(tomllib.loads(FRAME.read_text().replace("release", "relase"))):
        raise AssertionError("the schema accepts an unknown key")


def main() -> None:
    for check in (
        matrix_solves_to_the_same_displacements,
        mesh_holds_the_model_and_its_results,
        schema_accepts_the_examples_and_not_a_slip,
    ):
        with tempfile.TemporaryDirectory() as folder:
            check(Path(folder))
        print(f"ok: {check.__name__}")


if __name__ == "__main__":
    main()
