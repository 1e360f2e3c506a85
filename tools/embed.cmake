# cmake -D OUTPUT=embedded.cpp -D "FILES=a;b" -P embed.cmake: writes the source behind embedded.hpp.
set(entries "")
foreach(path IN LISTS FILES)
  get_filename_component(name "${path}" NAME)
  file(READ "${path}" hex HEX)
  string(REGEX REPLACE "(..)" "\\\\x\\1" bytes "${hex}")
  string(APPEND entries "      {\"${name}\", \"${bytes}\"sv},\n")
endforeach()
file(WRITE "${OUTPUT}" "#include \"tools/embedded.hpp\"

#include <map>

std::string_view thermocline::embedded_file(std::string_view name) {
  using namespace std::string_view_literals;
  static const std::map<std::string_view, std::string_view> files{
${entries}  };
  return files.at(name);
}
")
