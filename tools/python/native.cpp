// The compiled part of the Python package. thermocline/_native.pyi describes it.
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <chrono>

#include "engine/base/errors.hpp"
#include "engine/base/version.hpp"
#include "engine/output/json.hpp"
#include "engine/questions/live/live_simulation.hpp"
#include "tools/cli/command_line.hpp"
#include "tools/cli/listener.hpp"

namespace py = pybind11;

namespace thermocline {
namespace {

using ReleasesGil = py::call_guard<py::gil_scoped_release>;

/// A file's name in a message need not be UTF-8.
py::str as_text(const std::string& bytes) { return py::bytes(bytes).attr("decode")("utf-8", "replace"); }

template <class... More>
void raise_as(const char* name, const Error& error, const More&... more) {
  const py::object type = py::module_::import("thermocline.errors").attr(name);
  PyErr_SetObject(type.ptr(), type(as_text(error.what()), more...).ptr());
}

// NOLINTNEXTLINE(performance-unnecessary-value-param): the signature is pybind11's
void translate(std::exception_ptr thrown) {
  try {
    if (thrown) std::rethrow_exception(thrown);
  } catch (const InputError& error) {
    py::list faults;
    for (const Diagnostic& fault : error.diagnostics())
      faults.append(py::make_tuple(as_text(fault.file), fault.line, as_text(fault.path), as_text(fault.message),
                                   as_text(fault.mend)));
    raise_as("InputError", error, faults);
  } catch (const SolverError& error) {
    raise_as("SolverError", error);
  } catch (const FileError& error) {
    raise_as("FileError", error);
  } catch (const Error& error) {
    raise_as("Error", error);
  }
}

void bind_commands(py::module_& module) {
  py::class_<Document>(module, "Document")
      .def(py::init([](const std::string& bytes, const std::string& name, const std::string& folder) {
        return Document::parse(bytes, name, folder);
      }))
      .def("set", py::overload_cast<std::string_view>(&Document::set))
      .def(
          "graft", [](Document& self, const std::string& path, const Document& part) { self.set(path, part.root()); },
          py::keep_alive<1, 3>())
      .def("has", [](const Document& self, const std::string& path) { return self.root().find(path) != nullptr; })
      .def("yaml", [](const Document& self) { return to_yaml(self.root()); });

  py::class_<cli::Listener>(module, "Command")
      .def(py::init())
      .def("run", cli::run_for, ReleasesGil())
      .def("stop", [](cli::Listener& self) { self.stop = true; })
      .def_property_readonly("progress", &cli::Listener::progress)
      .def_readonly("json", &cli::Listener::json)
      .def_property_readonly("text", [](const cli::Listener& self) { return as_text(self.text); })
      .def_readonly("warnings", &cli::Listener::warnings);

  module.def("main", [](std::vector<std::string> arguments) {
    std::vector<char*> pointers;
    pointers.reserve(arguments.size());
    for (std::string& argument : arguments) pointers.push_back(argument.data());
    return cli::run_command_line(static_cast<int>(pointers.size()), pointers.data());
  });
}

/// A long advance lets other Python threads run, and they must keep off it meanwhile.
class Guarded {
 public:
  explicit Guarded(LiveSimulation live) : live_(std::move(live)) {}

  LiveSimulation& get() {
    if (is_busy_) throw Error("the simulation is advancing in another thread; give each thread a copy");
    return live_;
  }

  /// Returns the number of warnings so far.
  std::size_t advance(double seconds, const py::object& progress) {
    constexpr double short_step = 900;  // done sooner than the GIL could change hands
    if (seconds <= short_step) {
      get().advance(seconds);
    } else {
      advance_unlocked(seconds, progress);
    }
    return live_.warnings().size();
  }

 private:
  void advance_unlocked(double seconds, const py::object& progress) {
    using Clock = std::chrono::steady_clock;
    LiveSimulation& live = get();
    is_busy_ = true;
    const std::unique_ptr<bool, void (*)(bool*)> frees(&is_busy_, [](bool* flag) { *flag = false; });
    const py::gil_scoped_release unlocked;
    live.advance(seconds, [&, looked = Clock::now()](double share) mutable {
      if (Clock::now() - looked < std::chrono::milliseconds(100)) return;
      looked = Clock::now();
      const py::gil_scoped_acquire locked;
      if (PyErr_CheckSignals() != 0) throw py::error_already_set();
      if (!progress.is_none()) progress(share);
    });
  }

  LiveSimulation live_;
  bool is_busy_ = false;
};

/// Each finding's gist, by which Python tells of it only once, and its sentence.
std::vector<std::pair<std::string, std::string>> notices(const std::vector<Finding>& findings) {
  std::vector<std::pair<std::string, std::string>> pairs;
  pairs.reserve(findings.size());
  for (const Finding& finding : findings) pairs.emplace_back(finding.gist(), finding.text());
  return pairs;
}

void bind_simulation(py::module_& module) {
  py::class_<Guarded>(module, "Simulation")
      .def(py::init([](const Document& scenario, bool is_fast) {
        const py::gil_scoped_release unlocked;
        return Guarded(LiveSimulation(scenario, is_fast ? Solver::fast : Solver::cvode));
      }))
      .def_static("load", [](const std::string& text) { return Guarded(LiveSimulation::load(text)); })
      .def("save", [](Guarded& self) { return self.get().save(); })
      .def("copy", [](Guarded& self) { return Guarded(self.get()); })
      .def("set",
           [](Guarded& self, const std::vector<std::pair<std::string, std::string>>& pairs) {
             std::vector<Change> changes;
             changes.reserve(pairs.size());
             for (const auto& [path, value] : pairs) changes.push_back({path, value});
             self.get().set(changes);
           })
      .def("advance", &Guarded::advance)
      .def("time", [](Guarded& self) { return self.get().time(); })
      .def("temperatures", [](Guarded& self) { return self.get().temperatures(); })
      .def("running", [](Guarded& self) { return self.get().running(); })
      .def("warnings", [](Guarded& self) { return notices(self.get().findings()); })
      .def("json", [](Guarded& self) {
        const RunResult result = self.get().result();
        return std::pair(to_json(result), notices(result.findings));
      });
}

}  // namespace
}  // namespace thermocline

PYBIND11_MODULE(_native, module) {
  py::register_exception_translator(thermocline::translate);
  module.attr("version") = std::string(thermocline::version());
  thermocline::bind_commands(module);
  thermocline::bind_simulation(module);
}
