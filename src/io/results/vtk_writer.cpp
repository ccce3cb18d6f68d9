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

/// Zero in a piece without nodes.
int components_of(const NamedField& field, const FieldPart& part) {
  return length(field.values) / std::max(length(part.points), 1);
}

void add_field(const FieldPart& part, const NamedField& field, vtkUnstructuredGrid& grid) {
  const int nodes = length(part.points);
  const int given = components_of(field, part);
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
  for (const NamedField& field : part.fields) add_field(part, field, *grid);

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

std::string piece_name(const std::string& stem, int rank) {
  return fmt::format("{}_{}.vtu", stem, rank);
}

/// The text of a .pvtu file, for the ranks that have cells of the part.
std::string join_pieces(const FieldPart& part, const std::string& stem,
                        const std::vector<int>& writers) {
  std::string text =
      "<?xml version=\"1.0\"?>\n<VTKFile type=\"PUnstructuredGrid\" version=\"1.0\">\n"
      "  <PUnstructuredGrid GhostLevel=\"0\">\n    <PPointData>\n";
  for (const NamedField& field : part.fields) {
    text +=
        fmt::format("      <PDataArray type=\"Float64\" Name=\"{}\" NumberOfComponents=\"{}\"/>\n",
                    escape_xml(field.name), components_of(field, part) == 1 ? 1 : 3);
  }
  text +=
      "    </PPointData>\n    <PPoints><PDataArray type=\"Float64\" "
      "NumberOfComponents=\"3\"/></PPoints>\n";
  for (const int rank : writers)
    text += fmt::format("    <Piece Source=\"{}\"/>\n", escape_xml(piece_name(stem, rank)));
  return text + "  </PUnstructuredGrid>\n</VTKFile>\n";
}

/// Returns the name of the file that opens it whole.
std::string write_pieces(const FieldPart& part, const std::filesystem::path& folder,
                         const std::string& stem, const Ranks& ranks) {
  const auto write_as = [&](const std::string& name) {
    create_folder(folder);
    replace_file(folder / name,
                 [&](const std::filesystem::path& draft) { return write_part(part, draft); });
  };
  if (!ranks.are_several()) {
    write_as(stem + ".vtu");
    return stem + ".vtu";
  }
  std::vector<int> writers =
      ranks.join_on_first(std::vector<int>(part.cell_nodes.empty() ? 0 : 1, ranks.rank()));
  ranks.broadcast(writers);
  ranks.together([&] {
    if (part.cell_nodes.empty()) return;
    write_as(piece_name(stem, ranks.rank()));
    if (ranks.rank() == writers.front())
      replace_file(folder / (stem + ".pvtu"), join_pieces(part, stem, writers));
  });
  return stem + ".pvtu";
}

}  // namespace

void VtkSeries::write(int step, double t, const std::vector<FieldPart>& parts) {
  std::string entries;
  for (int k = 0; k < length(parts); ++k) {
    const std::string file = write_pieces(parts[k], folder_ / folder_name,
                                          fmt::format("{}_{:06}", parts[k].name, step), ranks_);
    entries +=
        fmt::format("    <DataSet timestep=\"{}\" part=\"{}\" name=\"{}\" file=\"{}/{}\"/>\n", t, k,
                    escape_xml(parts[k].name), folder_name, escape_xml(file));
  }
  entries_ += entries;
  ranks_.on_first([this] { write_index(); });
}

void VtkSeries::resume(std::string entries) {
  entries_ = std::move(entries);
  ranks_.on_first([this] {
    if (!entries_.empty() || std::filesystem::exists(folder_ / index_name)) write_index();
  });
}

bool VtkSeries::lists(int step) const {
  return entries_.rfind(fmt::format("_{:06}.", step)) != std::string::npos;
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
