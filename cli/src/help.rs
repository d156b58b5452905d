//! What the command line offers a newcomer: examples, and a way on from a misplaced design.

use clap::error::{ContextKind, ContextValue, ErrorKind};
use clap::{Command, CommandFactory, Error, FromArgMatches};

use crate::Cli;

/// A command's `--help` shows the first few of these that run it or one of its subcommands.
const EXAMPLES: &[&str] = &[
    "demo",
    "sim sign --text Hello --background green --audio song.mp3",
    "build sign --board icebreaker",
    "demo --out my-demo",
    "sim messages messages.csv --select 5 --value 245",
    "sim keypad --press 1,1 --press 8,5 --trace pins",
    "sim sign --panel hub75 --image logo.png --seconds 1",
    "sim receiver --distance 4 --block 0.5,0.8 --seconds 2",
    "sim thermostat --sliders 21,13,8,39 --temperature 17",
    "sim station --press 2,2 --slider 10,30",
    "sim label --text MILK,1.99",
    "sim store prices.csv --damage 0.01",
    "sim epaper --image photo.jpg --levels 8",
    "export led-interface --size 32x8 --out rtl",
    "export sign --panel hub75 --name big_sign",
    "export messages messages.csv --rate 40",
    "export receiver --no-squelch",
    "export thermostat --t1-ms 1000",
    "export keypad --clock-hz 24000000",
    "export switch-scanner --conductors 16 --lines 2",
    "export station messages.csv",
    "export label --out rtl",
    "export appender --rail 2",
    "export epaper --size 128x96 --levels 4",
    "build sign --text Open --audio jingle.wav",
    "build sign --panel hub75 --with-receiver --audio-in i2s --board icebreaker",
    "build messages messages.csv --board hx8k-breakout",
    "build messages --display hd44780",
    "build receiver --board icestick",
    "build thermostat --board alchitry-cu",
    "build thermostat --sensor lm75 --compact",
    "build keypad --board icebreaker --pins my.pcf",
    "build station messages.csv --board hx8k-breakout",
    "build label --board icestick",
    "build label --display ssd1306",
    "build appender --rail 2 --board icestick",
    "build epaper --board icebreaker",
    "build epaper --panel ssd1680",
    "flash --board icestick",
    "flash out/label-icestick/label.bin --board icestick --dry-run",
    "send --port /dev/ttyUSB1 --text Hello --audio song.mp3",
    "send test --port /dev/ttyUSB1 --multiplex 4",
    "send message 7 --value 245 --port /dev/ttyUSB1",
    "send store prices.csv --port /dev/ttyUSB1",
    "send override --main shopper --port /dev/ttyUSB1",
    "send freeze --label 101 --registers 1,13 --port /dev/ttyUSB1",
    "send address 101 --port /dev/ttyUSB1",
    "send epaper --panel ssd1680 --image photo.jpg --port /dev/ttyUSB1",
    "serve --panel hub75 --depth 8",
    "serve --port /dev/ttyUSB1 --listen 0.0.0.0:8080 --ddp 0.0.0.0:4048 --state my-sign",
    "emulate sign --link sign.port --record heard.wav",
    "emulate messages messages.csv --link lcd.port",
    "emulate store prices.csv --link rail.port",
    "emulate epaper --panel ssd1680 --link paper.port",
    "list",
    "completions bash > ~/.local/share/bash-completion/completions/glowcast",
    "completions fish > ~/.config/fish/completions/glowcast.fish",
];
const MOST_EXAMPLES: usize = 3;

/// The whole command line, with its examples.
pub(crate) fn command() -> Command {
    with_examples(Cli::command(), "")
}

/// Reads the arguments. Ends the program if they are wrong, or ask for help.
pub(crate) fn parse() -> Cli {
    let cli = command().try_get_matches().and_then(|matches| Cli::from_arg_matches(&matches));
    cli.unwrap_or_else(|error| with_directions(error).exit())
}

/// `path` is the words that lead to `command`, each with a space after it.
fn with_examples(command: Command, path: &str) -> Command {
    let examples = EXAMPLES.iter().filter(|example| format!("{example} ").starts_with(path));
    let lines: Vec<_> =
        examples.take(MOST_EXAMPLES).map(|example| format!("\n  glowcast {example}")).collect();
    let heading = if lines.len() == 1 { "Example" } else { "Examples" };
    command.after_help(format!("{heading}:{}", lines.concat())).mut_subcommands(|inner| {
        let path = format!("{path}{} ", inner.get_name());
        with_examples(inner, &path)
    })
}

/// Says where an unknown subcommand belongs, if it is known elsewhere.
fn with_directions(mut error: Error) -> Error {
    let (ErrorKind::InvalidSubcommand, Some(ContextValue::String(word))) =
        (error.kind(), error.get(ContextKind::InvalidSubcommand))
    else {
        return error;
    };
    let root = command();
    let takes_it = |it: &&Command| it.find_subcommand(word).is_some_and(|it| !it.is_hide_set());
    let homes: Vec<_> = (root.get_subcommands().filter(takes_it))
        .map(|home| format!("`glowcast {} {word}`", home.get_name()))
        .collect();
    let mut tips = vec![match homes.is_empty() {
        true if error.get(ContextKind::SuggestedSubcommand).is_some() => return error,
        true => "`glowcast list` names the designs".to_owned(),
        false => format!("try {}", homes.join(" or ")),
    }];
    match (std::env::args_os().nth(1).unwrap_or_default().to_str(), word.as_str()) {
        (Some("sim"), "appender") => tips.push("`glowcast sim store` has one on each rail".into()),
        (Some("send"), "sign") => tips = vec!["for a sign, leave the word out".into()],
        _ => {}
    }
    if !homes.is_empty() {
        error.remove(ContextKind::SuggestedSubcommand);
    }
    let tips = tips.into_iter().map(Into::into).collect();
    error.insert(ContextKind::Suggested, ContextValue::StyledStrs(tips));
    error
}

#[cfg(test)]
mod tests {
    use super::*;

    fn check(inner: &Command, path: &[&str]) {
        let help = inner.clone().render_help().to_string();
        let examples = help.lines().skip_while(|line| !line.starts_with("Example")).skip(1);
        assert!(examples.count() > 0, "{path:?} has no example");
        for line in inner.get_after_help().unwrap().to_string().lines().skip(1) {
            let words = shlex::split(line.split(" > ").next().unwrap()).unwrap();
            assert_eq!(words[..path.len()], *path);
            let matches = command().try_get_matches_from(words);
            let parsed = matches.and_then(|matches| Cli::from_arg_matches(&matches));
            assert_eq!(parsed.err().map(|error| error.to_string()), None, "{line}");
        }
        for inner in inner.get_subcommands().filter(|inner| !inner.is_hide_set()) {
            check(inner, &[path, &[inner.get_name()]].concat());
        }
    }

    #[test]
    fn every_command_shows_an_example_of_itself_that_parses() {
        command().debug_assert();
        check(&command(), &["glowcast"]);
    }
}
