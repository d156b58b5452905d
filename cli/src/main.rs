//! Display gateware for iCE40 FPGAs: simulate, export and build an LED sign that talks.

mod commands;
mod console;
mod designs;
mod emulator;
mod epaper;
#[cfg(test)]
mod fuzz;
mod help;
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

use commands::{build, completions, demo, export, flash, list, send, sim};

/// Display gateware for iCE40 FPGAs: simulate it, export its Verilog, or build it for a board.
#[derive(Parser)]
#[command(version)]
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
    Serve(sign::Serve),
    #[cfg(unix)]
    Emulate(commands::emulate::Emulate),
    List(list::List),
    Completions(completions::Completions),
}

fn main() -> ExitCode {
    interrupt::handle();
    let result = match help::parse().command {
        Command::Demo(command) => command.run(),
        Command::Sim(command) => command.run(),
        Command::Export(command) => command.run(),
        Command::Build(command) => command.run(),
        Command::Flash(command) => command.run(),
        Command::Send(command) => command.run(),
        Command::Serve(command) => command.run(),
        #[cfg(unix)]
        Command::Emulate(command) => command.run(),
        Command::List(command) => command.run(),
        Command::Completions(command) => command.run(),
    };
    result.map_or_else(|error| console::fail(&error), |()| ExitCode::SUCCESS)
}
