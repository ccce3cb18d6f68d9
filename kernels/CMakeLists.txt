# The wall's material laws, by their headers in laws/. The first is the default.
set(wall_laws
  linear_elastic
  st_venant_kirchhoff
  neo_hookean
  mooney_rivlin
  hgo
)

# A law's type is its file's name in CamelCase.
foreach(law IN LISTS wall_laws)
  string(APPEND law_includes "#include \"kernels/laws/${law}.hpp\"\n")
  set(type "")
  string(REPLACE "_" ";" words "${law}")
  foreach(word IN LISTS words)
    string(SUBSTRING "${word}" 0 1 initial)
    string(SUBSTRING "${word}" 1 -1 rest)
    string(TOUPPER "${initial}" initial)
    string(APPEND type "${initial}${rest}")
  endforeach()
  list(APPEND law_types "${type}")
endforeach()
list(JOIN law_types ", " law_types)
configure_file(laws/all_wall_laws.hpp.in laws/all_wall_laws.hpp @ONLY)

file(GLOB_RECURSE kernel_sources CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" *.cpp)
add_library(thetafsi_kernels STATIC ${kernel_sources})
# Without the dot, ccache 4.7 makes this path relative to the build folder, and then cannot share
# the host code between build/ and build/cuda/.
target_include_directories(thetafsi_kernels PUBLIC
  "${PROJECT_SOURCE_DIR}/." "${PROJECT_SOURCE_DIR}/include")
target_include_directories(thetafsi_kernels PRIVATE "${PROJECT_BINARY_DIR}")
# A GPU build must start, and say what is missing, on a machine without the driver's library.
target_link_options(thetafsi_kernels INTERFACE LINKER:--as-needed)
thetafsi_compile_kernels(thetafsi_kernels)
if(NOT THETAFSI_GPU)
  # Without this, g++ spends an instruction on each address of the scatter.
  set_property(SOURCE operators/cell_operators.cpp PROPERTY COMPILE_OPTIONS
    $<$<CXX_COMPILER_ID:GNU>:-fno-tree-ter>)
  # Vectorised, the short rows of a sparse product become slow gathers and a serial sum.
  set_property(SOURCE algebra/row_product.cpp algebra/sparse_matrix.cpp
    PROPERTY COMPILE_OPTIONS -fno-tree-vectorize)
endif()
