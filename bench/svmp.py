"""Runs a case in svMultiPhysics, on a first-order mesh of the same shape.

The case may have flow rates from tables, Windkessels, supports and fixed faces, all chosen by name.
Its inlets get a parabolic profile, and its wall the neo-Hookean law.
"""

from pathlib import Path
from typing import Any

import meshio
import numpy as np
import tomllib
import vtk
from numpy.typing import ArrayLike, NDArray
from runs import Result, measure
from vtk.util.numpy_support import numpy_to_vtk, numpy_to_vtkIdTypeArray

#: Of Newton's method, and of each linear solve.
TOLERANCE = 1e-3
SIDES = ("fluid", "solid")


def tag(name: str, body: object, /, **attributes: object) -> str:
    listed = "".join(f' {key}="{value}"' for key, value in attributes.items())
    return f"<{name}{listed}>{body}</{name}>\n"


def keys(**values: object) -> str:
    return "".join(tag(name, value) for name, value in values.items())


def write_part(
    file: Path, points: NDArray[Any], cells: NDArray[Any], node_ids: ArrayLike, cell_ids: ArrayLike
) -> None:
    is_volume = cells.shape[1] == 4
    data = vtk.vtkUnstructuredGrid() if is_volume else vtk.vtkPolyData()
    data.SetPoints(vtk.vtkPoints())
    data.GetPoints().SetData(numpy_to_vtk(points, deep=True))
    array = vtk.vtkCellArray()
    counted = np.c_[np.full(len(cells), cells.shape[1]), cells].ravel().astype(np.int64)
    array.SetCells(len(cells), numpy_to_vtkIdTypeArray(counted, deep=True))
    if is_volume:
        data.SetCells(vtk.VTK_TETRA, array)
    else:
        data.SetPolys(array)
    for target, name, ids in (
        (data.GetPointData(), "GlobalNodeID", node_ids),
        (data.GetCellData(), "GlobalElementID", cell_ids),
    ):
        values = numpy_to_vtk((np.array(ids) + 1).astype(np.int32), deep=True)
        values.SetName(name)
        target.AddArray(values)
    writer = vtk.vtkXMLUnstructuredGridWriter() if is_volume else vtk.vtkXMLPolyDataWriter()
    writer.SetFileName(str(file))
    writer.SetInputData(data)
    writer.Write()


def write_meshes(case: dict[str, Any], mesh: meshio.Mesh, folder: Path) -> str:
    def group(name: str, kind: str) -> NDArray[Any]:
        tags = mesh.cell_data_dict["gmsh:physical"][kind]
        return mesh.cells_dict[kind][tags == mesh.field_data[name][0]]

    cells = [group(case[side]["region"], "tetra") for side in SIDES]
    owners = [
        {tuple(sorted(np.delete(cell, k))): n for n, cell in enumerate(part) for k in range(4)}
        for part in cells
    ]
    named = {boundary["on"]: group(boundary["on"], "triangle") for boundary in case["boundary"]}
    interface = np.array(sorted(owners[0].keys() & owners[1].keys()))
    text = ""
    for domain, (side, part, owner) in enumerate(zip(SIDES, cells, owners, strict=True)):
        used, local = np.unique(part, return_inverse=True)
        ids = range(len(used)), range(len(part))
        write_part(folder / f"{side}.vtu", mesh.points[used], local.reshape(-1, 4), *ids)
        body = keys(Mesh_file_path=f"{side}.vtu", Domain=domain)
        for name, faces in (named | {f"{side}_interface": interface}).items():
            if tuple(sorted(faces[0])) not in owner:
                continue
            nodes, corners = np.unique(faces, return_inverse=True)
            places = np.searchsorted(used, nodes), [owner[tuple(sorted(face))] for face in faces]
            write_part(folder / f"{name}.vtp", mesh.points[nodes], corners.reshape(-1, 3), *places)
            body += tag("Add_face", keys(Face_file_path=f"{name}.vtp"), name=name)
        text += tag("Add_mesh", body, name=side)
    projection = keys(Project_from_face="fluid_interface")
    return text + tag("Add_projection", projection, name="solid_interface")


def write_condition(boundary: dict[str, Any], case_folder: Path, folder: Path) -> str:
    name = boundary["on"]
    if boundary["type"] == "flow_rate":
        lines = (case_folder / boundary["value"]["table"]).read_text().splitlines()
        rows = [line.split(",") for line in lines if line[:1].isdigit()]
        table = "".join(f"{time} {-float(flow)}\n" for time, flow in rows)
        (folder / f"{name}.flow").write_text(f"{len(rows)} 32\n{table}")
        body = keys(Type="Dir", Time_dependence="Unsteady", Profile="Parabolic", Impose_flux="true")
        body += keys(Temporal_values_file_path=f"{name}.flow")
    elif boundary["type"] == "windkessel":
        parts = ("capacitance", "distal_resistance", "proximal_resistance", "distal_pressure")
        values = {key.capitalize(): boundary.get(key, 0) for key in (*parts, "initial_pressure")}
        body = keys(Type="Neu", Time_dependence="RCR", RCR_values=keys(**values))
    elif boundary["type"] == "support":
        body = keys(Type="Robin", Stiffness=boundary["stiffness"], Damping=boundary["damping"])
    else:
        body = keys(Type="Dir", Value=0, Impose_on_state_variable_integral="true")
        body += keys(Zero_out_perimeter="false")
    return tag("Add_BC", body, name=name)


