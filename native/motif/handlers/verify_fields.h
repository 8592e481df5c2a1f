// The call data of the text widgets' verify callbacks, whose fields a script may write.
#pragma once
#include "context.h"

namespace motif {

extern const Structure kVerifyStructure;
extern const Structure kWideVerifyStructure;

}  // namespace motif
