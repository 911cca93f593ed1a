#pragma once

#include <napi.h>

#include "gtk/value.h"

namespace mullion {

// Bytes in the result are borrowed from `value`, which must stay untouched while the result is in use.
Value fromJs(Napi::Value value);

Napi::Value toJs(Napi::Env env, const Value& value);

}  // namespace mullion
