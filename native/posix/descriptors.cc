// Making, closing and adjusting descriptors.
#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>

#include "posix/addon.h"

namespace kornvm {
namespace {

int openFile(int directory, const Path& path, int flags, mode_t mode) {
  return attempt([&] { return openat(directory, path.c_str(), flags | O_CLOEXEC, mode); });
}

// Linux frees the descriptor even when close is interrupted, so it must not be tried again.
int closeDescriptor(int fd) { return close(fd) == 0 || errno == EINTR ? 0 : -errno; }

int duplicate(int fd) {
  return attempt([&] { return fcntl(fd, F_DUPFD_CLOEXEC, 0); });
}

Napi::Value makePipe(Napi::Env env) {
  std::vector<int> ends(2);
  return pipe2(ends.data(), O_CLOEXEC) == 0 ? toJs(env, ends) : failure(env);
}

int memoryFile() {
  return attempt([] { return memfd_create("kornvm", MFD_CLOEXEC); });
}

off_t seek(int fd, off_t offset, int whence) {
  return attempt([&] { return lseek(fd, offset, whence); });
}

int truncateFile(int fd, off_t size) {
  return attempt([&] { return ftruncate(fd, size); });
}

int getFlags(int fd) {
  return attempt([&] { return fcntl(fd, F_GETFL); });
}

int setFlags(int fd, int flags) {
  return attempt([&] { return fcntl(fd, F_SETFL, flags); });
}

}  // namespace

void defineDescriptors(Napi::Object exports) {
  define<openFile>(exports, "open");
  define<closeDescriptor>(exports, "close");
  define<duplicate>(exports, "dup");
  define<makePipe>(exports, "pipe");
  define<memoryFile>(exports, "memoryFile");
  define<seek>(exports, "seek");
  define<truncateFile>(exports, "truncate");
  define<getFlags>(exports, "getFlags");
  define<setFlags>(exports, "setFlags");
}

}  // namespace kornvm
