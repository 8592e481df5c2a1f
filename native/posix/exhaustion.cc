// Ends a program that has run out of memory with one line and a failure status, in place of a dump and a signal.
// V8 starts its dump on C's `stderr` before it calls any handler, so that stream is the only place to step in.
#include <signal.h>
#include <sys/mman.h>
#include <unistd.h>

#include <cstdio>
#include <new>

#include "posix/addon.h"

namespace kornvm {
namespace {

/** How the dumps of V8 and Node begin. */
constexpr std::string_view kDumps[] = {"\n<--- Last few GCs", "FATAL ERROR: ", "\n#\n# Fatal javascript OOM",
                                       "\n\n#\n# Fatal error in , line 0"};

char lastWords[256];

[[noreturn]] void giveUp() {
  [[maybe_unused]] const ssize_t written = write(STDERR_FILENO, lastWords, strlen(lastWords));
  _exit(1);
}

ssize_t screen(void*, const char* bytes, size_t count) {
  for (const std::string_view dump : kDumps) {
    if (std::string_view(bytes, count).starts_with(dump)) giveUp();
  }
  return std::max<ssize_t>(write(STDERR_FILENO, bytes, count), 0);
}

/** V8 does not check every allocation, so a crash with hardly any memory left is put down to that. */
void onCrash(int number) {
  constexpr size_t kLittle = 64 << 20;
  if (mmap(nullptr, kLittle, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0) == MAP_FAILED) giveUp();
  raise(number);
}

void watchForCrashes() {
  for (const int number : {SIGSEGV, SIGTRAP}) {
    struct sigaction action {};
    sigaction(number, nullptr, &action);
    if (action.sa_handler == SIG_IGN) continue;
    action.sa_handler = onCrash;
    action.sa_flags = SA_RESETHAND;
    sigaction(number, &action, nullptr);
  }
}

void onExhaustion(const std::string& message) {
  snprintf(lastWords, sizeof lastWords, "%s", message.c_str());
  std::set_new_handler(giveUp);
  // Without a limit the kernel seldom refuses memory.
  if (rlimit data; getrlimit(RLIMIT_DATA, &data) == 0 && data.rlim_cur != RLIM_INFINITY) watchForCrashes();
  FILE* screened = fopencookie(nullptr, "w", {nullptr, screen, nullptr, nullptr});
  if (!screened) return;
  setvbuf(screened, nullptr, _IONBF, 0);
  stderr = screened;
}

}  // namespace

void defineExhaustion(Napi::Object exports) { define<onExhaustion>(exports, "onExhaustion"); }

}  // namespace kornvm
