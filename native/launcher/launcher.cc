// Every program in bin/ is a copy of this one. It records the state that its caller set up, then becomes Node.
//
// Under its own name, `launcher PACKAGE FILE` instead writes the start-up snapshot to FILE and prints where that
// belongs, because a snapshot only loads with the Node binary, flags and processor that made it. If FILE ends in
// .tcl, it is the snapshot for Tcl programs.
#include <limits.h>
#include <sys/auxv.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cstdio>
#include <cstring>

#if defined(__x86_64__)
#include <cpuid.h>
#endif

#include "launcher/handover.h"

namespace kornvm {
namespace {

using Strings = std::vector<std::string>;

constexpr const char* kNodeFlags[] = {
    "--v8-pool-size=1",
    "--switch-table-min-cases=1",  // A table needs no feedback for each case: see vm/tier/translate.ts.
    "--no-warnings",
};

/** What makes fork possible: see posix/fork.cc. Without it V8 optimizes and collects on a second core. */
constexpr char kSingleThreaded[] = "--single-threaded";

/** Keeps the hash seed that was drawn when our snapshot was made. Drawing another costs a seventh of start-up. */
constexpr char kKeepHashSeed[] = "--no-rehash-snapshot";

/** Node copies the snapshot three times. In huge pages that it reuses, that takes 4,000 fewer page faults. */
constexpr char kMallocTuning[] =
    "GLIBC_TUNABLES=glibc.malloc.hugetlb=1:glibc.malloc.mmap_threshold=16777216:glibc.malloc.top_pad=8388608";

/** Node opens about this many descriptors as it starts, and crashes if it cannot. */
constexpr rlim_t kNodeDescriptors = 20;

/** The JavaScript stack under the usual limit of 8 MB. It is one of the flags, so the snapshot is made for it. */
constexpr rlim_t kUsualStackKb = 7 * 1024;

[[noreturn]] void fail(const std::string& program, const std::string& message) {
  dprintf(STDERR_FILENO, "%s: %s\n", program.c_str(), message.c_str());
  _exit(126);
}

std::string parentOf(const std::string& path) { return path.substr(0, path.rfind('/')); }

std::string ownPath() {
  char path[PATH_MAX];
  const ssize_t length = readlink("/proc/self/exe", path, sizeof path);
  if (length < 0) fail("kornvm", std::string("cannot read /proc/self/exe: ") + strerror(errno));
  return {path, static_cast<size_t>(length)};
}

/** The Node that built the package or, if that is out of reach, the first on PATH or in the usual places. */
std::optional<std::string> findNode(const std::string& package) {
  const char* const path = getenv("PATH");
  const std::string built = package + "/build/node";
  if (access(built.c_str(), X_OK) == 0) return built;
  std::istringstream directories(std::string(path ? path : "") + ":/usr/local/bin:/usr/bin");
  for (std::string directory; std::getline(directories, directory, ':');) {
    const std::string node = directory + "/node";
    if (directory.starts_with('/') && access(node.c_str(), X_OK) == 0) return node;
  }
  return std::nullopt;
}

std::string processorFeatures() {
  std::string features = std::to_string(getauxval(AT_HWCAP2));
#if defined(__x86_64__)
  unsigned model = 0, extended = 0, basic = 0, unused;
  __get_cpuid(1, &model, &unused, &basic, &unused);
  __get_cpuid_count(7, 0, &unused, &extended, &unused, &unused);
  for (const unsigned word : {model, basic, extended}) features += ' ' + std::to_string(word);
#else
  features += ' ' + std::to_string(getauxval(AT_HWCAP));
#endif
  return features;
}

/** The name stands for all that a snapshot depends on, so one that would not load is never found. */
std::string snapshotPath(const std::string& package, const std::string& node, const Strings& flags) {
  struct stat binary {};
  stat(node.c_str(), &binary);
  std::string identity = std::to_string(binary.st_size) + ' ' + std::to_string(binary.st_mtime) + ' ';
  identity += processorFeatures();
  for (const std::string& flag : flags) identity += flag;
  return package + "/build/snapshot-" + std::to_string(std::hash<std::string>()(identity)) + ".blob";
}

/** Leaves room for the arguments and environment, and for the C frames that V8 does not count. */
rlim_t stackKb(const Strings& arguments, const Strings& environment) {
  rlimit limit{};
  getrlimit(RLIMIT_STACK, &limit);
  rlim_t taken = std::min<rlim_t>(limit.rlim_cur / 4, 768 * 1024);
  for (const Strings* strings : {&arguments, &environment}) {
    for (const std::string& string : *strings) taken += string.size() + 1 + sizeof(char*);
  }
  return std::min(kUsualStackKb, (limit.rlim_cur - std::min(taken, limit.rlim_cur * 3 / 4)) / 1024);
}

/** A Tcl program has little use for fork, so it gets V8's threads, and with them a snapshot that holds Tcl. */
bool namesTcl(const std::string& file) { return file.ends_with(".tcl") || file.ends_with(".tk"); }

Strings nodeFlags(rlim_t stackKb, bool mayFork) {
  Strings flags(std::begin(kNodeFlags), std::end(kNodeFlags));
  if (mayFork) flags.push_back(kSingleThreaded);
  flags.push_back("--stack-size=" + std::to_string(stackKb));
  return flags;
}

Strings nodeEnvironment() {
  Strings environment;
  for (char** entry = environ; *entry; entry++) {
    environment.push_back(std::string(isReserved(*entry) ? kHiddenPrefix : "") + *entry);
  }
  environment.push_back(kMallocTuning);
#ifdef KORNVM_SANITIZER_RUNTIME
  environment.push_back("LD_PRELOAD=" KORNVM_SANITIZER_RUNTIME);
  environment.push_back("ASAN_OPTIONS=detect_leaks=0:abort_on_error=1");
#endif
  return environment;
}

std::vector<char*> pointersTo(Strings& strings) {
  std::vector<char*> pointers;
  for (std::string& string : strings) pointers.push_back(string.data());
  pointers.push_back(nullptr);
  return pointers;
}

[[noreturn]] void launch(const std::string& name, const Strings& arguments) {
  const std::string self = ownPath();
  Handover handover;
  handover.observeProcess();
  handover.argumentCount = arguments.size();
  handover.program = self.substr(self.rfind('/') + 1);

  const bool makesSnapshot = handover.program == "launcher";
  if (makesSnapshot && arguments.size() != 2) fail(handover.program, "usage: launcher package snapshot-file");
  handover.mayFork = arguments.empty() || !namesTcl(arguments[makesSnapshot ? 1 : 0]);
  const std::string package = makesSnapshot ? arguments[0] : parentOf(parentOf(self));
  const std::string bundle = package + "/dist/programs.cjs";
  const auto node = findNode(package);
  if (!node) fail(handover.program, "cannot find node; install Node.js and put it on PATH");
  if (access(bundle.c_str(), R_OK) != 0) fail(handover.program, "cannot read " + bundle + ": " + strerror(errno));
  if (handover.openFilesLimit.rlim_max < handover.openDescriptors.size() + kNodeDescriptors) {
    fail(handover.program, "the hard limit on open files is too low to start");
  }

  Strings environment = nodeEnvironment();
  environment.push_back(std::string(kHandoverVariable) + '=' + handover.serialize());

  Strings command = nodeFlags(makesSnapshot ? kUsualStackKb : stackKb(arguments, environment), handover.mayFork);
  const std::string snapshot = snapshotPath(package, *node, command);
  if (makesSnapshot) {
    dprintf(STDOUT_FILENO, "%s\n", snapshot.c_str());
    command.insert(command.end(), {kKeepHashSeed, "--snapshot-blob", arguments[1], "--build-snapshot", bundle});
  } else {
    if (access(snapshot.c_str(), R_OK) == 0) {
      command.insert(command.end(), {kKeepHashSeed, "--snapshot-blob", snapshot});
    }
    command.push_back(bundle);
    command.insert(command.end(), arguments.begin(), arguments.end());
  }
  command.insert(command.begin(), name);
  execve(node->c_str(), pointersTo(command).data(), pointersTo(environment).data());
  fail(handover.program, "cannot run " + *node + ": " + strerror(errno));
}

}  // namespace
}  // namespace kornvm

int main(int argc, char** argv) {
  kornvm::launch(argc > 0 ? argv[0] : "", kornvm::Strings(argv + std::min(argc, 1), argv + argc));
}
