#!/bin/sh
# Installs the Alberti in this folder for the current user. With --uninstall, removes it again.
set -eu
here=$(cd "$(dirname "$0")" && pwd)

case ${1:-} in
  '') action=install ;;
  --uninstall) action=uninstall ;;
  *) echo "usage: $0 [--uninstall]" >&2; exit 2 ;;
esac

each() {
  if [ "$(uname)" = Darwin ]; then
    "$1" Alberti.clap "$HOME/Library/Audio/Plug-Ins/CLAP"
    "$1" Alberti.vst3 "$HOME/Library/Audio/Plug-Ins/VST3"
    "$1" Alberti.app "$HOME/Applications"
    if [ -e "$here/Alberti.component" ] || [ $action = uninstall ]; then
      "$1" Alberti.component "$HOME/Library/Audio/Plug-Ins/Components"
    fi
  else
    "$1" Alberti.clap "$HOME/.clap"
    "$1" Alberti.vst3 "$HOME/.vst3"
  fi
  "$1" alberti "$HOME/.local/bin"
}

check() {
  [ -e "$here/$1" ] || { echo "$1 is not in $here; nothing was installed." >&2; exit 1; }
}

# A running host has the old file mapped, so it is replaced rather than written over.
install() {
  mkdir -p "$2"
  rm -rf "${2:?}/.$1.new"
  cp -R "$here/$1" "$2/.$1.new"
  # macOS marks what was downloaded, and will not load it unless Apple has notarised it.
  if [ "$(uname)" = Darwin ]; then
    xattr -dr com.apple.quarantine "$2/.$1.new" 2>/dev/null || true
  fi
  rm -rf "${2:?}/$1"
  mv "$2/.$1.new" "$2/$1"
  echo "Installed $2/$1"
}

uninstall() {
  if [ -e "$2/$1" ]; then
    rm -rf "${2:?}/$1"
    echo "Removed $2/$1"
  fi
}

if [ $action = uninstall ]; then
  each uninstall
  echo "Alberti is not installed now. Your presets were kept."
  exit
fi

each check
each install
case ":$PATH:" in
  *":$HOME/.local/bin:"*) ;;
  *) echo "To run alberti by name, add $HOME/.local/bin to your PATH." ;;
esac
rule=70-alberti-midiswitch.rules
if [ -e "$here/$rule" ] && [ ! -e "/etc/udev/rules.d/$rule" ]; then
  echo "Only to reach a MIDIswitch keyboard: sudo cp '$here/$rule' /etc/udev/rules.d/"
fi
