//! Display gateware for iCE40 FPGAs: simulate, export and build an LED sign that talks.

mod commands;
mod console;
mod designs;
mod epaper;
#[cfg(test)]
mod fuzz;
mod interrupt;
mod label;
mod messages;
mod receiver;
mod report;
mod session;
mod sign;
mod station;
mod switches;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

use commands::{build, demo, export, flash, list, send, sim};

/// Display gateware for iCE40 FPGAs: simulate it, export its Verilog, or build it for a board.
#[derive(Parser)]
#[command(version, after_help = "Example:\n  glowcast demo")]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Demo(demo::Demo),
    Sim(sim::Sim),
    Export(export::Export),
    Build(build::Build),
    Flash(flash::Flash),
    Send(send::Send),
    #[cfg(unix)]
    Emulate(commands::emulate::Emulate),
    List(list::List),
}

fn main() -> ExitCode {
    let result = match Cli::parse().command {
        Command::Demo(command) => command.run(),
        Command::Sim(command) => command.run(),
        Command::Export(command) => command.run(),
        Command::Build(command) => command.run(),
        Command::Flash(command) => command.run(),
        Command::Send(command) => command.run(),
        #[cfg(unix)]
        Command::Emulate(command) => command.run(),
        Command::List(command) => command.run(),
    };
    result.map_or_else(|error| console::fail(&error), |()| ExitCode::SUCCESS)
}
