"""Prints the native widgets on the session's accessibility bus as JSON, leaving out web content."""

import json

import gi

gi.require_version("Atspi", "2.0")
from gi.repository import Atspi, GLib

STATES = {"showing": "SHOWING", "enabled": "SENSITIVE", "checked": "CHECKED", "selected": "SELECTED"}


def describe(node):
    states = node.get_state_set()
    widget = {name: states.contains(getattr(Atspi.StateType, state)) for name, state in STATES.items()}
    widget.update(role=node.get_role_name(), name=node.get_name(), description=node.get_description())
    if widget["showing"] and "Component" in node.get_interfaces():
        box = Atspi.Component.get_extents(node, Atspi.CoordType.SCREEN)
        widget["box"] = {"x": box.x, "y": box.y, "width": box.width, "height": box.height}
    is_web_view = "socket" in widget["role"] or widget["role"] == "document web"
    widget["children"] = [] if is_web_view else children_of(node)
    return widget


def children_of(node):
    found = []
    for index in range(node.get_child_count()):
        try:
            found.append(describe(node.get_child_at_index(index)))
        except (GLib.Error, AttributeError):
            pass  # The widget went away while it was being read.
    return found


print(json.dumps(children_of(Atspi.get_desktop(0))))