def equations(case: dict[str, Any], conditions: str) -> str:
    fluid, solid = (case[side] for side in SIDES)
    newton = keys(Coupled="true", Min_iterations=1, Max_iterations=10, Tolerance=TOLERANCE)
    krylov = tag("Linear_algebra", keys(Preconditioner="fsils"), type="fsils")
    krylov += keys(Tolerance=TOLERANCE)
    flow = keys(Equation="fluid", Density=fluid["density"], Backflow_stabilization_coefficient=0.2)
    flow += tag("Viscosity", keys(Value=fluid["viscosity"]), model="Constant")
    wall = keys(Equation="struct", Density=solid["density"], Dilational_penalty_model="M94")
    wall += keys(Elasticity_modulus=solid["young_modulus"], Poisson_ratio=solid["poisson_ratio"])
    wall += tag("Constitutive_model", " ", type="neoHookean")

    coupled = newton + tag("Domain", flow, id=0) + tag("Domain", wall, id=1)
    coupled += tag("LS", krylov + keys(Max_iterations=20, Krylov_space_dimension=100), type="GMRES")
    fields = keys(Displacement="true", Velocity="true", Pressure="true", WSS="true")
    coupled += tag("Output", fields, type="Spatial")
    coupled += tag("Output", keys(Displacement="FS_Displacement"), type="Alias")
    coupled += tag("Output", keys(Pressure="true", Velocity="true"), type="B_INT")

    motion = newton + keys(Poisson_ratio=0.3) + tag("LS", krylov, type="CG")
    motion += tag("Output", keys(Displacement="true"), type="Spatial")
    for boundary in case["boundary"]:
        if boundary["type"] in ("flow_rate", "windkessel"):
            motion += tag("Add_BC", keys(Type="Dir", Value=0), name=boundary["on"])
    return tag("Add_equation", coupled + conditions, type="FSI") + tag(
        "Add_equation", motion, type="mesh"
    )


def write_input(case_file: Path, mesh_file: Path, steps: int, folder: Path) -> None:
    case = tomllib.loads(case_file.read_text())
    general = keys(
        Continue_previous_simulation=0,
        Number_of_spatial_dimensions=3,
        Number_of_time_steps=steps,
        Time_step_size=case["time"]["step"],
        Spectral_radius_of_infinite_time_step=0.5,
        Searched_file_name_to_trigger_stop="STOP",
        Save_results_to_VTK_format="true",
        Name_prefix_of_saved_VTK_files="result",
        Increment_in_saving_VTK_files=steps,
        Start_saving_after_time_step=1,
        Increment_in_saving_restart_files=steps,
        Convert_BIN_to_VTK_format=0,
        Verbose=1,
        Warning=0,
        Debug=0,
    )
    conditions = "".join(write_condition(b, case_file.parent, folder) for b in case["boundary"])
    body = tag("GeneralSimulationParameters", general)
    body += write_meshes(case, meshio.read(mesh_file), folder) + equations(case, conditions)
    (folder / "solver.xml").write_text(tag("svMultiPhysicsFile", body, version="0.1"))


def by_face(file: Path) -> dict[str, list[float]]:
    """A table of integrals over the faces, with a row for each step."""
    rows = [line.split() for line in file.read_text().splitlines()]
    names = next(row for row in rows if row[:1] == ["step"])
    values = [row for row in rows if len(row) == len(names) and row[0].isdigit()]
    return {name: [float(row[k]) for row in values] for k, name in enumerate(names)}


def run_svmultiphysics(
    binary: Path, case_file: Path, mesh_file: Path, steps: int, folder: Path
) -> Result:
    """As one process. Its probes are each face's outflow, q_NAME, and mean pressure, p_NAME."""
    folder.mkdir(exist_ok=True)
    write_input(case_file, mesh_file, steps, folder)
    result = measure([str(binary), "solver.xml"], folder)
    for prefix, name in (("q", "Velocity_flux"), ("p", "Pressure_average")):
        columns = by_face(folder / "1-procs" / f"B_FS_{name}.txt")
        result.probes |= {f"{prefix}_{face}": values for face, values in columns.items()}
    return result
