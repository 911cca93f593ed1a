// WebKitGTK starts a web process only for a view, so one that is to wait for the next window gets a blank one.

#include "gtk/window/spare_process.h"

#include "gtk/commands.h"
#include "gtk/engine/engine.h"
#include "gtk/engine/engine_turn.h"
#include "gtk/page/navigation.h"
#include "gtk/window/creation.h"

namespace mullion {
namespace {

// A plain pointer, as the engine's context is.
WebKitWebView* spare = nullptr;

// Answers when the process is up, or has failed.
void start(const Value& args) {
  if (spare) return resolve(args[0].id(), {});
  spare = WEBKIT_WEB_VIEW(g_object_ref_sink(createView(Record{{"devTools", false}})));
  auto done = [](GObject*, GAsyncResult*, void* request) { resolve(fromUserData(request), {}); };
  // A script starts the process and JavaScriptCore. One in the private world asks for no channel. This one is the
  // page runtime, under the extension's URL for it, so that the first page finds it compiled.
  webkit_web_view_evaluate_javascript(spare, args[1].cString(), -1, kPrivateWorld, "data:,mullion/runtime", nullptr,
                                      done, toUserData(args[0].id()));
}

void stop(WebKitWebContext*) {
  if (!spare) return;
  takeSpare().reset();
  giveEngineATurn();
}

const EngineHooks hooks{nullptr, stop};
const Commands commands{{"spareProcessStart", start}};

}  // namespace

SpareView takeSpare() { return SpareView(std::exchange(spare, nullptr)); }

}  // namespace mullion
