//! The list of designs, and what each must say about itself.

use std::fmt::Debug;

use crate::pins::Pinout;

/// The checked parameters of a top level that can be simulated and exported.
///
/// Use it as a bound. Only glowcast implements it, and it may gain items.
pub trait Design: Clone + Debug + Default + Send + Sync + 'static {
    /// Its name on the command line.
    const NAME: &'static str;
    /// For a design that shares its name with the patent's own circuit: the option that chooses it,
    /// and the common part that this names.
    const PART: Option<(&'static str, &'static str)> = None;
    /// What it is, in one line.
    const SUMMARY: &'static str;
    /// Whether it is meant to sit inside another design, and so has no pins of its own on a board.
    const IS_CORE: bool = false;

    /// The frequency of its `clock` port.
    fn clock_hz(&self) -> u32;

    /// The most that any clock made inside it runs at.
    fn inner_clock_hz(&self) -> u32 {
        self.clock_hz()
    }

    /// Its other ports.
    fn pinout(&self) -> Pinout;

    /// The command-line options that select these parameters.
    fn options(&self) -> String;

    /// The parameter sets that are compiled for Verilator, run in lockstep and proved.
    /// The first is the default.
    fn variants() -> Vec<Self>;

    /// The words that choose it on the command line.
    fn command() -> String {
        Self::PART
            .map_or(Self::NAME.into(), |(option, part)| format!("{} {option} {part}", Self::NAME))
    }

    /// A name for files that no other design has.
    fn file_name() -> String {
        Self::PART.map_or(Self::NAME.into(), |(_, part)| format!("{}-{part}", Self::NAME))
    }
}

/// Invokes `$action!(snake_case_name, ParameterType)` for every design.
///
/// This is the one place where a design is registered. The compiler then asks for its gateware,
/// model, stimulus and proofs, and every generic check runs on it.
#[doc(hidden)]
#[macro_export]
macro_rules! for_each_design {
    ($action:ident) => {
        $action!(sign, $crate::sign::SignParams);
        $action!(led_interface, $crate::sign::MatrixParams);
        $action!(receiver, $crate::receiver::ReceiverParams);
        $action!(messages, $crate::messages::MessagesParams);
        $action!(messages_lcd, $crate::messages::lcd::LcdParams);
        $action!(switch_scanner, $crate::switches::ScannerParams);
        $action!(thermostat, $crate::switches::ThermostatParams);
        $action!(keypad, $crate::switches::KeypadParams);
        $action!(station, $crate::station::StationParams);
        $action!(label, $crate::label::LabelParams);
        $action!(appender, $crate::label::AppenderParams);
        $action!(epaper, $crate::epaper::EpaperParams);
        $action!(epaper_module, $crate::epaper::module::ModuleParams);
    };
}

/// Parameters that cannot work.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{reason}; the nearest that works is {nearest}")]
pub struct ParamError {
    reason: String,
    nearest: String,
}

impl ParamError {
    pub(crate) fn unless_within(
        what: &str,
        value: u32,
        (least, most): (u32, u32),
        unit: &str,
    ) -> Result<(), Self> {
        if (least..=most).contains(&value) {
            return Ok(());
        }
        let reason = format!("{what} must be {least} to {most}{unit}, not {value}");
        Err(Self::new(reason, format!("{}{unit}", value.clamp(least, most))))
    }

    pub(crate) fn new(reason: impl Into<String>, nearest: impl ToString) -> Self {
        Self { reason: reason.into(), nearest: nearest.to_string() }
    }
}
