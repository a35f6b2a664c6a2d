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

# A pinned column in space, at a slant, with EI = 2000 in its weaker, vertical plane.
COLUMN = """
second_order = true
g = 10
mass_from = { default = 0.5 }
nodes = { foot = [0, 0, 0], head = [3, 4, 0] }
masses = { head = { m = 1, Iz = 0.1 } }
supports.foot = { fix = ["ux", "uy", "uz", "rx"], axes = { x = [3, 4, 0], y = [-4, 3, 0] } }
supports.head = { fix = ["uy", "uz"], axes = { x = [3, 4, 0], y = [-4, 3, 0] } }
loads = [{ node = "head", fx = -30, fy = -40 }]
spectra.quake = { direction = [0, 0, 1], periods = [0, 1], accelerations = [2, 2], modes = 2 }

[elements.column]
kind = "frame"
nodes = ["foot", "head"]
E = 2e8
G = 8e7
A = 0.01
Iy = 3e-5
Iz = 1e-5
J = 1e-5
added_mass = 0.1
"""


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


def meshes_of_shapes_bend_between_the_nodes(folder: Path) -> None:
    model = folder / "column.toml"
    model.write_text(COLUMN)
    lowest = {
        "buckling": ("factor", np.pi**2 * 2000 / 5**2 / 50),
        "modes": ("frequency", np.pi / 2 * np.sqrt(2000 / 0.1 / 5**4)),
    }
    for command, (name, value) in lowest.items():
        gusset(command, model, "-o", folder / "shapes.vtu")
        mesh = meshio.read(folder / "shapes.vtu")
        np.testing.assert_allclose(mesh.field_data[name][0], value, rtol=1e-4)
        ends = mesh.points[mesh.cells_dict["line"]]
        np.testing.assert_allclose(np.linalg.norm(ends[:, 1] - ends[:, 0], axis=1), 5 / len(ends))
        sizes = np.linalg.norm(mesh.point_data["mode 1"], axis=1)
        sine = np.sin(np.pi * np.linalg.norm(mesh.points, axis=1) / 5)
        np.testing.assert_allclose(sizes / sizes.max(), sine, atol=1e-4)


def mesh_holds_the_theory_and_the_peaks(folder: Path) -> None:
    model = folder / "column.toml"
    model.write_text(COLUMN)
    gusset("solve", model, "-o", folder / "peaks.vtu")
    mesh = meshio.read(folder / "peaks.vtu")
    np.testing.assert_array_equal(mesh.field_data["order"], [2])
    # The first mode of a simple span has 8/π² of its mass.
    shear = mesh.field_data["base_shear (spectrum quake)"]
    np.testing.assert_allclose(shear, [8 / np.pi**2 * 0.5 * 2], rtol=1e-4)


def schema_accepts_the_examples_and_not_a_slip(_: Path) -> None:
    schema = json.loads(gusset("schema"))
    jsonschema.Draft7Validator.check_schema(schema)
    validator = jsonschema.Draft7Validator(schema)
    for pattern in ("*.toml", "textbook/*.toml", "tables/*.toml"):
        for path in (ROOT / "examples").glob(pattern):
            validator.validate(tomllib.loads(path.read_text()))
    validator.validate(tomllib.loads(COLUMN))
    if validator.is_valid(tomllib.loads(FRAME.read_text().replace("release", "relase"))):
        raise AssertionError("the schema accepts an unknown key")


def main() -> None:
    for check in (
        matrix_solves_to_the_same_displacements,
        mesh_holds_the_model_and_its_results,
        meshes_of_shapes_bend_between_the_nodes,
        mesh_holds_the_theory_and_the_peaks,
        schema_accepts_the_examples_and_not_a_slip,
    ):
        with tempfile.TemporaryDirectory() as folder:
            check(Path(folder))
        print(f"ok: {check.__name__}")


if __name__ == "__main__":
    main()
