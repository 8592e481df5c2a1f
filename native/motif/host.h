// What the toolkit asks of the shell. These are the only ways out of the addon; none of them throws.
#pragma once
#include <string>
#include <string_view>

namespace motif {

namespace host {

/** Gives the shell the text of a script, under a number that `runScript` uses. Numbers are reused. */
void defineScript(unsigned script, std::string_view text);
void runScript(unsigned script);
/** Writes one diagnostic line for the current command. */
void report(std::string_view message);
std::string variable(std::string_view name);
/** Ends the script as `exit` would, once the C frames have returned. */
void exitScript(int status);

}  // namespace host
}  // namespace motif
