//! `metka check`

use std::io::{self, Write};
use std::path::PathBuf;

use metka::tape::image::Container;
use metka_conformance::{Finding, Report, Rule, Severity};

use super::{Criteria, explain, in_words};
use crate::output::{self, BAD, DOUBTFUL, GOOD, STRONG};
use crate::reading::listing;
use crate::{Status, hints, stream};

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    /// The volumes of a set, in any order
    #[arg(value_name = "IMAGE", required_unless_present = "explain")]
    images: Vec<PathBuf>,
    #[command(flatten)]
    criteria: Criteria,
    /// The container, if the guess is wrong: simh, e11, tpc, aws or het
    #[arg(long, value_name = "NAME")]
    container: Option<Container>,
    /// Explain a rule, or list them all
    #[arg(long, value_name = "RULE", conflicts_with_all = ["images", "level", "container"])]
    #[expect(clippy::option_option, reason = "clap's way to say that a flag's value is optional")]
    explain: Option<Option<Rule>>,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

impl Args {
    pub(super) fn run(self) -> anyhow::Result<Status> {
        if let Some(rule) = self.explain {
            explain::print(rule, self.json)?;
            return Ok(Status::Sound);
        }
        let mut report =
            self.criteria.checker().check(stream::images(&self.images, self.container)?)?;
        hints::add_to_check(&mut report);
        if self.json {
            output::json(&report)?;
        } else {
            print(&report)?;
        }
        Ok(Status::sound_if(report.conforms()))
    }
}

fn print(report: &Report) -> io::Result<()> {
    let mut out = output::stdout();
    let (first, rest) = report.findings.split_at(usize::from(!report.is_covered()));
    first.iter().try_for_each(|finding| print_finding(&mut out, finding))?;
    listing::print(&mut out, &report.volumes, &report.files)?;
    writeln!(out)?;
    rest.iter().try_for_each(|finding| print_finding(&mut out, finding))?;

    let (title, levels) = (report.standard.title(), in_words(&report.levels));
    let style = if report.conforms() { GOOD } else { BAD };
    writeln!(out, "{style}Meets {levels}{style:#} of {title}")?;
    if report.is_covered() {
        report.verdicts.iter().try_for_each(|verdict| writeln!(out, "  {verdict}"))?;
    }
    out.flush()
}

fn print_finding(out: &mut impl Write, finding: &Finding) -> io::Result<()> {
    let style = match finding.severity {
        Severity::Error => BAD,
        Severity::Warning => DOUBTFUL,
        _ => STRONG,
    };
    let text = finding.to_string();
    let (heading, rest) = text.split_once(':').unwrap_or_default();
    writeln!(out, "{style}{heading}{style:#}:{rest}\n")
}
