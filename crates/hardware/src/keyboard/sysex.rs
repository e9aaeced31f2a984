//! Frames as MIDI System Exclusive messages. Today's stock firmware ignores these.
//!
//! `F0 7D 4D 53`, a direction byte, 39 bytes of payload, `F7`. The payload is the frame and a
//! big-endian CRC-16/CCITT-FALSE of the direction and the frame, in groups of seven bytes. Each group
//! follows a byte that holds its top bits, the first byte's in bit 0.

use super::Frame;

const START: [u8; 4] = [0xF0, 0x7D, b'M', b'S'];
const END: u8 = 0xF7;

/// Which way a frame travels. It keeps a MIDI loop from passing a request off as its own reply.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    /// To the keyboard.
    Request = 1,
    /// From the keyboard.
    Reply = 2,
}

/// The message that carries `frame`.
pub fn encode(direction: Direction, frame: &Frame) -> Vec<u8> {
    let sum = crc([direction as u8].iter().chain(frame));
    let mut message = [&START[..], &[direction as u8]].concat();
    for group in [&frame[..], &sum.to_be_bytes()].concat().chunks(7) {
        message.push(group.iter().rev().fold(0, |tops, byte| tops << 1 | byte >> 7));
        message.extend(group.iter().map(|byte| byte & 127));
    }
    message.push(END);
    message
}

/// The frame in `message`, unless that is damaged, goes the other way, or is some other message.
pub fn decode(direction: Direction, message: &[u8]) -> Option<Frame> {
    let groups = message.get(START.len() + 1..)?.chunks(8);
    let bytes = groups.flat_map(|group| (1..group.len()).map(|at| group[at] | group[0] >> (at - 1) << 7));
    let frame = Frame::try_from(bytes.take(size_of::<Frame>()).collect::<Vec<_>>()).ok()?;
    (encode(direction, &frame) == message).then_some(frame)
}

fn crc<'a>(bytes: impl Iterator<Item = &'a u8>) -> u16 {
    let shift = |sum: u16, _| if sum & 0x8000 == 0 { sum << 1 } else { sum << 1 ^ 0x1021 };
    bytes.fold(0xFFFF, |sum, &byte| (0..8).fold(sum ^ u16::from(byte) << 8, shift))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn frame() -> Frame {
        std::array::from_fn(|at| (at * 73 + 200) as u8)
    }

    #[test]
    fn the_checksum_has_the_standard_check_value() {
        assert_eq!(crc(b"123456789".iter()), 0x29B1);
    }

    #[test]
    fn a_frame_travels_as_seven_bit_data_in_one_direction() {
        let message = encode(Direction::Request, &frame());
        assert_eq!(message.len(), 45);
        assert!(message[1..44].iter().all(|&byte| byte < 128));
        assert_eq!(decode(Direction::Request, &message), Some(frame()));
        assert_eq!(decode(Direction::Reply, &message), None);
    }

    #[test]
    fn any_changed_or_missing_byte_is_rejected() {
        let message = encode(Direction::Reply, &frame());
        for at in 0..message.len() {
            for flip in 1..=255 {
                let mut changed = message.clone();
                changed[at] ^= flip;
                assert_eq!(decode(Direction::Reply, &changed), None, "byte {at} ^ {flip}");
            }
            assert_eq!(decode(Direction::Reply, &message[..at]), None);
            assert_eq!(decode(Direction::Reply, &[&message[..at], &message[at + 1..]].concat()), None);
        }
    }
}
