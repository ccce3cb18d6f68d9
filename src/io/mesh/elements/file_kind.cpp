#include "io/mesh/elements/file_kind.hpp"

#include "io/files.hpp"
#include "io/mesh/elements/text_cursor.hpp"

namespace thetafsi {
namespace {

using Diagnosis = std::optional<std::string>;

/// The first bytes of a file, and its name.
struct FileStart {
  explicit FileStart(const std::filesystem::path& file)
      : path(file), ending(lower_case_extension(file)), bytes(read_bytes(file, 4096)) {
    // Enough to see through UTF-16 and byte-order marks.
    std::copy_if(bytes.begin(), bytes.end(), std::back_inserter(text),
                 [](char c) { return c != '\0' && static_cast<unsigned char>(c) < 0x80; });
    text = in_lower_case(text).erase(0, text.find_first_not_of(" \t\r\n"));
  }

  [[nodiscard]] bool has_magic(std::string_view magic, std::size_t at = 0) const {
    return bytes.size() > at && begins_with(std::string_view(bytes).substr(at), magic);
  }
  [[nodiscard]] bool begins(std::string_view start) const { return begins_with(text, start); }
  [[nodiscard]] bool has_markup(std::string_view tag) const {
    return begins("<") && holds(text, tag);
  }
  [[nodiscard]] bool ends_in(std::initializer_list<std::string_view> endings) const {
    return std::find(endings.begin(), endings.end(), ending) != endings.end();
  }
  [[nodiscard]] std::string named(const char* extension) const {
    return std::filesystem::path(path).replace_extension(extension).string();
  }

