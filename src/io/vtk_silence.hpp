#pragma once

#include <vtkObject.h>

namespace thetafsi {

/// Keeps VTK from printing while it lives: a failure becomes our one message.
class VtkSilence {
 public:
  VtkSilence() { vtkObject::GlobalWarningDisplayOff(); }
  ~VtkSilence() { vtkObject::SetGlobalWarningDisplay(before_); }
  VtkSilence(const VtkSilence&) = delete;
  VtkSilence& operator=(const VtkSilence&) = delete;

 private:
  int before_ = vtkObject::GetGlobalWarningDisplay();
};

}  // namespace thetafsi
