"""A GTK window from which a file can be dragged as from a file manager."""
import pathlib
import sys

import gi

gi.require_version("Gtk", "3.0")
gi.require_version("Gdk", "3.0")
from gi.repository import Gdk, Gtk

uri = pathlib.Path(sys.argv[1]).resolve().as_uri()
icon = Gtk.Button(label="file")
icon.drag_source_set(Gdk.ModifierType.BUTTON1_MASK, [], Gdk.DragAction.COPY)
icon.drag_source_add_uri_targets()
icon.connect("drag-data-get", lambda _icon, _context, data, _info, _time: data.set_uris([uri]))
window = Gtk.Window(title="Files")
window.add(icon)
window.set_default_size(200, 200)
window.show_all()
Gtk.main()
