//! The parameters of the `messages` design.

use std::path::Path;

use super::{CHARACTERS, Rom, pins};
use crate::pins::Pinout;
use crate::time::OSCILLATOR_HZ;
use crate::{Design, ParamError};

/// Leaves a controller most of a character time to answer, after its digit is synchronized.
const FEWEST_CHARACTER_CLOCKS: u32 = 12;
/// A unit lasts a whole number of scans. With this many, rounding moves its time by 1% at most.
const FEWEST_UNIT_SCANS: u32 = 50;

/// How fast the sequencer scans its characters and steps through its units.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Timing {
    clock_hz: u32,
    character_hz: u32,
    units_per_minute: u32,
}

impl Timing {
    /// The patent's range, in units a minute.
    pub const RATES: std::ops::RangeInclusive<u32> = 20..=60;

    /// A character time is a whole number of clocks, so the true `character_hz` may be higher.
    ///
    /// # Errors
    /// If the rate is outside the patent's 20 to 60, or cannot be kept within 1%.
    pub fn new(
        clock_hz: u32,
        character_hz: u32,
        units_per_minute: u32,
    ) -> Result<Self, ParamError> {
        if !Self::RATES.contains(&units_per_minute) {
            let reason = format!("the rate is 20 to 60 units a minute, not {units_per_minute}");
            return Err(ParamError::new(reason, units_per_minute.clamp(20, 60)));
        }
        let slowest = (FEWEST_UNIT_SCANS * CHARACTERS as u32 * units_per_minute).div_ceil(60);
        let fastest = clock_hz / FEWEST_CHARACTER_CLOCKS;
        if fastest < slowest {
            let reason = format!("a clock of {clock_hz} Hz is too slow to scan the display");
            return Err(ParamError::new(
                reason,
                format!("{} Hz", slowest * FEWEST_CHARACTER_CLOCKS),
            ));
        }
        let fault = if character_hz < slowest {
            "cannot time a unit within 1%".to_owned()
        } else if character_hz > fastest {
            format!("leaves a character under {FEWEST_CHARACTER_CLOCKS} clocks of {clock_hz} Hz")
        } else {
            return Ok(Self { clock_hz, character_hz, units_per_minute });
        };
        let reason = format!("a character clock of {character_hz} Hz {fault}");
        Err(ParamError::new(reason, format!("{} Hz", character_hz.clamp(slowest, fastest))))
    }

    /// The frequency of `clock`.
    pub fn clock_hz(&self) -> u32 {
        self.clock_hz
    }

    /// The characters a second that were asked for.
    pub fn character_hz(&self) -> u32 {
        self.character_hz
    }

    /// The units a minute that were asked for.
    pub fn units_per_minute(&self) -> u32 {
        self.units_per_minute
    }

    /// The length of a character time.
    #[doc(hidden)]
    pub fn character_clocks(&self) -> u32 {
        self.clock_hz / self.character_hz
    }

    /// How long new segments settle before they are lit, so that they leave no ghost next door.
    #[doc(hidden)]
    pub fn settle_clocks(&self) -> u32 {
        self.character_clocks().div_ceil(16).max(2)
    }

    /// The scans of all 16 characters for which each unit of a sequence is shown.
    #[doc(hidden)]
    pub fn unit_scans(&self) -> u32 {
        self.unit_scans_at(self.units_per_minute)
    }

    #[doc(hidden)]
    pub fn unit_scans_at(&self, units_per_minute: u32) -> u32 {
        let scan_clocks = CHARACTERS as u64 * u64::from(self.character_clocks());
        let divisor = scan_clocks * u64::from(units_per_minute);
        ((60 * u64::from(self.clock_hz) + divisor / 2) / divisor) as u32
    }
}

impl Default for Timing {
    /// 250 scans a second, and two seconds a unit.
    fn default() -> Self {
        Self { clock_hz: OSCILLATOR_HZ, character_hz: 4_000, units_per_minute: 30 }
    }
}

/// The parameters of the `messages` design.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct MessagesParams {
    rom: Rom,
    timing: Timing,
    /// The ROM's file, as one word of a command.
    file: Option<String>,
}

