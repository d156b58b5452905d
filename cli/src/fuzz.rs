//! Gives every option of every command values that nobody should.

use anyhow::Result;
use clap::{CommandFactory, Parser};
use glowcast_testbench::lockstep::Exercised;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::Cli;
use crate::designs::{Action, AnyDesign};

#[derive(Parser)]
struct Hardware {
    #[command(subcommand)]
    design: AnyDesign,
}

/// Checks that the options which a design reports give that design again.
struct ReadBack;

impl Action for ReadBack {
    fn apply<D: Exercised>(&self, design: &D) -> Result<()> {
        let options = design.options();
        let words = ["glowcast", D::NAME].into_iter().chain(options.split_whitespace());
        let again = Hardware::try_parse_from(words).unwrap().design;
        again.undergo(&HasOptions(&options)).unwrap();
        Ok(())
    }
}

struct HasOptions<'a>(&'a str);

impl Action for HasOptions<'_> {
    fn apply<D: Exercised>(&self, design: &D) -> Result<()> {
        assert_eq!(design.options(), self.0);
        Ok(())
    }
}

/// The words that lead up to each option that takes a value, the option last.
fn options(command: &clap::Command) -> Vec<Vec<String>> {
    let valued = command.get_arguments().filter(|it| it.get_action().takes_values());
    let own = valued.filter_map(|it| Some(vec![format!("--{}", it.get_long()?)]));
    let all = own.chain(command.get_subcommands().flat_map(options));
    all.map(|words| [vec![command.get_name().to_owned()], words].concat()).collect()
}

/// A command line that ends in an option, with numbers at their edges joined as in sizes and lists.
fn line(command: &clap::Command) -> impl Strategy<Value = Vec<String>> + use<> {
    let number = "[0-9]{1,3}|0|8|16|64|255|65535|2147483648|4294967295|18446744073709551615|-1|1e308|1e-9|nan|inf";
    let numbers = (prop::collection::vec(number, 2..5), "[x,/:.]");
    let value = prop_oneof![3 => number, 2 => numbers.prop_map(|(all, mark)| all.join(&mark)), 1 => "\\PC{0,6}"];
    (prop::sample::select(options(command)), value).prop_map(|(mut words, value)| {
        *words.last_mut().unwrap() += &format!("={value}");
        words
    })
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 1500,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_value_is_taken_or_refused_by_its_options_name(words in line(&Cli::command())) {
        use clap::error::ErrorKind::{InvalidValue, ValueValidation};

        let (option, _) = words.last().unwrap().split_once('=').unwrap();
        if let Err(error) = Cli::try_parse_from(&words)
            && matches!(error.kind(), InvalidValue | ValueValidation)
        {
            prop_assert!(error.to_string().contains(option), "{}", error);
        }
    }

    #[test]
    fn any_hardware_option_is_refused_or_gives_a_sound_design(words in line(&Hardware::command())) {
        if let Ok(hardware) = Hardware::try_parse_from(words)
            && let Err(error) = hardware.design.undergo(&ReadBack)
        {
            prop_assert!(!error.to_string().is_empty());
        }
    }
}
