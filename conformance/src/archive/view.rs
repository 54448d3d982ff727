//! What the JUnit and HTML reports show beyond the JSON.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use rayon::prelude::*;
use serde::Serialize;
use serde_json::json;

use super::picture::Item;
use super::{Certificate, Set};
use crate::{Rule, Severity, Verdict, page};

#[derive(Serialize)]
struct SetView<'a> {
    /// Its place in the report, from 1.
    id: usize,
    #[serde(flatten)]
    set: &'a Set,
    conforms: bool,
    /// The findings and verdicts as lines of text.
    text: Vec<String>,
    why_not: Vec<String>,
    /// For each volume, its items and the index of the first finding in each item.
    pictures: Vec<Vec<(&'a Item, Option<usize>)>>,
    /// For each finding, its lines of text and the index of its item.
    places: Vec<(Vec<String>, usize)>,
}

impl<'a> SetView<'a> {
    fn new(id: usize, set: &'a Set) -> Self {
        let lines = |text: String| text.lines().map(String::from).collect();
        let mut pictures: Vec<Vec<_>> =
            set.pictures.iter().map(|p| p.items.iter().map(|s| (s, None)).collect()).collect();
        let mut places = Vec::new();
        for (index, finding) in set.report.findings.iter().enumerate() {
            let at = set.pictures[finding.volume].item_at(finding.offset);
            if let Some((_, first)) = pictures[finding.volume].get_mut(at) {
                first.get_or_insert(index);
            }
            places.push((lines(finding.to_string()), at));
        }
        let why_not = set.report.verdicts.iter().map(Verdict::why_not).collect();
        let (conforms, text) = (set.report.conforms(), lines(set.report.to_string()));
        Self { id, set, conforms, text, why_not, pictures, places }
    }
}

#[derive(Serialize)]
struct ArchiveView {
    #[serde(flatten)]
    summary: serde_json::Value,
    /// Each set's test case, row and section.
    parts: Vec<[String; 3]>,
}

/// Renders the JUnit report and the HTML report. The sets are rendered in parallel.
pub(super) fn render(certificate: &Certificate) -> [String; 2] {
    let Certificate { stamp, standard, level, sets, unreadable, skipped } = certificate;
    let parts: Vec<[String; 3]> = (sets.par_iter().enumerate())
        .map(|(index, set)| {
            let view = SetView::new(index + 1, set);
            page::render(["set.xml", "row.html", "set.html"], *standard, &view)
        })
        .collect();

    let meeting = |level| sets.iter().filter(|set| set.report.levels.contains(level)).count();
    let summary = json!({
        "stamp": stamp,
        "level": level,
        "sets": sets.len(),
        "images": sets.iter().map(|set| set.images.len()).sum::<usize>(),
        "conforming": sets.iter().filter(|set| set.report.conforms()).count(),
        "meeting": metka::Level::ALL.iter().map(|level| (level, meeting(level))).collect::<Vec<_>>(),
        "rules": broken_rules(sets),
        "unreadable": unreadable,
        "skipped": skipped,
    });
    page::render(["archive.xml", "archive.html"], *standard, &ArchiveView { summary, parts })
}

/// The rules with findings, the commonest first, each with the number of sets that it concerns.
fn broken_rules(sets: &[Set]) -> Vec<(Rule, Severity, &'static str, usize)> {
    let findings = || sets.iter().map(|set| set.report.findings.iter().map(|finding| finding.rule));
    let rules: BTreeSet<Rule> = findings().flatten().collect();
    let count = |rule| findings().filter(|found| found.clone().any(|other| other == rule)).count();
    let mut rows: Vec<_> = rules
        .into_iter()
        .map(|rule| (rule, rule.severity(), rule.summary(), count(rule)))
        .collect();
    rows.sort_by_key(|&(.., sets)| Reverse(sets));
    rows
}
