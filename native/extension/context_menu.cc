#include "extension/context_menu.h"

#include "extension/scripts.h"

namespace mullion {
namespace {

gboolean onContextMenu(WebKitWebPage*, WebKitContextMenu* menu, WebKitWebHitTestResult* hit, void*) {
  // A world of our own, where the page's scripts cannot have replaced anything.
  static WebKitScriptWorld* world = webkit_script_world_new();
  Ref<JSCValue> node(webkit_web_hit_test_result_get_js_node(hit, world));
  if (!node) return FALSE;

  Ref<JSCValue> describe = runScript(jsc_value_get_context(node.get()), "context-target");
  Ref<JSCValue> target(jsc_value_function_call(describe.get(), JSC_TYPE_VALUE, node.get(), G_TYPE_NONE));
  if (!jsc_value_is_object(target.get())) return FALSE;
  OwnedText wish(jsc_value_to_string(Ref<JSCValue>(jsc_value_object_get_property(target.get(), "wish")).get()));
  OwnedText json(jsc_value_to_json(target.get(), 0));
  if (json) webkit_context_menu_set_user_data(menu, g_variant_new("(ss)", wish.get(), json.get()));
  return FALSE;
}

}  // namespace

void describeContextMenus(WebKitWebPage* page) { connectSignal(page, "context-menu", nullptr, onContextMenu); }

}  // namespace mullion
