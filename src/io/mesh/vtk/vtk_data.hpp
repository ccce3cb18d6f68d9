#pragma once

// VTK's files and arrays. Call these while a VtkSilence lives.

#include <vtkPolyData.h>
#include <vtkSmartPointer.h>
#include <vtkUnstructuredGrid.h>

#include "case/spec.hpp"

namespace thetafsi {

/// A .vtu or .vtk file with cells. Anything else is an input error.
vtkSmartPointer<vtkUnstructuredGrid> read_vtk_grid(const MeshSpec& spec);

/// A .vtp file, which may have no cells. One that is damaged is an input error.
vtkSmartPointer<vtkPolyData> read_vtk_surface(const MeshSpec& spec);

std::vector<int> points_of_cell(const MeshSpec& spec, vtkDataSet& data, vtkIdType cell);

/// The first of the cell arrays with these names that exists, or null.
vtkDataArray* first_cell_array(vtkDataSet& data, const std::vector<const char*>& names);

/// A value that is no whole number is an input error.
int tag_in(const MeshSpec& spec, vtkDataArray& tags, vtkIdType cell);

}  // namespace thetafsi
