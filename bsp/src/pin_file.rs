//! Reads the user's own choice of pins from a constraints file.

use crate::Board;
use crate::board::{Site, mhz};

/// One `set_io` line.
pub(crate) struct Choice {
    line: usize,
    pub wire: String,
    pub site: Site,
    pub pull_up: Option<bool>,
}

/// The choices in `text` for a design with these `wires`, or else a line's number and its fault.
pub(crate) fn read(
    text: &str,
    wires: &[&str],
    board: Board,
) -> Result<Vec<Choice>, (usize, String)> {
    let mut choices = Vec::new();
    for (line, text) in (1..).zip(text.lines()) {
        let words: Vec<_> = text.split('#').next().unwrap_or("").split_whitespace().collect();
        let outcome = match words[..] {
            [] => Ok(()),
            ["set_io", ref words @ ..] => set_io(line, words, board).and_then(|choice| {
                check(&choice, &choices, wires, board)?;
                choices.push(choice);
                Ok(())
            }),
            ["set_frequency", ref words @ ..] => check_frequency(words, board),
            [word, ..] => {
                Err(format!("{} is not a command; write `set_io PORT PIN`", quoted(word)))
            }
        };
        outcome.map_err(|cause| (line, cause))?;
    }

    // The serial port keeps its pins unless the file moves it.
    let left_out = wires.iter().filter(|&wire| choices.iter().all(|it| it.wire != *wire));
    for (wire, site) in left_out.filter_map(|wire| Some((wire, board.built_in_site(wire)?))) {
        if let Some(choice) = choices.iter().find(|it| it.site.pad == site.pad) {
            let cause = format!("pin {} is already used by `{wire}` ({})", site.pad, site.position);
            return Err((choice.line, cause));
        }
    }
    Ok(choices)
}

fn set_io(line: usize, mut words: &[&str], board: Board) -> Result<Choice, String> {
    let mut pull_up = None;
    loop {
        words = match *words {
            ["-nowarn" | "--warn-no-port", ref rest @ ..] => rest,
            ["-pullup", level @ ("yes" | "no" | "1" | "0"), ref rest @ ..] => {
                pull_up = Some(matches!(level, "yes" | "1"));
                rest
            }
            [option, ..] if option.starts_with('-') => {
                let known = "the options are `-pullup yes`, `-pullup no` and `-nowarn`";
                return Err(format!("cannot use {} here; {known}", quoted(option)));
            }
            [wire, pad] => {
                let (wire, pad) = (wire.to_owned(), pad.to_ascii_uppercase());
                let sites = board.built_in_site(&wire).into_iter().chain(board.header_sites());
                let site = sites.into_iter().find(|site| site.pad == pad);
                let site = site.unwrap_or(Site { position: "your own pin".into(), pad });
                return Ok(Choice { line, wire, site, pull_up });
            }
            _ => return Err("write `set_io PORT PIN`, and start a comment with `#`".into()),
        };
    }
}

fn check(choice: &Choice, earlier: &[Choice], wires: &[&str], board: Board) -> Result<(), String> {
    let Choice { wire, site: Site { pad, .. }, .. } = choice;
    let job_of = |pad: &str| {
        let is_clock = board.built_in_site("clock").is_some_and(|site| site.pad == pad);
        is_clock
            .then_some("oscillator")
            .or(board.is_flash_pad(pad).then_some("configuration flash"))
    };
    let home = board.built_in_site(wire).and_then(|site| Some((job_of(&site.pad)?, site.pad)));
    Err(if !wires.contains(&wire.as_str()) {
        format!("the design has no port {}; it has {}", quoted(wire), wires.join(", "))
    } else if !board.has_pad(pad) {
        let package = board.facts().package.to_uppercase();
        format!("{board}'s {package} package has no signal pin {}", quoted(pad))
    } else if let Some((job, home)) = home.as_ref().filter(|(_, home)| home != pad) {
        format!("`{wire}` must stay on pin {home}, which is {board}'s {job}")
    } else if let Some(job) = job_of(pad).filter(|_| home.is_none()) {
        format!("pin {pad} is {board}'s {job}; choose another for `{wire}`")
    } else if let Some(first) = earlier.iter().find(|it| it.wire == *wire) {
        format!("`{wire}` already has a pin, on line {}", first.line)
    } else if let Some(first) = earlier.iter().find(|it| it.site.pad == *pad) {
        format!("pin {pad} is already used by `{}`, on line {}", first.wire, first.line)
    } else {
        return Ok(());
    })
}

/// The oscillator is the board's, so a file can only repeat its frequency.
fn check_frequency(words: &[&str], board: Board) -> Result<(), String> {
    let oscillator_mhz = mhz(board.facts().oscillator_hz);
    match words {
        ["clock", given] if given.parse() == Ok(oscillator_mhz) => Ok(()),
        _ => {
            Err(format!("on {board}, write `set_frequency clock {oscillator_mhz}` or leave it out"))
        }
    }
}

/// The start of a word from the file, with invisible characters spelled out.
fn quoted(word: &str) -> String {
    format!("`{}`", word.chars().take(40).flat_map(char::escape_debug).collect::<String>())
}
