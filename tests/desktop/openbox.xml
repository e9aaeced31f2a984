<?xml version="1.0" encoding="UTF-8"?>
<!-- Windows without frames at the top left, so that a point in one is the same point on the screen. -->
<openbox_config xmlns="http://openbox.org/3.4/rc">
  <keyboard>
    <keybind key="A-F4"><action name="Close"/></keybind>
  </keyboard>
  <applications>
    <application class="*">
      <decor>no</decor>
      <focus>yes</focus>
      <position force="yes"><x>0</x><y>0</y></position>
    </application>
    <application title="*Ardour" type="normal">
      <maximized>yes</maximized>
    </application>
  </applications>
</openbox_config>
