// What the toolkit asks of the shell. These are the only ways out of the addon; none of them throws.
#pragma once
#include <string>
#include <string_view>
#include <vector>

namespace motif {

namespace host {

/** Gives the shell the text of a script, under a number that `runScript` uses. Numbers are reused. */
void defineScript(unsigned script, std::string_view text);
void runScript(unsigned script);
/** Tells the desktop commands of an event, whose kind is the first word. */
void notify(const std::vector<std::string>& words);
/** Writes one diagnostic line for the current command. */
void report(std::string_view message);
std::string variable(std::string_view name);
/** Ends the script as `exit` would, once the C frames have returned. */
void exitScript(int status);

}  // namespace host
}  // namespace motif
