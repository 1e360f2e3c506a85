#pragma once

#include <cstddef>
#include <stdexcept>
#include <string>
#include <vector>

namespace thermocline {

/// One fault in the input: where it is, what is wrong, and how to mend it.
struct Diagnostic {
  std::string file;
  std::size_t line = 0;    ///< from 1; 0 if there is none
  std::size_t column = 0;  ///< from 1; 0 if there is none
  std::string path;        ///< of the key, as in `tank.volume`
  std::string message;
  std::string mend;
  std::string source_line;
  /// A key, a word, a unit or a file is wrong in itself, whatever the other values are.
  bool is_malformed = false;
  bool is_absent = false;  ///< the key is needed, and is not there

  /// As a compiler would print it.
  [[nodiscard]] std::string text() const;
};

/// The base of every error that the library throws on purpose.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The input cannot be used as it is.
class InputError : public Error {
 public:
  explicit InputError(std::vector<Diagnostic> diagnostics);
  explicit InputError(const std::string& message, const std::string& mend = {});
  InputError(const std::string& file, std::size_t line, const std::string& message, const std::string& mend);

  [[nodiscard]] const std::vector<Diagnostic>& diagnostics() const { return diagnostics_; }
  /// Whether each value is sound in itself, and they only do not fit together: another size might be built.
  [[nodiscard]] bool is_misfit() const;

 private:
  std::vector<Diagnostic> diagnostics_;
};

/// The integration could not go on.
class SolverError : public Error {
 public:
  using Error::Error;
};

/// A result could not be written.
class FileError : public Error {
 public:
  using Error::Error;
};

/// For a progress callback to throw when the user has asked to stop.
class Interrupted : public Error {
 public:
  using Error::Error;
};

}  // namespace thermocline
