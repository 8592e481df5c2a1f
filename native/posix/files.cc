// Files and directories by name.
#include <dirent.h>
#include <fcntl.h>
#include <limits.h>
#include <pwd.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cstring>

#include "posix/addon.h"

namespace kornvm {
namespace {

double seconds(timespec time) { return static_cast<double>(time.tv_sec) + static_cast<double>(time.tv_nsec) / 1e9; }

Napi::Value describe(Napi::Env env, const struct stat& status) {
  return Record(env)
      .with("mode", status.st_mode)
      .with("size", status.st_size)
      .with("uid", status.st_uid)
      .with("gid", status.st_gid)
      .with("device", status.st_dev)
      .with("inode", Napi::BigInt::New(env, uint64_t{status.st_ino}))
      .with("accessed", seconds(status.st_atim))
      .with("modified", seconds(status.st_mtim));
}

Napi::Value statPath(Napi::Env env, int directory, const Path& path, bool followLinks) {
  struct stat status;
  const int flags = followLinks ? 0 : AT_SYMLINK_NOFOLLOW;
  return attempt([&] { return fstatat(directory, path.c_str(), &status, flags); }) < 0 ? failure(env)
                                                                                       : describe(env, status);
}

Napi::Value statDescriptor(Napi::Env env, int fd) {
  struct stat status;
  return attempt([&] { return fstat(fd, &status); }) < 0 ? failure(env) : describe(env, status);
}

int checkAccess(int directory, const Path& path, int mode) {
  return attempt([&] { return faccessat(directory, path.c_str(), mode, AT_EACCESS); });
}

Napi::Value readDirectory(Napi::Env env, int directory, const Path& path) {
  const int fd = attempt([&] { return openat(directory, path.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC); });
  if (fd < 0) return toJs(env, fd);
  DIR* const stream = fdopendir(fd);
  if (!stream) {
    const Napi::Value error = failure(env);
    close(fd);
    return error;
  }
  std::vector<std::string> names;
  // Only errno tells the end of the names from a failure.
  for (const dirent* entry; errno = 0, entry = readdir(stream);) {
    const std::string_view name = entry->d_name;
    if (name != "." && name != "..") names.emplace_back(name);
  }
  const int error = errno;
  closedir(stream);
  return error ? toJs(env, -error) : toJs(env, names);
}

Napi::Value readLink(Napi::Env env, int directory, const Path& path) {
  char target[PATH_MAX];
  const ssize_t length = attempt([&] { return readlinkat(directory, path.c_str(), target, sizeof target); });
  return length < 0 ? failure(env) : fromBytes(env, {target, static_cast<size_t>(length)});
}

int renameFile(int directory, const Path& from, const Path& to) {
  return attempt([&] { return renameat(directory, from.c_str(), directory, to.c_str()); });
}

int unlinkFile(int directory, const Path& path) {
  return attempt([&] { return unlinkat(directory, path.c_str(), 0); });
}

int changeDirectory(int directory) {
  return attempt([&] { return fchdir(directory); });
}

std::optional<std::string> homeOf(const std::string& user) {
  passwd entry;
  passwd* found = nullptr;
  std::vector<char> strings(1024);
  while ((user.empty() ? getpwuid_r(getuid(), &entry, strings.data(), strings.size(), &found)
                       : getpwnam_r(user.c_str(), &entry, strings.data(), strings.size(), &found)) == ERANGE) {
    strings.resize(strings.size() * 2);
  }
  return found ? std::optional<std::string>(found->pw_dir) : std::nullopt;
}

std::string errorText(int error) { return strerror(error); }

}  // namespace

void defineFiles(Napi::Object exports) {
  define<statPath>(exports, "stat");
  define<statDescriptor>(exports, "fstat");
  define<checkAccess>(exports, "access");
  define<readDirectory>(exports, "readDirectory");
  define<readLink>(exports, "readLink");
  define<renameFile>(exports, "rename");
  define<unlinkFile>(exports, "unlink");
  define<changeDirectory>(exports, "changeDirectory");
  define<homeOf>(exports, "homeOf");
  define<errorText>(exports, "errorText");
}

}  // namespace kornvm
