#include "io/mesh/vtk/vtk_data.hpp"

#include <vtkCellData.h>
#include <vtkIdList.h>
#include <vtkLogger.h>
#include <vtkNew.h>
#include <vtkStringOutputWindow.h>
#include <vtkUnstructuredGridReader.h>
#include <vtkXMLPolyDataReader.h>
#include <vtkXMLUnstructuredGridReader.h>

#include "io/files.hpp"
#include "io/mesh/elements/mesh_checks.hpp"
#include "io/mesh/elements/text_cursor.hpp"
#include "io/vtk_silence.hpp"

namespace thetafsi {
namespace {

/// The readers report no status, but leave their output empty.
bool has_cells(vtkDataSet& data) {
  return data.GetNumberOfCells() > 0 && data.GetNumberOfPoints() > 0;
}

/// Whether the XML file is whole, and itself says that it has no cells.
bool declares_no_cells(const MeshSpec& spec, vtkXMLDataReader& reader) {
  return reader.CanReadFile(spec.file.c_str()) != 0 && reader.GetNumberOfCells() == 0 &&
         holds(read_bytes(spec.file), "</VTKFile>");
}

Error unreadable_by_vtk(const MeshSpec& spec) {
  const bool is_cut =
      lower_case_extension(spec.file) != ".vtk" && !holds(read_bytes(spec.file), "</VTKFile>");
  return damaged_mesh(spec, is_cut ? "it has no closing </VTKFile>, so it is cut short or not VTK's"
                                   : "VTK cannot read all of its cells and their arrays");
}

/// Collects what VTK would print, while it lives.
class VtkComplaints {
 public:
  VtkComplaints() {
    vtkOutputWindow::SetInstance(window_);
    vtkLogger::SetStderrVerbosity(vtkLogger::VERBOSITY_OFF);
    vtkObject::GlobalWarningDisplayOn();
  }
  ~VtkComplaints() {
    vtkLogger::SetStderrVerbosity(verbosity_);
    vtkOutputWindow::SetInstance(before_);
  }
  VtkComplaints(const VtkComplaints&) = delete;
  VtkComplaints& operator=(const VtkComplaints&) = delete;

  [[nodiscard]] bool has_error() const {
    return holds(in_lower_case(window_->GetOutput()), "error");
  }

