// Values between JavaScript and Tcl. words.ts is the other side.
#pragma once

#include <napi.h>
#include <tcl.h>

#include <span>

namespace tk {

/** A string of UTF-16 units, or an integer. The object has no references yet. */
Tcl_Obj* toTcl(Napi::Value value);
/** A number for an integer that has no text of its own, and else the text. */
Napi::Value fromTcl(Napi::Env env, Tcl_Obj* object);
/** Likewise, but text that spells a small integer as Tcl would, as most percent fields do, becomes a number too. */
Napi::Value argumentFromTcl(Napi::Env env, Tcl_Obj* object);

/** Where commands are written, as pairs of a kind and a number. */
void setTape(std::span<double> tape);
/** Keeps a word, along with whatever Tk goes on to learn about it: that it is a colour, an option or a window. */
void defineWord(size_t slot, Tcl_Obj* word);
void forgetWords();
/** The list that is on the tape, with no references yet. */
Tcl_Obj* readTape();
/** Writes a list that holds only numbers, none of which has text yet, and tells whether it is one. */
bool writeTape(Tcl_Obj* list);

}  // namespace tk
