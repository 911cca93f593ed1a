"""Prints the native widgets on the session's accessibility bus as JSON, leaving out web content.

It speaks D-Bus itself: libatspi would also ask for widgets that are already destroyed, at which GTK complains.
"""

import json

from gi.repository import Gio, GLib

ACCESSIBLE = "org.a11y.atspi.Accessible"
STATE_BITS = {"checked": 4, "selected": 23, "enabled": 24, "showing": 25}


def call(connection, node, interface, method, arguments=None):
    return connection.call_sync(*node, interface, method, arguments, None, Gio.DBusCallFlags.NONE, 10_000).unpack()[0]


def describe(bus, node):
    properties = call(bus, node, "org.freedesktop.DBus.Properties", "GetAll", GLib.Variant("(s)", [ACCESSIBLE]))
    states = call(bus, node, ACCESSIBLE, "GetState")[0]
    widget = {name: bool(states >> bit & 1) for name, bit in STATE_BITS.items()}
    widget.update(role=call(bus, node, ACCESSIBLE, "GetRoleName"), name=properties["Name"])
    widget.update(description=properties["Description"])
    if widget["showing"]:
        extents = call(bus, node, "org.a11y.atspi.Component", "GetExtents", GLib.Variant("(u)", [0]))
        widget["box"] = dict(zip(["x", "y", "width", "height"], extents))
    widget["children"] = children_of(bus, node, same_process=True) if properties["ChildCount"] > 0 else []
    return widget


def children_of(bus, node, same_process):
    found = []
    for child in call(bus, node, ACCESSIBLE, "GetChildren"):
        try:
            if not same_process or child[0] == node[0]:
                found.append(describe(bus, child))
        except (GLib.Error, KeyError):
            pass  # The widget went away while it was being read.
    return found


address = call(Gio.bus_get_sync(Gio.BusType.SESSION), ("org.a11y.Bus", "/org/a11y/bus"), "org.a11y.Bus", "GetAddress")
flags = Gio.DBusConnectionFlags.AUTHENTICATION_CLIENT | Gio.DBusConnectionFlags.MESSAGE_BUS_CONNECTION
registry = ("org.a11y.atspi.Registry", "/org/a11y/atspi/accessible/root")
print(json.dumps(children_of(Gio.DBusConnection.new_for_address_sync(address, flags), registry, same_process=False)))