  std::filesystem::path path;
  std::string ending;
  std::string bytes;
  /// The ASCII letters, in lower case, from the first word on.
  std::string text;
};

Diagnosis as_placeholder(const FileStart& file) {
  if (file.bytes.find_first_not_of(" \t\r\n") == std::string::npos)
    return "it is empty; copy or export it again";
  if (file.text.empty())
    return "it begins with nothing but zeros, as a copy that failed does; copy it again";
  if (file.begins("version https://git-lfs")) {
    return "it is a Git LFS pointer, not the file itself; run `git lfs pull` in its repository";
  }
  if (file.begins("/annex/objects") || file.begins(".git/annex") ||
      (file.begins("../") && holds(file.text, ".git/annex"))) {
    return "it is a git-annex pointer, not the file itself; run `git annex get` on it";
  }
  if (file.has_markup("<!doctype html") || file.has_markup("<html")) {
    return "it is a web page (HTML), not the file that the page shows; download the raw file";
  }
  if (file.has_magic({"\0\5\26\7", 4}))
    return "it is macOS's record of another file; name that one, without the \"._\"";
  return std::nullopt;
}

Diagnosis as_archive(const FileStart& file) {
  constexpr std::array<std::pair<const char*, const char*>, 7> archives{
      {{"\x1F\x8B", "gzip"},
       {"PK\3\4", "zip"},
       {"BZh", "bzip2"},
       {"\3757zXZ", "xz"},
       {"7z\xBC\xAF", "7z"},
       {"\x28\xB5\x2F\xFD", "zstd"},
       {"Rar!", "rar"}}};
  for (const auto& [magic, name] : archives) {
    if (file.has_magic(magic))
      return fmt::format("it is a {} archive; unpack it, and name the mesh that it holds", name);
  }
  if (file.has_magic("ustar", 257))
    return "it is a tar archive; unpack it, and name the mesh that it holds";
  return std::nullopt;
}

bool is_binary_stl(const FileStart& file) {
  std::uintmax_t triangles = 0;
  for (int k = 83; file.bytes.size() >= 84 && k >= 80; --k)
    triangles = 256 * triangles + static_cast<unsigned char>(file.bytes[k]);
  return triangles > 0 && std::filesystem::file_size(file.path) == 84 + 50 * triangles;
}

Diagnosis as_geometry(const FileStart& file) {
  const auto surface = [](const char* format) {
    return fmt::format(
        "it is a surface ({}), with no cells inside; `thetafsi vessel` makes a mesh and a case "
        "of it; or mesh its volume with Gmsh, SimVascular or VMTK, and name that mesh",
        format);
  };
  if ((file.begins("solid") && holds(file.text, "facet normal")) || is_binary_stl(file))
    return surface("STL");
  if (file.begins("ply\n") || file.begins("ply\r")) return surface("PLY");
  if (file.begins("# vtk") && holds(file.text, "dataset polydata"))
    return surface("VTK's polygonal data");
  if (file.ends_in({".stl", ".obj", ".off", ".ply"})) return surface(file.ending.c_str());
  if (file.begins("iso-10303") || file.ends_in({".step", ".stp", ".iges", ".igs", ".brep"})) {
    return "it is a CAD model, not a mesh; name a .geo script that merges it and gives it physical "
           "groups";
  }
  if (file.has_magic("DICM", 128) || file.ends_in({".dcm", ".nii", ".nrrd", ".mha", ".vti"})) {
    return "it is an image, not a mesh; segment and mesh it first, with SimVascular or VMTK";
  }
  return std::nullopt;
}

Diagnosis as_other_mesh(const FileStart& file) {
  const auto convert = [&file](const std::string& what, const std::string& from) {
    return fmt::format(
        "it is {}; convert it with `meshio convert {} {}` (after `pip install meshio h5py`), and "
        "name that file",
        what, from, file.named(".vtu"));
  };
  if (file.has_markup("<mitk_mesh") || (file.has_markup("<format") && file.ending == ".msh")) {
    return "it is the XML file of a SimVascular project's mesh settings; name the mesh itself, " +
           file.named(".vtu");
  }
  if (file.begins("(") && file.text.size() > 1 && number_in<int>(file.text.substr(1, 1))) {
    return "it is an ANSYS Fluent mesh, not Gmsh's; export it as .inp or .vtu. If meshio wrote it, "
           "ask it for `--output-format gmsh22`";
  }
  if (file.has_markup("<xdmf") || file.ends_in({".xdmf", ".xmf"}))
    return convert("an XDMF mesh", file.path.string());
  if (file.has_markup("<dolfin")) return convert("a DOLFIN XML mesh", file.path.string());
  if (file.ends_in({".cgns", ".exo", ".e", ".bdf", ".nas", ".meshb", ".su2", ".vol", ".ele",
                    ".node", ".cas", ".neu"})) {
    return "it is a mesh in a format that is not read here; export it as .msh (Gmsh's), .vtu, "
           ".inp, .unv or .med";
  }
  if (file.has_magic("\x89HDF") && !file.ends_in({".med", ".rmed"})) {
    return convert("an HDF5 file, which needs the .xdmf file that describes it",
                   file.named(".xdmf"));
  }
  if (file.begins("mfem ")) return "it is an MFEM mesh, not Medit's; have MFEM save it as .vtk";
  if (holds(file.text, "foamfile"))
    return "it is a file of OpenFOAM; convert the case with foamToVTK, and name its .vtu file";
  return std::nullopt;
}

/// A format that we read, under another ending.
Diagnosis as_misnamed(const FileStart& file) {
  const auto unless_named = [&file](const char* what, const char* ending) -> Diagnosis {
    if (begins_with(file.ending, ending)) return std::nullopt;
    return fmt::format("it is {}; rename it to {}", what, file.named(ending));
  };
  if (file.begins("$meshformat")) return unless_named("a Gmsh mesh", ".msh");
  if (file.has_markup("<unstructuredgrid"))
    return unless_named("a mesh in VTK's XML format", ".vtu");
  if (file.begins("# vtk") && holds(file.text, "dataset unstructured_grid"))
    return unless_named("a mesh in VTK's legacy format", ".vtk");
  if (file.begins("meshversionformatted")) return unless_named("a Medit mesh", ".mesh");
  if (file.begins("*heading") || file.begins("*node"))
    return unless_named("an Abaqus mesh", ".inp");
  if (file.has_markup("<polydata")) {
    if (file.ending == ".vtp") return std::nullopt;
    return "it is a surface (VTK's polygonal data), with no cells inside; name the volume mesh";
  }
  if (file.has_markup("<vtkfile type=\"punstr") || file.ends_in({".pvtu", ".pvd", ".vtm"}) ||
      (file.begins("# vtk") && holds(file.text, "dataset ")) || file.ends_in({".vts", ".vtr"})) {
    return "it is VTK's, but not one unstructured grid; in ParaView, apply Clean to Grid and save "
           "it as .vtu";
  }
  if (file.begins("<") && !file.has_markup("<vtkfile") && !file.ends_in({".vtu", ".vtp"}))
    return "it is an XML file, not a mesh; name the mesh's own file";
  if (file.ending == ".toml") return "it is a case file, not a mesh; `thetafsi check` takes those";
  if (file.ending == ".geo" && holds(file.bytes, {"\0", 1}))
    return "it is not UTF-8 text, which Gmsh needs of a script; save it so";
  const bool is_script = holds(file.text, "setfactory(") || holds(file.text, "point(");
  if (is_script && file.ending != ".geo") {
    return "it is a Gmsh script, and only a file whose name ends in .geo is run; rename it if you "
           "trust it";
  }
  return std::nullopt;
}

}  // namespace

std::optional<std::string> wrong_container(const std::filesystem::path& file) {
  const FileStart start(file);
  const Diagnosis placeholder = as_placeholder(start);
  return placeholder ? placeholder : as_archive(start);
}

std::optional<std::string> wrong_kind(const std::filesystem::path& file) {
  const FileStart start(file);
  for (const auto diagnose :
       {as_placeholder, as_archive, as_geometry, as_other_mesh, as_misnamed}) {
    if (Diagnosis diagnosis = diagnose(start)) return diagnosis;
  }
  return std::nullopt;
}

}  // namespace thetafsi
