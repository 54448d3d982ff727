//! The command's own documentation, for shells and for `man`.

use std::io::{self, Write};

use clap::CommandFactory;
use clap_mangen::Man;
use clap_mangen::roff::{Roff, roman};

use crate::{Cli, Status, output};

const STATUSES: [(&str, &str); 3] = [
    ("0", "All is well, harmless quirks included."),
    ("1", "The input is damaged or does not conform."),
    ("2", "The command could not be carried out."),
];

#[derive(Debug, clap::Subcommand)]
pub(crate) enum Command {
    /// Print the script that completes metka's arguments in a shell
    #[command(after_help = "Examples:\n  \
        metka completions bash > ~/.local/share/bash-completion/completions/metka\n  \
        metka completions powershell >> $PROFILE")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
    /// Print the manual page, with every command on it
    #[command(after_help = "Example:\n  metka man > ~/.local/share/man/man1/metka.1")]
    Man,
}

impl Command {
    pub(crate) fn run(self) -> anyhow::Result<Status> {
        // `clap_complete` panics if a write fails, as one to a closed pipe does.
        let mut text = Vec::new();
        match self {
            Self::Completions { shell } => {
                clap_complete::generate(shell, &mut Cli::command(), "metka", &mut text);
            }
            Self::Man => page(&mut text)?,
        }
        let mut out = output::stdout();
        out.write_all(&text)?;
        out.flush()?;
        Ok(Status::Sound)
    }
}

fn page(out: &mut Vec<u8>) -> io::Result<()> {
    let mut root = Cli::command().disable_help_subcommand(true);
    root.build();
    let man = Man::new(root.clone()).title("METKA");
    man.render_title(out)?;
    man.render_name_section(out)?;
    man.render_synopsis_section(out)?;
    man.render_description_section(out)?;
    man.render_options_section(out)?;
    root.get_subcommands().try_for_each(|command| section(out, command))?;

    let mut roff = Roff::new();
    roff.control("SH", ["EXIT STATUS"]);
    for (status, meaning) in STATUSES {
        roff.control("TP", []).text([roman(status)]).text([roman(meaning)]);
    }
    roff.control("SH", ["ENVIRONMENT"]).control("TP", []).text([roman("NO_COLOR")]);
    roff.text([roman("Turns colour off, as a pipe does.")]).to_writer(out)
}

/// Renders the manual page of one subcommand as a section of the main page.
fn section(out: &mut Vec<u8>, command: &clap::Command) -> io::Result<()> {
    if command.has_subcommands() {
        return command.get_subcommands().try_for_each(|command| section(out, command));
    }
    let title = command.get_bin_name().unwrap_or(command.get_name()).to_uppercase();
    Roff::new().control("SH", [title.as_str()]).to_writer(out)?;

    let (man, mut parts) = (Man::new(command.clone()), Vec::new());
    man.render_synopsis_section(&mut parts)?;
    man.render_description_section(&mut parts)?;
    man.render_options_section(&mut parts)?;
    for line in String::from_utf8_lossy(&parts).lines() {
        match line.strip_prefix(".SH ") {
            Some("SYNOPSIS" | "DESCRIPTION" | "OPTIONS") => writeln!(out, ".PP")?,
            Some(heading) => writeln!(out, ".SS {heading}")?,
            None => writeln!(out, "{line}")?,
        }
    }

    let examples = command.get_after_long_help().or(command.get_after_help());
    let mut roff = Roff::new();
    roff.control("PP", []).control("nf", []);
    for line in examples.map(ToString::to_string).unwrap_or_default().lines() {
        roff.text([roman(line)]);
    }
    roff.control("fi", []).to_writer(out)
}
