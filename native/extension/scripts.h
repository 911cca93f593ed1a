#pragma once

#include <jsc/jsc.h>

#include "common/handles.h"

namespace mullion {

// Keeps the bundled scripts that the addon passed when it started this process.
void storeScripts(GVariant* sourcesByName);

// Runs the script in `context` and returns its default export.
Ref<JSCValue> runScript(JSCContext* context, const char* name);

}  // namespace mullion
