#include "tools/cli/listener.hpp"

#include "engine/base/interrupt.hpp"

namespace thermocline::cli {
namespace {

thread_local Listener* listening = nullptr;

}  // namespace

Listening::Listening(Listener& listener) {
  listening = &listener;
  heed_on_this_thread(&listener.stop);
}

Listening::~Listening() {
  listening = nullptr;
  heed_on_this_thread(nullptr);
}

Listener* Listening::current() { return listening; }

}  // namespace thermocline::cli
