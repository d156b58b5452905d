//! All that is ever said to an SSD1680. The PC gives only pixels, so no stream of bytes can load a
//! waveform of its own.

use super::{ModuleParams, Update};

/// The frames, of 20 ms, that take a pixel from white to black.
pub const SATURATION_FRAMES: u8 = 15;
/// A skim has the patent's fifth of that.
pub const SKIM_FRAMES: u8 = SATURATION_FRAMES / 5;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    Command(u8),
    Data(u8),
    /// Holds the reset low for a tick.
    Reset,
    /// Waits for a tick or more, until BUSY is low.
    Wait,
    /// The same, once BUSY has been high: a wire that has come off must not cut a waveform short.
    Finish,
    /// Passes on a plane from the PC.
    Plane,
    End,
}

/// A phase of a waveform: its frames, and what each of the four levels gets, from black up.
type Phase = (u8, [u8; 4]);

const REST: u8 = 0;
const DARKEN: u8 = 1;
const LIGHTEN: u8 = 2;
/// As long one way as the other, so that an erase leaves no charge.
const ERASE: [Phase; 2] = [(SATURATION_FRAMES, [DARKEN; 4]), (SATURATION_FRAMES, [LIGHTEN; 4])];

/// Darkens the `darkest` levels.
fn ink(frames: u8, darkest: usize) -> Phase {
    (frames, std::array::from_fn(|level| if level < darkest { DARKEN } else { REST }))
}

/// The 153 bytes of the waveform register.
fn waveform(phases: &[Phase]) -> Vec<u8> {
    let mut bytes = vec![0; 153];
    for (nth, &(frames, levels)) in phases.iter().enumerate() {
        let (group, phase) = (nth / 4, nth % 4);
        for (level, voltage) in levels.into_iter().enumerate() {
            bytes[12 * level + group] |= voltage << (6 - 2 * phase);
        }
        bytes[60 + 7 * group + [0, 1, 3, 4][phase]] = frames;
    }
    // 50 frames a second, for every group.
    bytes[144..150].fill(0x22);
    bytes
}

/// Every update starts from a reset and ends in deep sleep, so none depends on the one before.
pub fn script(params: &ModuleParams, update: Update) -> Vec<Step> {
    let send = |command, data: &[u8]| {
        Vec::from_iter(
            [Step::Command(command)].into_iter().chain(data.iter().copied().map(Step::Data)),
        )
    };
    let phases = match update {
        Update::Full | Update::Partial => Vec::new(),
        Update::Skim => [&ERASE[..], &[ink(SKIM_FRAMES, 1)]].concat(),
        Update::Settle => vec![ink(SATURATION_FRAMES - SKIM_FRAMES, 1)],
        Update::Gray => {
            [&ERASE[..], &[3, 2, 1].map(|darkest| ink(SATURATION_FRAMES / 3, darkest))].concat()
        }
    };
    let (border, second_ram, sequence) = match update {
        Update::Full => (0x05, 0x40, 0xF7),
        Update::Partial => (0x80, 0, 0xFF),
        _ => (0x80, 0, 0xC7),
    };
    let [low, high] = (params.size().1 as u16 - 1).to_le_bytes();
    let mut steps = vec![
        vec![Step::Reset, Step::Wait, Step::Command(0x12), Step::Wait, Step::Wait],
        send(0x01, &[low, high, 0]),
        send(0x11, &[3]),
        send(0x44, &[0, params.row_bytes() as u8 - 1]),
        send(0x45, &[0, 0, low, high]),
        send(0x3C, &[border]),
        // The glass starts at source 8.
        send(0x21, &[second_ram, 0x80]),
        // The chip's own thermometer chooses its waveform.
        send(0x18, &[0x80]),
    ];
    if !phases.is_empty() {
        // Then its end, and the voltages: 20 V on the gates, 15 V either way on the sources, and -1.35 V common.
        steps.extend([send(0x32, &waveform(&phases)), send(0x3F, &[0x22]), send(0x03, &[0x17])]);
        steps.extend([send(0x04, &[0x41, 0xA8, 0x32]), send(0x2C, &[0x36])]);
    }
    for ram in [0x24, 0x26] {
        steps.extend([
            send(0x4E, &[0]),
            send(0x4F, &[0, 0]),
            vec![Step::Command(ram), Step::Plane],
        ]);
    }
    steps.extend([
        send(0x22, &[sequence]),
        vec![Step::Command(0x20), Step::Finish],
        send(0x10, &[1]),
        vec![Step::End],
    ]);
    steps.concat()
}
