#include "io/mesh/vtk_data.hpp"

#include <vtkCellData.h>
#include <vtkIdList.h>
#include <vtkLogger.h>
#include <vtkNew.h>
#include <vtkStringOutputWindow.h>
#include <vtkUnstructuredGridReader.h>
#include <vtkXMLPolyDataReader.h>
#include <vtkXMLUnstructuredGridReader.h>

#include "io/files.hpp"
#include "io/mesh/mesh_checks.hpp"
#include "io/mesh/text_cursor.hpp"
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

vtkSmartPointer<vtkUnstructuredGrid> read_legacy_grid(const MeshSpec& spec) {
  // This reader only complains of an array that is cut short, and leaves the rest of it unset.
  const VtkComplaints complaints;
  vtkNew<vtkUnstructuredGridReader> reader;
  reader->SetFileName(spec.file.c_str());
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
