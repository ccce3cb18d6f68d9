#include "io/results/vtk_writer.hpp"

#include <fmt/format.h>
#include <vtkCellArray.h>
#include <vtkCellType.h>
#include <vtkDoubleArray.h>
#include <vtkErrorCode.h>
#include <vtkNew.h>
#include <vtkPointData.h>
#include <vtkPoints.h>
#include <vtkTypeInt32Array.h>
#include <vtkUnstructuredGrid.h>
#include <vtkVersion.h>
#include <vtkXMLUnstructuredGridWriter.h>

#include "io/files.hpp"
#include "io/results/escaping.hpp"
#include "io/vtk_silence.hpp"
#include "kernels/element/simplex.hpp"
#include "kernels/runtime/array.hpp"

namespace thetafsi {
namespace {

void add_cells(const FieldPart& part, vtkUnstructuredGrid& grid) {
  vtkNew<vtkPoints> points;
  points->SetDataTypeToDouble();
  for (const Point& point : part.points) points->InsertNextPoint(point.data());
  grid.SetPoints(points);

  // Our order of nodes in a cell is VTK's.
  vtkNew<vtkTypeInt32Array> nodes;
  for (const int node : part.cell_nodes) nodes->InsertNextValue(node);
  vtkNew<vtkCellArray> cells;
  cells->SetData(simplex::nodes(part.dim), nodes);
  constexpr std::array types{VTK_QUADRATIC_EDGE, VTK_QUADRATIC_TRIANGLE, VTK_QUADRATIC_TETRA};
  grid.SetCells(types[part.dim - 1], cells);
}

void add_field(int nodes, const NamedField& field, vtkUnstructuredGrid& grid) {
  const int given = length(field.values) / nodes;
  const int written = given == 1 ? 1 : 3;
  vtkNew<vtkDoubleArray> array;
  array->SetName(field.name.c_str());
  array->SetNumberOfComponents(written);
  for (int node = 0; node < nodes; ++node) {
    for (int i = 0; i < written; ++i) {
      array->InsertNextValue(i < given ? field.values[given * node + i] : 0);
    }
  }
  grid.GetPointData()->AddArray(array);
}

bool write_part(const FieldPart& part, const std::filesystem::path& file) {
  vtkNew<vtkUnstructuredGrid> grid;
  add_cells(part, *grid);
  for (const NamedField& field : part.fields) add_field(length(part.points), field, *grid);

  const VtkSilence silence;
  vtkNew<vtkXMLUnstructuredGridWriter> writer;
  writer->SetInputData(grid);
  writer->SetFileName(file.c_str());
  writer->SetCompressorTypeToZLib();
  writer->SetCompressionLevel(1);
  writer->SetHeaderTypeToUInt64();
  writer->EncodeAppendedDataOff();
  return writer->Write() == 1 && writer->GetErrorCode() == vtkErrorCode::NoError;
}

}  // namespace

void VtkSeries::write(int step, double t, const std::vector<FieldPart>& parts) {
  create_folder(folder_ / folder_name);
  for (int k = 0; k < length(parts); ++k) {
    const std::string file = fmt::format("{}/{}_{:06}.vtu", folder_name, parts[k].name, step);
    replace_file(folder_ / file,
                 [&](const std::filesystem::path& draft) { return write_part(parts[k], draft); });
    entries_ += fmt::format("    <DataSet timestep=\"{}\" part=\"{}\" name=\"{}\" file=\"{}\"/>\n",
                            t, k, escape_xml(parts[k].name), escape_xml(file));
  }
  write_index();
}

void VtkSeries::resume(std::string entries) {
  entries_ = std::move(entries);
  if (!entries_.empty() || std::filesystem::exists(folder_ / index_name)) write_index();
}

bool VtkSeries::lists(int step) const {
  return entries_.rfind(fmt::format("_{:06}.vtu", step)) != std::string::npos;
}

void VtkSeries::write_index() const {
  replace_file(folder_ / index_name,
               "<?xml version=\"1.0\"?>\n<VTKFile type=\"Collection\" version=\"0.1\">\n"
               "  <Collection>\n" +
                   entries_ + "  </Collection>\n</VTKFile>\n");
}

std::string vtk_version() {
  return vtkVersion::GetVTKVersion();
}

}  // namespace thetafsi
