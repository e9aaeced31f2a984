#!/bin/sh
# Has Ardour record the VST3 bundle $1, which lies in $HOME/.vst3, and prints the notes.
set -eu
here=$(dirname "$0")
scanner=$(dpkg -L ardour | grep 'vst3-scanner$')
lua=$(dpkg -L ardour | grep '/bin/ardour[0-9]*-lua$')
scripts=$HOME/.config/$(basename "$lua" -lua)/scripts

mkdir -p "$scripts"
cp "$here/chord.lua" "$scripts"
# Ardour's shell never scans, and distrusts a scan made in the same second as the plugin's file.
find "$1" -name '*.so' -exec touch -d '-1 min' {} +
LD_LIBRARY_PATH=$(dirname "$scanner") "$scanner" -f "$1" >&2
timeout 200 stdbuf -oL "$lua" "$here/takes.lua"