 private:
  /// Restores the switch that the constructor turns on.
  VtkSilence silence_;
  vtkSmartPointer<vtkOutputWindow> before_ = vtkOutputWindow::GetInstance();
  vtkLogger::Verbosity verbosity_ = vtkLogger::GetCurrentVerbosityCutoff();
  vtkNew<vtkStringOutputWindow> window_;
};

/// Up to version 4.2, each cell begins with its number of points, which VTK trusts.
bool cell_sizes_add_up(std::string_view text) {
  const std::size_t section = text.find("\nCELLS ");
  if (section == std::string_view::npos) return true;
  const bool is_binary = holds(text.substr(0, text.find("DATASET")), "\nBINARY");
  TextCursor cursor(text.substr(section));
  cursor.word();
  long cells = number_in<long>(cursor.word()).value_or(-1);
  const long size = number_in<long>(cursor.line()).value_or(-1);
  if (cells < 0 || size < 0 || size > static_cast<long>(cursor.rest().size()) / (is_binary ? 4 : 1))
    return false;
  if (begins_with(cursor.rest(), "OFFSETS")) return true;
  long next_cell = 0;
  for (long k = 0; k < size; ++k) {
    long number = is_binary ? 0 : number_in<int>(cursor.word()).value_or(-1);
    for (int byte = 0; is_binary && byte < 4; ++byte)
      number = 256 * number + static_cast<unsigned char>(cursor.rest()[4 * k + byte]);
    if (k != next_cell) continue;
    next_cell += number + 1;
    --cells;
  }
  return next_cell == size && cells == 0;
}

/// meshio has names for the smaller integers that VTK 9.1 does not know.
std::string with_usual_type_names(std::string bytes) {
  const std::map<std::string, std::string> names{
      {" vtktypeint8", " char"},   {" vtktypeuint8", " unsigned_char"},
      {" vtktypeint16", " short"}, {" vtktypeuint16", " unsigned_short"},
      {" vtktypeint32", " int"},   {" vtktypeuint32", " unsigned_int"}};
  for (const auto& [name, usual] : names) {
    for (std::size_t at = bytes.find(name); at != std::string::npos; at = bytes.find(name, at))
      bytes.replace(at, name.size(), usual);
  }
  return bytes;
}

vtkSmartPointer<vtkUnstructuredGrid> read_legacy_grid(const MeshSpec& spec) {
  const std::string bytes = with_usual_type_names(read_bytes(spec.file));
  if (bytes.size() > std::numeric_limits<int>::max())
    throw mesh_error(spec, "it is over the limit of 2 GB for this format; save it as .vtu");
  if (!cell_sizes_add_up(bytes)) throw unreadable_by_vtk(spec);
  // This reader only complains of an array that is cut short, and leaves the rest of it unset.
  const VtkComplaints complaints;
  vtkNew<vtkUnstructuredGridReader> reader;
  reader->ReadFromInputStringOn();
  reader->SetInputString(bytes);
  reader->ReadAllScalarsOn();
  reader->ReadAllFieldsOn();
  reader->Update();
  if (!has_cells(*reader->GetOutput()) || complaints.has_error()) throw unreadable_by_vtk(spec);
  return reader->GetOutput();
}

}  // namespace

vtkSmartPointer<vtkUnstructuredGrid> read_vtk_grid(const MeshSpec& spec) {
  if (lower_case_extension(spec.file) == ".vtk") return read_legacy_grid(spec);
  vtkNew<vtkXMLUnstructuredGridReader> reader;
  reader->SetFileName(spec.file.c_str());
  reader->Update();
  if (has_cells(*reader->GetOutput())) return reader->GetOutput();
  if (!declares_no_cells(spec, *reader)) throw unreadable_by_vtk(spec);
  throw mesh_error(spec, "it has no cells; mesh the volume, and export it again");
}

vtkSmartPointer<vtkPolyData> read_vtk_surface(const MeshSpec& spec) {
  vtkNew<vtkXMLPolyDataReader> reader;
  reader->SetFileName(spec.file.c_str());
  reader->Update();
  if (!has_cells(*reader->GetOutput()) && !declares_no_cells(spec, *reader))
    throw unreadable_by_vtk(spec);
  return reader->GetOutput();
}

std::vector<int> points_of_cell(const MeshSpec& spec, vtkDataSet& data, vtkIdType cell) {
  const vtkNew<vtkIdList> list;
  data.GetCellPoints(cell, list);
  for (const vtkIdType point : *list) {
    if (point < 0 || point >= data.GetNumberOfPoints()) {
      throw damaged_mesh(spec, "a cell has a point that does not exist");
    }
  }
  return {list->begin(), list->end()};
}

vtkDataArray* first_cell_array(vtkDataSet& data, const std::vector<const char*>& names) {
  for (const char* name : names) {
    if (vtkDataArray* array = data.GetCellData()->GetArray(name)) return array;
  }
  return nullptr;
}

int tag_in(const MeshSpec& spec, vtkDataArray& tags, vtkIdType cell) {
  if (cell >= tags.GetNumberOfTuples()) throw unreadable_by_vtk(spec);
  const double value = tags.GetComponent(cell, 0);
  if (std::abs(value) <= std::numeric_limits<int>::max() && value == std::round(value))
    return static_cast<int>(value);
  throw mesh_error(
      spec, fmt::format("its array {} holds {:g}, which is no tag; export it with whole numbers",
                        tags.GetName(), value));
}

}  // namespace thetafsi
