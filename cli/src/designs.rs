//! The designs and their hardware options, for the commands that treat them all alike.

use anyhow::Result;
use clap::Subcommand;
use glowcast_spec::Design;
use glowcast_spec::epaper::EpaperParams;
use glowcast_spec::label::{AppenderParams, LabelParams};
use glowcast_spec::messages::MessagesParams;
use glowcast_spec::receiver::ReceiverParams;
use glowcast_spec::sign::{MatrixParams, SignParams};
use glowcast_spec::station::StationParams;
use glowcast_spec::switches::{KeypadParams, ScannerParams, ThermostatParams};
use glowcast_testbench::lockstep::Exercised;

use crate::{epaper, label, messages, receiver, sign, station, switches};

/// Something to do to a design of any type.
pub(crate) trait Action {
    fn apply<D: Exercised>(&self, design: &D) -> Result<()>;
}

/// Options that select a sign. `build` takes more of them than the other commands.
pub(crate) trait SignOptions: clap::Args {
    fn design(&self) -> Result<SignParams>;
}

impl SignOptions for sign::Hardware {
    fn design(&self) -> Result<SignParams> {
        Self::design(self)
    }
}

#[derive(Subcommand)]
pub(crate) enum AnyDesign<S: SignOptions = sign::Hardware> {
    #[command(about = SignParams::SUMMARY)]
    Sign(S),
    #[command(about = MatrixParams::SUMMARY)]
    LedInterface(sign::Interface),
    #[command(about = ReceiverParams::SUMMARY)]
    Receiver(receiver::Hardware),
    #[command(about = MessagesParams::SUMMARY)]
    Messages(messages::Board),
    #[command(about = ThermostatParams::SUMMARY)]
    Thermostat(switches::Thermostat),
    #[command(about = KeypadParams::SUMMARY)]
    Keypad(switches::Hardware),
    #[command(about = ScannerParams::SUMMARY)]
    SwitchScanner(switches::Core),
    #[command(about = StationParams::SUMMARY)]
    Station(station::Hardware),
    #[command(about = LabelParams::SUMMARY)]
    Label(label::Hardware),
    #[command(about = AppenderParams::SUMMARY)]
    Appender(label::Appender),
    #[command(about = EpaperParams::SUMMARY)]
    Epaper(epaper::Hardware),
}

impl<S: SignOptions> AnyDesign<S> {
    pub(crate) fn undergo(&self, action: &impl Action) -> Result<()> {
        match self {
            Self::Sign(options) => action.apply(&options.design()?),
            Self::LedInterface(options) => action.apply(&options.design()?),
            Self::Receiver(options) => action.apply(&options.design()?),
            Self::Messages(options) => match options.design()? {
                messages::Built::Segments(design) => action.apply(&design),
                messages::Built::Lcd(design) => action.apply(&design),
            },
            Self::Thermostat(options) => action.apply(&options.design()?),
            Self::Keypad(options) => action.apply(&options.keypad()?),
            Self::SwitchScanner(options) => action.apply(&options.design()?),
            Self::Station(options) => action.apply(&options.design()?),
            Self::Label(options) => action.apply(&options.design()?),
            Self::Appender(options) => action.apply(&options.design()?),
            Self::Epaper(options) => match options.design()? {
                epaper::Built::Passive(design) => action.apply(&design),
                epaper::Built::Module(design) => action.apply(&design),
            },
        }
    }
}

/// A panel's size, written `WxH`.
#[derive(Clone, Copy)]
pub(crate) struct Size(pub u32, pub u32);

impl std::str::FromStr for Size {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let size = text.split_once(['x', 'X', '×']).and_then(|(width, height)| {
            Some(Self(width.trim().parse().ok()?, height.trim().parse().ok()?))
        });
        size.ok_or("write the width and the height in pixels, like 64x16")
    }
}

#[cfg(test)]
mod tests {
    use clap::Parser;

    use super::*;

    #[derive(Parser)]
    struct Line {
        #[command(subcommand)]
        design: AnyDesign,
    }

    struct Expect(String);

    impl Action for Expect {
        fn apply<D: Exercised>(&self, design: &D) -> Result<()> {
            assert_eq!(format!("{design:?}"), self.0);
            Ok(())
        }
    }

    /// The header of an export quotes these options.
    #[test]
    fn every_variant_is_selected_by_its_own_options() {
        fn check<D: Design>() {
            for (design, options) in
                (D::variants().into_iter().map(|design| (design.clone(), design.options())))
                    .chain([(D::default(), D::command()[D::NAME.len()..].to_owned())])
            {
                let words = ["glowcast", D::NAME].into_iter().chain(options.split_whitespace());
                let line = Line::try_parse_from(words).unwrap();
                line.design.undergo(&Expect(format!("{design:?}"))).unwrap();
            }
        }
        macro_rules! check {
            ($name:ident, $design:ty) => {
                check::<$design>()
            };
        }
        glowcast_spec::for_each_design!(check);
    }
}
