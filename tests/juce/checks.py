"""The VST3 in pedalboard, a JUCE host. `cargo xtask juce` runs this, and sets ALBERTI_VST3.

pedalboard returns only audio, so Preview plays the notes and their pitches are measured.
"""

import json
import os
import re
import struct
import unittest

import numpy
import pedalboard

RATE = 48_000
# Samples in a note at pedalboard's 120 BPM.
EIGHTH, QUARTER = 12_000, 24_000
CHORD = [60, 64, 67]

# pedalboard tries a thousand values of each parameter that it lists, which takes minutes for all.
pedalboard._pedalboard.PARAMETER_NAME_REGEXES_TO_IGNORE.add(re.compile(r"(?!(Preview|T1 (Order|Rate|Gate))$)"))


def load(**parameters):
    return pedalboard.load_plugin(os.environ["ALBERTI_VST3"], parameters)


def play(plugin, block=512):
    """The left channel for four seconds, with the chord held for almost three."""
    keys = [(bytes([status, key, 100]), time) for status, time in [(0x90, 0), (0x80, 2.95)] for key in CHORD]
    return plugin(keys, duration=4, sample_rate=RATE, buffer_size=block)[0]


def pitches(audio, step):
    """The loudest pitch in the first half of each step, or None for a step that is quiet."""

    def pitch(start):
        sound = audio[start + step // 8 : start + step // 2]
        if abs(sound).max() < 0.03:
            return None
        hertz = abs(numpy.fft.rfft(sound * numpy.hanning(len(sound)), RATE)).argmax()
        return round(69 + 12 * numpy.log2(hertz / 440))

    return [pitch(start) for start in range(0, len(audio), step)]


def with_transpose_lane(preset, semitones):
    """A .vstpreset file with a lane drawn on track 1, which no parameter can carry."""
    # 40 bytes name the plugin. The place of the chunk list follows, and then Alberti's state.
    (end,) = struct.unpack_from("<q", preset, 40)
    state = json.loads(preset[48:end])
    pattern = {"length": len(semitones), "lanes": {"transpose": semitones}}
    state["fields"]["document"] = json.dumps({"version": 2, "tracks": {"1": {"patterns": {"1": pattern}}}})
    chunk = json.dumps(state).encode()
    chunks = b"List" + struct.pack("<i4sqq", 1, b"Comp", 48, len(chunk))
    return preset[:40] + struct.pack("<q", 48 + len(chunk)) + chunk + chunks


class InJuce(unittest.TestCase):
    def test_a_held_chord_is_arpeggiated_until_it_is_released(self):
        plugin = load(preview=True, t1_gate=50)
        self.assertTrue(plugin.is_instrument)
        self.assertEqual(pitches(play(plugin), EIGHTH), CHORD * 4 + [None] * 4)

    def test_notes_start_on_the_same_sample_at_any_block_size(self):
        def starts(block):
            # So short a note has died away before the next.
            audio = play(load(preview=True, t1_rate="1/2", t1_gate=5), block)
            sounding = numpy.flatnonzero(audio)
            return [sounding[0], *sounding[1:][numpy.diff(sounding) > 1000]]

        for block in [37, 512, 8192]:
            # A note's first samples may be zero.
            numpy.testing.assert_allclose(starts(block), [0, 2 * QUARTER, 4 * QUARTER], atol=2)

    def test_a_new_instance_plays_the_same_from_the_saved_state(self):
        first = load()
        first.preset_data = with_transpose_lane(first.preset_data, [0, 12])
        first.preview, first.t1_order, first.t1_rate, first.t1_gate = True, "Down", "1/4", 50
        # A host's changes reach a running VST3 with the next block, so it plays before it is saved.
        audio = play(first)
        self.assertEqual(pitches(audio, QUARTER), [67, 76, 60, 79, 64, 72, None, None])

        second = load()
        self.assertFalse(play(second).any())
        second.raw_state = first.raw_state
        self.assertEqual((second.t1_order, second.t1_rate, second.t1_gate), ("Down", "1/4", 50))
        numpy.testing.assert_array_equal(play(second), audio)


if __name__ == "__main__":
    unittest.main()
