-- Prints the start in ticks, the channel and the pitch of each note in the regions of $HOME/project.
AudioEngine:set_backend ("None (Dummy)", "", "")
load_session (os.getenv ("HOME") .. "/project", "project")
for route in Session:get_tracks ():iter () do
	for region in route:to_track ():playlist ():region_list ():iter () do
		for note in ARDOUR.LuaAPI.note_list (region:to_midiregion ():model ()):iter () do
			local beats, rest = tostring (note:time ()):match ("(%d+):(%d+)")
			print (string.format ("note %d %d %d", math.tointeger (beats * 1920 + rest), note:channel () + 1, note:note ()))
		end
	end
end
close_session ()
