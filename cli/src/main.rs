//! The `metka` command. It parses arguments and prints results; the libraries handle all formats.

mod checking;
mod codes;
mod elbrus;
mod hints;
mod interrupt;
mod layouts;
mod manual;
mod output;
mod reading;
mod saving;
mod stream;
mod table;
mod writing;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

/// Labelled tapes, Elbrus-B disk packs and fixed layouts.
#[derive(Debug, Parser)]
#[command(name = "metka", version, max_term_width = 100)]
#[command(after_help = "A file named - is standard input or standard output.\n\n\
    Example:\n  metka list payroll.tap")]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Debug, Subcommand)]
enum Command {
    #[command(flatten)]
    Reading(reading::Command),
    #[command(flatten)]
    Writing(writing::Command),
    #[command(flatten)]
    Checking(checking::Command),
    #[command(flatten)]
    Layouts(layouts::Command),
    #[command(flatten)]
    Elbrus(elbrus::Command),
    #[command(flatten)]
    Manual(manual::Command),
}

/// The exit status of a command that ran to its end. A command that fails returns an error, which
/// gives status 2.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Status {
    /// All is well, harmless quirks included: status 0.
    Sound,
    /// The input is damaged or does not conform: status 1.
    Faulty,
}

impl Status {
    fn sound_if(sound: bool) -> Self {
        if sound { Self::Sound } else { Self::Faulty }
    }
}

fn main() -> ExitCode {
    let command = Cli::parse().command;
    interrupt::watch();
    let outcome = match command {
        Command::Reading(command) => command.run(),
        Command::Writing(command) => command.run(),
        Command::Checking(command) => command.run(),
        Command::Layouts(command) => command.run(),
        Command::Elbrus(command) => command.run(),
        Command::Manual(command) => command.run(),
    };
    let status = match outcome {
        Ok(Status::Sound) => ExitCode::SUCCESS,
        Ok(Status::Faulty) => ExitCode::from(1),
        Err(error) if output::is_closed_pipe(&error) => ExitCode::SUCCESS,
        Err(error) => {
            output::error(hints::describe(&error));
            interrupt::written(&metka::host::finished()).into_iter().for_each(output::note);
            ExitCode::from(2)
        }
    };
    interrupt::finish();
    status
}
