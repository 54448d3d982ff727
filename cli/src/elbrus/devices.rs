//! `devices run`, `devices show` and `devices check`.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::Context;
use metka::elbrus::devices::Tables;
use metka::elbrus::scenario::{Answer, Scenario, Step};
use metka::elbrus::{Error, ErrorKind};
use metka::host::Printable;
use serde_json::json;

use super::{Report, print_problems};
use crate::output::{self, BAD, DOUBTFUL, GOOD, STRONG};
use crate::{Status, saving, stream};

#[derive(Debug, clap::Subcommand)]
pub(crate) enum Command {
    Run(Run),
    /// Show saved tables, decoded and in hex
    #[command(after_help = "Example:\n  metka devices show tables.dump")]
    Show(Dump),
    /// Test every invariant of saved tables
    #[command(after_help = "Example:\n  metka devices check tables.dump")]
    Check(Dump),
}

/// Play a scenario, and show each answer and the tables
#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  metka devices run samples/night-shift.toml --dump tables.dump")]
pub(crate) struct Run {
    /// The scenario: a TOML file with a machine, its packs and tapes, and steps
    scenario: PathBuf,
    /// Save the last state of the tables as raw words. With -, they go to standard output, and the
    /// steps to standard error
    #[arg(long, value_name = "FILE")]
    dump: Option<PathBuf>,
    /// Save each tape that the scenario wrote as NAME.tap in this folder
    #[arg(long, value_name = "DIR", value_parser = stream::no_dash())]
    tapes: Option<PathBuf>,
    /// Replace those files if they exist
    #[arg(long)]
    force: bool,
    #[command(flatten)]
    report: Report,
}

#[derive(Debug, clap::Args)]
pub(crate) struct Dump {
    /// The tables, as `devices run --dump` saves them
    dump: PathBuf,
    #[command(flatten)]
    report: Report,
}

impl Command {
    pub(super) fn run(self) -> anyhow::Result<Status> {
        match self {
            Self::Run(command) => command.run(),
            Self::Show(command) => command.show(),
            Self::Check(command) => command.check(),
        }
    }
}

impl Run {
    fn run(self) -> anyhow::Result<Status> {
        let folder = self.scenario.parent().unwrap_or(Path::new(""));
        let mut scenario = Scenario::from_source(stream::source(&self.scenario)?, folder)?;
        let dump_file = stream::named_file(self.dump.as_deref());
        dump_file.iter().try_for_each(|path| saving::require_new(path, self.force))?;
        let dumps_to_stdout = self.dump.is_some() && dump_file.is_none();
        let mut out: Box<dyn Write> = if dumps_to_stdout {
            stream::refuse_json(self.report.json)?;
            stream::refuse_terminal("a dump")?;
            Box::new(anstream::stderr())
        } else {
            Box::new(output::stdout())
        };
        let (mut steps, mut surprises) = (Vec::new(), 0);
        while let Some(step) = scenario.next_step()? {
            surprises += usize::from(!step.is_as_expected());
            if self.report.json {
                steps.push(step);
            } else {
                print_step(&mut out, &step)?;
                out.flush()?;
            }
        }
        drop(out);
        let tables = scenario.tables();
        let result = Played { steps, tables };
        if dumps_to_stdout {
            let mut out = output::bytes();
            tables.save(&mut out)?;
            out.flush()?;
        } else {
            self.report.print(&result, |out| write!(out, "\n{tables}"))?;
        }
        if let Some(path) = dump_file {
            saving::save(path, self.force, |file| Ok(tables.save(file)?))?;
        }
        if let Some(folder) = &self.tapes {
            save_tapes(scenario, folder, self.force)?;
        }
        if surprises > 0 {
            output::warning(format_args!(
                "steps with an answer that was not expected: {surprises}"
            ));
        }
        Ok(Status::sound_if(surprises == 0))
    }
}

#[derive(serde::Serialize)]
struct Played<'a> {
    steps: Vec<Step>,
    tables: &'a Tables,
}

fn print_step(out: &mut impl Write, step: &Step) -> io::Result<()> {
    if let Some(note) = &step.note {
        let gap = if step.number == 1 { "" } else { "\n" };
        writeln!(out, "{gap}{STRONG}{}{STRONG:#}", Printable(note))?;
    }
    let style = match step.answer {
        _ if !step.is_as_expected() => BAD,
        Answer::Done => GOOD,
        _ => DOUBTFUL,
    };
    let code = step.code.map(|code| format!("{code} ")).unwrap_or_default();
    let (number, action, answer) = (step.number, Printable(&step.action), step.answer);
    write!(out, "{number:>3}  {action} -> {style}{code}{answer}{style:#}")?;
    if let Some(expected) = step.expected.filter(|_| !step.is_as_expected()) {
        write!(out, " (expected {expected})")?;
    }
    let colon = if step.message.is_empty() { "" } else { ": " };
    writeln!(out, "{colon}{}", Printable(&step.message))?;
    step.tables.iter().try_for_each(|tables| write!(out, "\n{tables}"))
}

fn save_tapes(scenario: Scenario, folder: &Path, force: bool) -> anyhow::Result<()> {
    fs::create_dir_all(folder).with_context(|| format!("cannot make {}", folder.display()))?;
    for tape in scenario.into_tapes()? {
        let path = folder.join(tape.name()).with_extension("tap");
        saving::save(&path, force, |file| Ok(file.write_all(tape.bytes().unwrap_or_default())?))?;
    }
    Ok(())
}

impl Dump {
    fn load(&self) -> anyhow::Result<Result<Tables, Error>> {
        Ok(Tables::load(stream::open(&self.dump)?))
    }

    fn name(&self) -> String {
        self.dump.display().to_string()
    }

    fn show(self) -> anyhow::Result<Status> {
        let tables = self.load()?.with_context(|| self.name())?;
        let problems = tables.check();
        let result = json!({ "tables": tables, "problems": problems });
        self.report.print(&result, |out| write!(out, "{tables}"))?;
        for problem in &problems {
            output::warning(&problem.message);
        }
        Ok(Status::sound_if(problems.is_empty()))
    }

    fn check(self) -> anyhow::Result<Status> {
        let problems = match self.load()? {
            Err(error) if error.kind() == ErrorKind::Damaged => error.problems().to_vec(),
            loaded => loaded.with_context(|| self.name())?.check(),
        };
        let sound = problems.is_empty();
        self.report.print(&json!({ "sound": sound, "problems": problems }), |out| {
            print_problems(out, &problems)?;
            let state = if sound { "sound" } else { "damaged" };
            writeln!(out, "{}: the tables are {state}", Printable(self.name()))
        })?;
        Ok(Status::sound_if(sound))
    }
}
