-- Records Alberti in a new project, and again after closing and reopening it.
-- Prints a line for each note: the take's name, start and length in ticks, pitch and velocity.

local folder = os.getenv ("HOME") .. "/project"
local from_ui = ARDOUR.TransportRequestSource.TRS_UI
local alone = PBD.GroupControlDisposition.NoGroup

local function add_track (name)
  local one_port = ARDOUR.ChanCount (ARDOUR.DataType ("midi"), 1)
  local added = Session:new_midi_track (one_port, one_port, false, ARDOUR.PluginInfo (), ARDOUR.PresetRecord (),
    nil, 1, name, ARDOUR.PresentationInfo.max_order, ARDOUR.TrackMode.Normal, false)
  return added:front ()
end

local function wait_until (done)
  repeat sleep (0.05) until done ()
end

-- A choice is set by its place in the list, counted from 0.
local function set (insert, name, value)
  local plugin, place = insert:to_insert ():plugin (0), 0
  for index = 0, plugin:parameter_count () - 1 do
    if plugin:parameter_is_control (index) and plugin:parameter_is_input (index) then
      if plugin:parameter_label (index) == name then
        return assert (ARDOUR.LuaAPI.set_processor_param (insert, index, value))
      end
    end
  end
  error ("there is no parameter " .. name)
end

local function record (name)
  local tape = add_track (name)
  Session:route_by_name ("Alberti"):output ():midi (0):connect (tape:input ():midi (0):name ())
  tape:rec_enable_control ():set_value (1, alone)
  Session:goto_start (false)
  sleep (0.5)
  wait_until (function () return Session:transport_sample () == 0 end)
  Session:maybe_enable_record (false)
  Session:request_roll (from_ui)
  wait_until (function () return Session:transport_sample () > 96000 end)
  Session:request_stop (false, false, from_ui)
  wait_until (function () return tape:playlist ():region_list ():size () > 0 end)
  sleep (0.5)
  tape:rec_enable_control ():set_value (0, alone)
  Session:save_state ("", false, false, false, false, false)

  local function ticks (time)
    local beats, rest = tostring (time):match ("(%d+):(%d+)")
    return math.tointeger (beats * 1920 + rest)
  end
  local region = tape:playlist ():region_list ():iter () ():to_midiregion ()
  for note in ARDOUR.LuaAPI.note_list (region:model ()):iter () do
    print (string.format ("%s %d %d %d %d", name, ticks (note:time ()), ticks (note:length ()), note:note (), note:velocity ()))
  end
end

AudioEngine:set_backend ("None (Dummy)", "", "")
create_session (folder, "project", 48000)
local player = add_track ("Alberti")
local alberti = ARDOUR.LuaAPI.new_plugin (Session, "Alberti", ARDOUR.PluginType.VST3, "")
assert (not alberti:isnil (), "Ardour did not find Alberti")
player:add_processor_by_index (ARDOUR.LuaAPI.new_luaproc (Session, "Chord"), 0, nil, true)
player:add_processor_by_index (alberti, 1, nil, true)
set (alberti, "T1 Order", 2) -- Down
set (alberti, "T1 Rate", 19) -- 1/16
set (alberti, "T1 Gate", 50)
record ("new")
close_session ()

load_session (folder, "project")
record ("reopened")
close_session ()
