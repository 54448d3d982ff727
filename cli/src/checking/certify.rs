//! `metka certify`

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Context, bail};
use indicatif::ProgressBar;
use metka::host::Printable;
use metka::tape::image::Container;
use metka_conformance::archive::{self, Archive};
use metka_conformance::software::{Case, Outcome, Program};

use super::{Criteria, in_words};
use crate::output::{self, BAD, GOOD};
use crate::stream::no_dash;
use crate::table::Column::{Left, Right};
use crate::table::Table;
use crate::{Status, hints};

#[derive(Debug, clap::Args)]
#[command(group = clap::ArgGroup::new("subject").required(true).args(["paths", "reader", "writer"]))]
pub(crate) struct Args {
    /// Images, and folders to search for images
    #[arg(value_name = "PATH", requires = "output", value_parser = no_dash())]
    paths: Vec<PathBuf>,
    /// The folder for report.json, junit.xml and report.html
    #[arg(short, long, value_name = "DIR", value_parser = no_dash())]
    output: Option<PathBuf>,
    #[command(flatten)]
    criteria: Criteria,
    /// Print JSON
    #[arg(long)]
    json: bool,
    /// Run a reader on the test kit. It extracts {volumes} into the folder {dir}, or else the one
    /// file {number} or {name} to {output}
    #[arg(long, value_name = "CMD", help_heading = "Software")]
    reader: Option<String>,
    /// Check a writer's tapes. It records {files}, one record per line, on the image {output}. It
    /// can be given {standard}, {level}, {format}, {record-length}, {block-length} and {capacity}
    #[arg(long, value_name = "CMD", help_heading = "Software")]
    writer: Option<String>,
    /// The container that the program works with: simh, e11, tpc, aws or het
    #[arg(long, value_name = "NAME", default_value = "simh", conflicts_with = "paths")]
    #[arg(help_heading = "Software")]
    container: Container,
    /// Stop a run after this long, and fail its case
    #[arg(long, value_name = "SECONDS", default_value_t = Program::DEFAULT_TIMEOUT.as_secs_f64())]
    #[arg(conflicts_with = "paths", help_heading = "Software")]
    timeout: f64,
    /// Keep the input and the output of each failed case in this folder
    #[arg(long, value_name = "DIR", conflicts_with = "paths", help_heading = "Software")]
    #[arg(value_parser = no_dash())]
    keep: Option<PathBuf>,
}

impl Args {
    pub(super) fn run(self) -> anyhow::Result<Status> {
        match (self.reader.as_ref().or(self.writer.as_ref()), &self.output) {
            (Some(command), _) => self.software(command),
            (None, folder) => self.archive(folder.as_ref().context("-o DIR is required")?),
        }
    }

    fn archive(&self, folder: &Path) -> anyhow::Result<Status> {
        let spinner = ProgressBar::new_spinner().with_message("checking");
        spinner.enable_steady_tick(Duration::from_millis(200));
        let archive = Archive::new(&self.paths).report_folder(folder);
        let certificate = self.criteria.checker().certify_archive(&archive);
        spinner.finish_and_clear();
        let mut certificate = certificate?;
        hints::add_to_archive(&mut certificate);

        certificate.unreadable.iter().for_each(|file| output::error(&file.message));
        // Write a report for a folder even if all its images are unreadable, but not for a wrong
        // path.
        let is_archive =
            !certificate.unreadable.is_empty() && self.paths.iter().any(|path| path.is_dir());
        if certificate.sets.is_empty() && !is_archive {
            bail!("no tape image could be read there, so no report is written");
        }
        certificate.write(folder)?;
        if self.json {
            output::json(&certificate)?;
        } else {
            print_archive(&certificate, folder)?;
        }
        Ok(Status::sound_if(certificate.conforms()))
    }

    fn software(&self, command: &str) -> anyhow::Result<Status> {
        let timeout = Duration::try_from_secs_f64(self.timeout).ok().filter(|time| !time.is_zero());
        let timeout = timeout.context("--timeout must be a number of seconds above 0")?;
        let program = Program::parse(command)?.timeout(timeout).container(self.container);
        let program = self.keep.iter().fold(program, Program::keep_failures);
        let (checker, mut out, mut printed) = (self.criteria.checker(), output::stdout(), Ok(()));
        let progress = |case: &Case| {
            if !self.json && printed.is_ok() {
                let mut case = case.clone();
                hints::add_to_case(&mut case);
                printed = writeln!(out, "{case}").and_then(|()| out.flush());
            }
        };
        let mut certificate = if self.reader.is_some() {
            checker.certify_reader(&program, progress)?
        } else {
            checker.certify_writer(&program, progress)?
        };
        certificate.cases.iter_mut().for_each(hints::add_to_case);
        self.output.iter().try_for_each(|folder| certificate.write(folder))?;
        printed?;
        if self.json {
            output::json(&certificate)?;
        } else {
            let count =
                |outcome| certificate.cases.iter().filter(|case| case.outcome == outcome).count();
            let [passed, failed, skipped] =
                [Outcome::Passed, Outcome::Failed, Outcome::Skipped].map(count);
            let (title, levels) = (certificate.standard.title(), in_words(&certificate.levels));
            let style = if certificate.conforms() { GOOD } else { BAD };
            write!(out, "\n{style}Supports {levels}{style:#} of {title}: ")?;
            writeln!(out, "{passed} passed, {failed} failed, {skipped} skipped")?;
            out.flush()?;
        }
        Ok(Status::sound_if(certificate.conforms()))
    }
}

fn print_archive(certificate: &archive::Certificate, folder: &Path) -> io::Result<()> {
    let mut table =
        Table::new(&[Left("First image"), Right("Volumes"), Left("Meets"), Left("Findings")]);
    for set in &certificate.sets {
        let mut rules: Vec<_> =
            set.report.findings.iter().map(|finding| finding.rule.name()).collect();
        rules.sort_unstable();
        rules.dedup();
        let levels = in_words(&set.report.levels);
        table.row(&[&set.images[0].path.display(), &set.images.len(), &levels, &rules.join(", ")]);
    }
    let mut out = output::stdout();
    table.print(&mut out)?;
    let archive::Certificate { sets, unreadable, skipped, standard, .. } = certificate;
    let conforming = sets.iter().filter(|set| set.report.conforms()).count();
    let style = if certificate.conforms() { GOOD } else { BAD };
    write!(
        out,
        "\n{style}{conforming} of {} sets conform{style:#} to {}",
        sets.len(),
        standard.title()
    )?;
    writeln!(out, "; other files: {} unreadable, {} skipped", unreadable.len(), skipped.len())?;
    writeln!(out, "Reports are in {}", Printable(folder.display()))?;
    out.flush()
}
