// Every command, by number. To add a group, define it in a file of its own and list it in registry.cc.
#pragma once
#include <vector>

#include "command.h"

namespace motif {

struct Entry {
  const Command& command;
  const char* group;
  size_t fewest = 0;
  size_t most = 0;
  /** The operands that name result variables: their position, and whether "-" prints. */
  std::vector<std::pair<size_t, bool>> results = {};
};

const std::vector<Entry>& entries();
/** Runs a command to its status, and reports its failure if it has one. */
int runCommand(const Entry& entry, std::span<const std::string> words, std::string& results);

}  // namespace motif
