file(GLOB_RECURSE kernel_sources CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" *.cpp)
add_library(thetafsi_kernels STATIC ${kernel_sources})
target_include_directories(thetafsi_kernels PUBLIC
  "${PROJECT_SOURCE_DIR}" "${PROJECT_SOURCE_DIR}/include")
# A GPU build must start, and say what is missing, on a machine without the driver's library.
target_link_options(thetafsi_kernels INTERFACE LINKER:--as-needed)
thetafsi_compile_kernels(thetafsi_kernels)
if(NOT THETAFSI_GPU)
  # Without this, g++ spends an instruction on each address of the scatter.
  set_property(SOURCE operators/cell_operators.cpp PROPERTY COMPILE_OPTIONS
    $<$<CXX_COMPILER_ID:GNU>:-fno-tree-ter>)
  # Vectorised, the short rows of a sparse product become slow gathers and a serial sum.
  set_property(SOURCE algebra/sparse_matrix.cpp PROPERTY COMPILE_OPTIONS -fno-tree-vectorize)
endif()
