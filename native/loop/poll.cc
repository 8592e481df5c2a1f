// The one place where a shell sleeps: until a descriptor is ready, a signal is caught or time is up.
#include <poll.h>

#include "loop/signals.h"
#include "posix/addon.h"

namespace kornvm {
namespace {

/** The layout of one watch in the array that JavaScript passes. */
enum Slot { kDescriptor, kWanted, kSeen, kSlotCount };

timespec toTimespec(double milliseconds) {
  const double seconds = std::min<double>(milliseconds / 1000, INT32_MAX);
  return {static_cast<time_t>(seconds), static_cast<long>((seconds - std::floor(seconds)) * 1e9)};
}

int waitForEvents(Napi::Env env, std::span<int32_t> watches, size_t count, double timeout) {
  if (count > watches.size() / kSlotCount) throw Napi::RangeError::New(env, "the array holds fewer watches than that");
  if (std::isnan(timeout)) throw Napi::RangeError::New(env, "the time-out is not a number");

  thread_local std::vector<pollfd> polled;
  polled.clear();
  for (size_t at = 0; at < count * kSlotCount; at += kSlotCount) {
    polled.push_back({watches[at + kDescriptor], static_cast<short>(watches[at + kWanted]), 0});
  }
  polled.push_back({signalDescriptor(), POLLIN, 0});

  const timespec limit = toTimespec(std::max(timeout, 0.0));
  if (ppoll(polled.data(), polled.size(), timeout < 0 ? nullptr : &limit, nullptr) < 0) {
    if (errno != EINTR) return -errno;
    // Look once more without waiting, so that this call accounts for the signal and the next one can sleep.
    poll(polled.data(), polled.size(), 0);
  }
  if (polled.back().revents != 0) drainSignalDescriptor();

  int ready = 0;
  for (size_t index = 0; index < count; index++) {
    watches[index * kSlotCount + kSeen] = polled[index].revents;
    ready += polled[index].revents != 0;
  }
  return ready;
}

}  // namespace

void definePoll(Napi::Object exports) { define<waitForEvents>(exports, "poll"); }

}  // namespace kornvm
