#include "engine/input/series/zipped_xml.hpp"

#include <expat.h>
#include <zip.h>

#include <algorithm>
#include <array>
#include <exception>

#include "engine/base/errors.hpp"
#include "engine/base/interrupt.hpp"

namespace thermocline {
namespace {

std::string_view local_name(std::string_view name) { return name.substr(name.find(':') + 1); }

}  // namespace

std::string_view Attributes::operator[](std::string_view name) const {
  for (const char** pair = pairs; *pair != nullptr; pair += 2) {
    if (local_name(pair[0]) == name) return pair[1];
  }
  return {};
}

Archive::Archive(std::string bytes, std::string name) : bytes_(std::move(bytes)), name_(std::move(name)) {
  zip_source_t* source = zip_source_buffer_create(bytes_.data(), bytes_.size(), 0, nullptr);
  zip_t* opened = source != nullptr ? zip_open_from_source(source, ZIP_RDONLY, nullptr) : nullptr;
  if (opened == nullptr) {
    zip_source_free(source);
    fail("is damaged or cut short");
  }
  zip_ = std::shared_ptr<zip>(opened, zip_discard);
}

bool Archive::has(const std::string& part) const {
  return zip_name_locate(zip_.get(), part.c_str(), ZIP_FL_NOCASE) >= 0;
}

void Archive::parse(const std::string& part, XmlHandlers handlers) const {
  if (!has(part)) return;
  XmlStream stream(*this, part, std::move(handlers));
  while (stream.advance()) {
  }
}

void Archive::fail(const std::string& problem) const {
  throw InputError(name_, 0, "the workbook " + problem, "save it again as .xlsx, or as CSV");
}

struct XmlStream::State {
  const Archive* archive;
  XmlHandlers handlers;
  std::unique_ptr<zip_file_t, decltype(&zip_fclose)> file;
  std::unique_ptr<XML_ParserStruct, decltype(&XML_ParserFree)> parser{XML_ParserCreate(nullptr), XML_ParserFree};
  std::string text = {};
  std::size_t inflated = 0;
  std::size_t depth = 0;
  bool ended = false;
  std::exception_ptr escaped = {};

  /// An exception must not unwind through Expat, which is C.
  template <class Action>
  static void guarded(void* self, Action action) noexcept {
    auto& state = *static_cast<State*>(self);
    try {
      if (!state.escaped) action(state);
    } catch (...) {
      state.escaped = std::current_exception();
      XML_StopParser(state.parser.get(), XML_FALSE);
    }
  }

  static void on_start(void* self, const char* name, const char** attributes) {
    guarded(self, [&](State& state) {
      constexpr std::size_t deepest = 100;
      if (++state.depth > deepest) state.archive->fail("is nested too deeply");
      state.text.clear();
      state.handlers.start(local_name(name), {attributes});
    });
  }

  static void on_end(void* self, const char* name) {
    guarded(self, [&](State& state) {
      --state.depth;
      if (state.handlers.end) state.handlers.end(local_name(name), state.text);
    });
  }

  static void on_text(void* self, const char* text, int length) {
    guarded(self, [&](State& state) {
      constexpr std::size_t longest_cell = 1U << 17U;
      if (state.text.size() < longest_cell) state.text.append(text, static_cast<std::size_t>(length));
    });
  }

  static void on_doctype(void* self, const char* /*name*/, const char* /*system*/, const char* /*id*/, int /*subset*/) {
    guarded(self, [](State& state) { state.archive->fail("declares XML entities, which no spreadsheet does"); });
  }
};

XmlStream::XmlStream(const Archive& archive, const std::string& part, XmlHandlers handlers)
    : state_(new State{
          &archive, std::move(handlers), {zip_fopen(archive.zip_.get(), part.c_str(), ZIP_FL_NOCASE), zip_fclose}}) {
  if (!state_->file || !state_->parser) archive.fail("is damaged, or locked by a password");
  XML_Parser parser = state_->parser.get();
  XML_SetUserData(parser, state_.get());
  XML_SetElementHandler(parser, State::on_start, State::on_end);
  XML_SetCharacterDataHandler(parser, State::on_text);
  XML_SetStartDoctypeDeclHandler(parser, State::on_doctype);
}

XmlStream::~XmlStream() = default;

bool XmlStream::advance() {
  State& state = *state_;
  if (state.ended) return false;
  stop_if_asked();
  std::array<char, 1U << 15U> piece{};
  const zip_int64_t size = zip_fread(state.file.get(), piece.data(), piece.size());
  if (size < 0) state.archive->fail("is damaged");
  state.inflated += static_cast<std::size_t>(size);
  if (state.inflated >
      std::clamp<std::size_t>(max_inflation * state.archive->bytes_.size(), 16'000'000, max_inflated_bytes)) {
    state.archive->fail("inflates past the limit of 100 times its size, or 1 GB");
  }
  state.ended = size == 0;
  const XML_Status status = XML_Parse(state.parser.get(), piece.data(), static_cast<int>(size), state.ended ? 1 : 0);
  if (state.escaped) std::rethrow_exception(state.escaped);
  if (status != XML_STATUS_OK) state.archive->fail("is damaged");
  return true;
}

}  // namespace thermocline
