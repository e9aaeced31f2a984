ardour { ["type"] = "dsp", name = "Chord", license = "MIT", author = "Alberti", description = "Holds C major while the transport rolls" }

function dsp_ioconfig ()
  return { { midi_in = 1, midi_out = 1, audio_in = 0, audio_out = 0 } }
end

local held = false

function dsp_run ()
  if held ~= Session:transport_rolling () then
    held = not held
    for place, key in ipairs { 60, 64, 67 } do
      midiout[place] = { time = 1, data = { held and 0x90 or 0x80, key, 100 } }
    end
  end
end
