// Terminal modes, size and foreground group.
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

#include "loop/signals.h"
#include "posix/addon.h"

namespace kornvm {

template <>
struct Convert<termios> {
  static termios from(Napi::Value value) {
    termios modes{};
    modes.c_iflag = field<tcflag_t>(value, "input");
    modes.c_oflag = field<tcflag_t>(value, "output");
    modes.c_cflag = field<tcflag_t>(value, "control");
    modes.c_lflag = field<tcflag_t>(value, "local");
    const auto characters = field<std::vector<cc_t>>(value, "characters");
    std::copy_n(characters.begin(), std::min<size_t>(characters.size(), NCCS), modes.c_cc);
    return modes;
  }
  static Napi::Value to(Napi::Env env, const termios& modes) {
    return Record(env)
        .with("input", modes.c_iflag)
        .with("output", modes.c_oflag)
        .with("control", modes.c_cflag)
        .with("local", modes.c_lflag)
        .with("characters", std::vector<cc_t>(std::begin(modes.c_cc), std::end(modes.c_cc)));
  }
};

namespace {

bool isTerminal(int fd) { return isatty(fd) == 1; }

Napi::Value getTerminalModes(Napi::Env env, int fd) {
  termios modes{};
  return tcgetattr(fd, &modes) == 0 ? toJs(env, modes) : failure(env);
}

int setTerminalModes(int fd, const termios& wanted) {
  // Starting from the present modes keeps the line discipline and speeds, which the face does not carry.
  termios modes{};
  if (tcgetattr(fd, &modes) != 0) return -errno;
  modes.c_iflag = wanted.c_iflag;
  modes.c_oflag = wanted.c_oflag;
  modes.c_cflag = wanted.c_cflag;
  modes.c_lflag = wanted.c_lflag;
  std::ranges::copy(wanted.c_cc, modes.c_cc);
  return attempt([&] { return tcsetattr(fd, TCSADRAIN, &modes); });
}

pid_t getForegroundGroup(int fd) {
  return attempt([&] { return tcgetpgrp(fd); });
}

int setForegroundGroup(int fd, pid_t group) {
  // A shell takes the terminal back while it is in the background, which would otherwise stop it.
  const BlockedSignals blocked(SIGTTOU);
  return attempt([&] { return tcsetpgrp(fd, group); });
}

Napi::Value windowSize(Napi::Env env, int fd) {
  winsize size{};
  if (ioctl(fd, TIOCGWINSZ, &size) != 0) return failure(env);
  return Record(env).with("rows", size.ws_row).with("columns", size.ws_col);
}

}  // namespace

void defineTerminal(Napi::Object exports) {
  define<isTerminal>(exports, "isTerminal");
  define<getTerminalModes>(exports, "getTerminalModes");
  define<setTerminalModes>(exports, "setTerminalModes");
  define<getForegroundGroup>(exports, "getForegroundGroup");
  define<setForegroundGroup>(exports, "setForegroundGroup");
  define<windowSize>(exports, "windowSize");
}

}  // namespace kornvm
