ardour { ["type"] = "dsp", name = "Chord", license = "MIT", author = "Alberti", description = "Plays C major by hand when the transport rolls" }

function dsp_ioconfig ()
  return { { midi_in = 1, midi_out = 1, audio_in = 0, audio_out = 0 } }
end

-- Each key, and the samples by which it follows the start: 0, 9 and 21 ms.
local keys = { { 64, 0 }, { 60, 432 }, { 67, 1008 } }
local rolled = 0

function dsp_run (_, _, samples)
  local rolling, count = Session:transport_rolling (), 0
  for _, key in ipairs (keys) do
    local offset = key[2] - rolled
    if rolling and offset >= 0 and offset < samples then
      count = count + 1
      midiout[count] = { time = offset + 1, data = { 0x90, key[1], 100 } }
    elseif not rolling and rolled > 0 then
      count = count + 1
      midiout[count] = { time = 1, data = { 0x80, key[1], 100 } }
    end
  end
  rolled = rolling and rolled + samples or 0
end
