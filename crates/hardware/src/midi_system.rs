//! The system's MIDI ports, by names that survive unplugging.

use midir::MidiIO;

/// What other programs see Alberti's connections as.
pub(crate) const CLIENT: &str = "Alberti";

/// Every port that `client` can connect to, with its lasting name.
pub(crate) fn named_ports<C: MidiIO>(client: &C) -> Vec<(String, C::Port)> {
    let ports = client.ports().into_iter();
    let mut named: Vec<(String, C::Port)> = Vec::new();
    for (name, port) in ports.filter_map(|port| Some((client.port_name(&port).ok()?, port))) {
        let bare = without_address(&name);
        let mut unique = bare.to_owned();
        // Two devices of one model have the same name.
        for number in 2.. {
            if named.iter().all(|(other, _)| *other != unique) {
                break;
            }
            unique = format!("{bare} #{number}");
        }
        named.push((unique, port));
    }
    named
}

/// Whether an input gives back what programs send to it, by the names that such ports come with.
pub(crate) fn is_loopback(name: &str) -> bool {
    let name = name.to_lowercase();
    name.starts_with("alberti")
        || name.split(|c: char| !c.is_alphanumeric()).any(|word| word == "iac")
        || ["midi through", "loopmidi", "loopbe", "loopback"].iter().any(|part| name.contains(part))
}

/// ALSA ends a name with `client:port` numbers, which change when a device is plugged in again.
fn without_address(name: &str) -> &str {
    let is_number = |text: &str| text.parse::<u8>().is_ok();
    let is_address = |text: &str| text.split_once(':').is_some_and(|(a, b)| is_number(a) && is_number(b));
    name.rsplit_once(' ').filter(|(_, last)| is_address(last)).map_or(name, |(bare, _)| bare)
}

#[cfg(test)]
mod tests {
    use super::{is_loopback, without_address};

    #[test]
    fn the_systems_loopback_ports_are_told_from_keyboards() {
        let loops = [
            "Midi Through:Midi Through Port-0",
            "IAC Driver Bus 1",
            "Gestionnaire IAC Bus 1",
            "loopMIDI Port",
        ];
        assert_eq!(loops.map(is_loopback), [true; 4]);
        assert_eq!(["KeyStep 37:KeyStep 37 MIDI 1", "Zodiac Keys"].map(is_loopback), [false; 2]);
    }

    #[test]
    fn only_an_alsa_address_is_cut_from_a_name() {
        assert_eq!(without_address("Synth:Synth MIDI 1 24:0"), "Synth:Synth MIDI 1");
        assert_eq!(without_address("Synth MIDI 1"), "Synth MIDI 1");
        assert_eq!(without_address("my synth:in"), "my synth:in");
    }
}
