#!/bin/sh
# Opens Ardour's editor on a new, empty project in $HOME/project, with no dialog on the way.
set -eu
lua=$(dpkg -L ardour | grep '/bin/ardour[0-9]*-lua$')
name=$(basename "$lua" -lua)
config=$HOME/.config/$name

mkdir -p "$config"
touch "$config/.a${name#ardour}"
cat > "$config/config" <<XML
<?xml version="1.0" encoding="UTF-8"?>
<Ardour>
  <Config>
    <Option name="hide-dummy-backend" value="0"/>
    <Option name="try-autostart-engine" value="1"/>
    <Option name="discover-plugins-on-start" value="0"/>
  </Config>
  <Extra>
    <AudioMIDISetup>
      <EngineStates>
        <State backend="None (Dummy)" driver="Normal Speed" device="Silence" input-device="" output-device=""
          sample-rate="48000" buffer-size="4096" n-periods="0" input-latency="0" output-latency="0" lm-input=""
          lm-output="" active="1" use-buffered-io="0" midi-option="1 in, 1 out, Silence" lru="1">
          <MIDIDevices/>
        </State>
      </EngineStates>
    </AudioMIDISetup>
  </Extra>
</Ardour>
XML
touch "$config/.no_memory_warning"
echo '<instant><no-memory-warning/></instant>' > "$config/instant.xml"
"$name-new_empty_session" "$HOME/project" project >&2
exec ardour --no-announcements --no-splash "$HOME/project/project.ardour"