impl MessagesParams {
    /// A display with these messages.
    pub fn new(rom: Rom, timing: Timing) -> Self {
        Self { rom, timing, file: None }
    }

    /// The same, with the file that the ROM was compiled from, for [`Design::options`] to name.
    #[must_use]
    #[doc(hidden)]
    pub fn compiled_from(self, file: &Path) -> Self {
        Self { file: Some(shell_word(file)), ..self }
    }

    /// The same, with the encoding that the user gave for that file.
    #[must_use]
    #[doc(hidden)]
    pub fn read_as(self, encoding: &str) -> Self {
        Self { file: self.file.map(|file| format!("{file} --encoding {encoding}")), ..self }
    }

    /// Its messages.
    pub fn rom(&self) -> &Rom {
        &self.rom
    }

    /// Its clocks.
    pub fn timing(&self) -> &Timing {
        &self.timing
    }
}

/// `file` as a shell reads it back, in printable ASCII that cannot end a comment or start a command.
fn shell_word(file: &Path) -> String {
    let bytes = file.as_os_str().as_encoded_bytes();
    let is_plain = |byte: &u8| byte.is_ascii_alphanumeric() || b"_-./".contains(byte);
    let escape = |byte: &u8| match is_plain(byte) || *byte == b' ' {
        true => char::from(*byte).to_string(),
        false => format!("\\{byte:03o}"),
    };
    let folder = if bytes.starts_with(b"-") { "./" } else { "" };
    let text = folder.to_owned() + &bytes.iter().map(escape).collect::<String>();
    match (text.contains('\\'), text.contains(' ')) {
        (true, _) => format!("$'{text}'"),
        (false, true) => format!("'{text}'"),
        (false, false) => text,
    }
}

impl Default for MessagesParams {
    fn default() -> Self {
        Self::new(Rom::example(), Timing::default())
    }
}

impl Design for MessagesParams {
    const NAME: &'static str = "messages";
    const SUMMARY: &'static str = "A 16-character message display for a machine controller";

    fn clock_hz(&self) -> u32 {
        self.timing.clock_hz
    }

    fn pinout(&self) -> Pinout {
        use pins::*;
        Pinout {
            inputs: vec![BUS, SELECT],
            outputs: vec![OE_N, STATION, SEGMENTS, RDRT, RC, SEQUENCING, REFUSED],
            idle: 0,
            rest_high: OE_N.mask(),
            open_drain: None,
        }
    }

    fn options(&self) -> String {
        let file = self.file.as_ref().map(|file| format!("{file} ")).unwrap_or_default();
        let Timing { clock_hz, character_hz, units_per_minute: rate } = self.timing;
        format!("{file}--rate {rate} --character-hz {character_hz} --clock-hz {clock_hz}")
    }

    fn variants() -> Vec<Self> {
        let variant = |clock_hz, character_hz, rate| {
            let timing =
                Timing::new(clock_hz, character_hz, rate).expect("it is within the limits");
            Self::new(Rom::example(), timing)
        };
        vec![Self::default(), variant(9_600, 800, 60), variant(32_768, 900, 45)]
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #[test]
        fn every_timing_that_is_accepted_keeps_its_rate_within_one_percent(
            clock_hz in prop_oneof![0..50_000u32, any::<u32>()],
            character_hz in 0..5_000u32,
            rate in 15..65u32,
        ) {
            if let Ok(timing) = Timing::new(clock_hz, character_hz, rate) {
                let clocks = f64::from(timing.unit_scans()) * 16.0 * f64::from(timing.character_clocks());
                let error = clocks / f64::from(clock_hz) * f64::from(rate) / 60.0 - 1.0;
                prop_assert!(error.abs() <= 0.01, "{error}");
            }
        }
    }

    #[test]
    fn a_file_name_stays_one_harmless_word() {
        for (name, word) in [
            ("plant/line-2.csv", "plant/line-2.csv"),
            ("line 2.csv", "'line 2.csv'"),
            ("-x.csv", "./-x.csv"),
            ("a\n`b'$.csv", r"$'a\012\140b\047\044.csv'"),
        ] {
            assert_eq!(shell_word(Path::new(name)), word);
        }
    }
}
