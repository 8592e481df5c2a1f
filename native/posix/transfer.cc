// Reading and writing. Other processes share our file descriptions, so not blocking is done without O_NONBLOCK.
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/uio.h>
#include <unistd.h>

#include "loop/signals.h"
#include "posix/addon.h"

namespace kornvm {
namespace {

using Bytes = std::span<uint8_t>;

/** True also when the descriptor is in error, which the transfer then reports. */
bool isReady(int fd, short events) {
  pollfd watch{fd, events, 0};
  return fd < 0 || attempt([&] { return poll(&watch, 1, 0); }) != 0;
}

ssize_t readBlocking(int fd, Bytes bytes) {
  return attempt([&] { return read(fd, bytes.data(), bytes.size()); });
}

ssize_t writeBlocking(int fd, Bytes bytes) {
  return attempt([&] { return write(fd, bytes.data(), bytes.size()); });
}

ssize_t readReady(int fd, Bytes bytes) {
  if (isReady(fd, POLLIN)) return readBlocking(fd, bytes);
  // The write end of a pipe never becomes readable, so waiting for it would hang.
  return (fcntl(fd, F_GETFL) & O_ACCMODE) == O_WRONLY ? -EBADF : -EAGAIN;
}

/** A pipe cannot be peeked at, but tee(2) can copy its contents to another. */
struct PeekPipe {
  int ends[2] = {-1, -1};

  bool open() { return ends[0] >= 0 || pipe2(ends, O_CLOEXEC) == 0; }
  void forget() {
    for (int& end : ends) {
      if (end >= 0) close(std::exchange(end, -1));
    }
  }
  ~PeekPipe() { forget(); }
};

thread_local PeekPipe peekPipe;

ssize_t peek(int fd, Bytes bytes) {
  if (!peekPipe.open()) return -errno;
  const ssize_t copied = attempt([&] { return tee(fd, peekPipe.ends[1], bytes.size(), SPLICE_F_NONBLOCK); });
  if (copied > 0) return readBlocking(peekPipe.ends[0], bytes.first(copied));
  if (copied != -EINVAL) return copied;
  const ssize_t seen = attempt([&] { return recv(fd, bytes.data(), bytes.size(), MSG_PEEK | MSG_DONTWAIT); });
  return seen == -ENOTSOCK ? -EINVAL : seen;
}

/** POLLOUT promises room for PIPE_BUF bytes and no more. */
ssize_t writeWhileRoom(int fd, Bytes bytes) {
  size_t total = 0;
  while (total < bytes.size() && isReady(fd, POLLOUT)) {
    const ssize_t written = writeBlocking(fd, bytes.subspan(total, std::min<size_t>(bytes.size() - total, PIPE_BUF)));
    if (written <= 0) return total > 0 ? static_cast<ssize_t>(total) : written;
    total += written;
  }
  return total == 0 && (fcntl(fd, F_GETFL) & O_ACCMODE) == O_RDONLY ? -EBADF : static_cast<ssize_t>(total);
}

ssize_t writeToPipe(int fd, Bytes bytes) {
  const BlockedSignals blocked(SIGPIPE);
  const iovec piece{bytes.data(), bytes.size()};
  ssize_t written = attempt([&] { return pwritev2(fd, &piece, 1, -1, RWF_NOWAIT); });
  // Named pipes, and all pipes before Linux 6.4, refuse RWF_NOWAIT.
  if (written == -EOPNOTSUPP || written == -ENOSYS) written = writeWhileRoom(fd, bytes);
  if (written < static_cast<ssize_t>(bytes.size())) blocked.discardPending();
  return written;
}

ssize_t writeByKind(int fd, Bytes bytes) {
  struct stat status;
  if (fstat(fd, &status) != 0) return -errno;
  if (S_ISFIFO(status.st_mode)) return writeToPipe(fd, bytes);
  if (S_ISSOCK(status.st_mode)) {
    return attempt([&] { return send(fd, bytes.data(), bytes.size(), MSG_DONTWAIT | MSG_NOSIGNAL); });
  }
  return S_ISCHR(status.st_mode) && isatty(fd) ? writeWhileRoom(fd, bytes) : writeBlocking(fd, bytes);
}

ssize_t writeReady(int fd, Bytes bytes) {
  const ssize_t written = writeByKind(fd, bytes);
  return written == -EAGAIN ? 0 : written;
}

template <ssize_t (*transfer)(int, Bytes)>
ssize_t onRange(Napi::Env env, int fd, Bytes buffer, size_t offset, size_t length) {
  if (offset > buffer.size() || length > buffer.size() - offset) {
    throw Napi::RangeError::New(env, "the range is outside the buffer");
  }
  return transfer(fd, buffer.subspan(offset, length));
}

}  // namespace

void forgetPeekPipe() { peekPipe.forget(); }

void defineTransfer(Napi::Object exports) {
  define<onRange<readBlocking>>(exports, "read");
  define<onRange<readReady>>(exports, "readReady");
  define<onRange<peek>>(exports, "peek");
  define<onRange<writeBlocking>>(exports, "write");
  define<onRange<writeReady>>(exports, "writeReady");
}

}  // namespace kornvm
