add_library(thetafsi_kernels STATIC
  block_layout.cpp
  block_matrix.cpp
  cell_batches.cpp
  cell_operators.cpp
  columns.cpp
  curved_cells.cpp
  device.cpp
  difference_matrix.cpp
  elastic_cells.cpp
  flow_cells.cpp
  inflow.cpp
  moving_faces.cpp
  nodal.cpp
  sources.cpp
  sparse_matrix.cpp
  tasks.cpp
  transfer.cpp
  triangular_factors.cpp
  upwind_matrix.cpp
  vector.cpp
  wall_shear.cpp)
target_include_directories(thetafsi_kernels PUBLIC
  "${PROJECT_SOURCE_DIR}" "${PROJECT_SOURCE_DIR}/include")
# A GPU build must start, and say what is missing, on a machine without the driver's library.
target_link_options(thetafsi_kernels INTERFACE LINKER:--as-needed)
thetafsi_compile_kernels(thetafsi_kernels)
if(NOT THETAFSI_GPU)
  # Without this, g++ spends an instruction on each address of the scatter.
  set_property(SOURCE cell_operators.cpp PROPERTY COMPILE_OPTIONS
    $<$<CXX_COMPILER_ID:GNU>:-fno-tree-ter>)
  # Vectorised, the short rows of a sparse product become slow gathers and a serial sum.
  set_property(SOURCE sparse_matrix.cpp PROPERTY COMPILE_OPTIONS -fno-tree-vectorize)
endif()
