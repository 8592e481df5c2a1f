// TCP sockets.
#include <netdb.h>
#include <netinet/in.h>
#include <sys/socket.h>
#include <unistd.h>

#include <memory>

#include "posix/addon.h"

namespace kornvm {
namespace {

/** Tries `prepare` on a socket for each address of a host, and gives the first that it succeeds with. */
template <typename Prepare>
int firstSocket(const std::string& host, const std::string& service, int flags, Prepare prepare) {
  addrinfo hints{};
  hints.ai_socktype = SOCK_STREAM;
  hints.ai_flags = flags;
  addrinfo* found = nullptr;
  if (getaddrinfo(host.empty() ? nullptr : host.c_str(), service.c_str(), &hints, &found) != 0) return -EHOSTUNREACH;
  const std::unique_ptr<addrinfo, decltype(&freeaddrinfo)> owner(found, freeaddrinfo);
  int result = -EHOSTUNREACH;
  for (const addrinfo* address = found; address; address = address->ai_next) {
    const int fd = attempt([&] { return socket(address->ai_family, SOCK_STREAM | SOCK_CLOEXEC, 0); });
    result = fd < 0 ? fd : prepare(fd, *address);
    if (result >= 0) return fd;
    if (fd >= 0) close(fd);
  }
  return result;
}

int listenOn(const std::string& host, const std::string& service) {
  return firstSocket(host, service, AI_PASSIVE, [](int fd, const addrinfo& address) {
    const int on = 1;
    setsockopt(fd, SOL_SOCKET, SO_REUSEADDR, &on, sizeof on);
    const int bound = attempt([&] { return bind(fd, address.ai_addr, address.ai_addrlen); });
    return bound < 0 ? bound : attempt([&] { return listen(fd, SOMAXCONN); });
  });
}

int connectTo(const std::string& host, const std::string& service) {
  return firstSocket(host, service, 0, [](int fd, const addrinfo& address) {
    return attempt([&] { return connect(fd, address.ai_addr, address.ai_addrlen); });
  });
}

int acceptFrom(int fd) {
  return attempt([&] { return accept4(fd, nullptr, nullptr, SOCK_CLOEXEC); });
}

int endOutput(int fd) {
  return attempt([&] { return shutdown(fd, SHUT_WR); });
}

Napi::Value socketAddress(Napi::Env env, int fd, bool peer) {
  sockaddr_storage storage;
  auto* const address = reinterpret_cast<sockaddr*>(&storage);
  socklen_t size = sizeof storage;
  char host[NI_MAXHOST];
  char port[NI_MAXSERV];
  if ((peer ? getpeername : getsockname)(fd, address, &size) < 0) return failure(env);
  if (getnameinfo(address, size, host, sizeof host, port, sizeof port, NI_NUMERICHOST | NI_NUMERICSERV) != 0) {
    return toJs(env, -EINVAL);
  }
  return toJs(env, std::vector<std::string>{host, port});
}

}  // namespace

void defineSockets(Napi::Object exports) {
  define<listenOn>(exports, "listen");
  define<connectTo>(exports, "connect");
  define<acceptFrom>(exports, "accept");
  define<endOutput>(exports, "endOutput");
  define<socketAddress>(exports, "socketAddress");
}

}  // namespace kornvm
