//! Collects faults, counts those that repeat, and draws the verdicts from them.

use std::collections::HashMap;
use std::ops::Range;
use std::path::PathBuf;

use metka::labels::RecordFormat;
use metka::tape::Hint;
use metka::tape::read::{File, Label, Volume};
use metka::{Level, Standard};

use super::{Finding, Reason, Report, Verdict};
use crate::judge::{level_clause, shown};
use crate::rule::Clause;
use crate::{Rule, Severity};

/// A volume, and the file on it if there is one.
#[derive(Debug, Clone, Default)]
pub(crate) struct Location {
    volume: usize,
    path: PathBuf,
    file: Option<(u32, String)>,
}

/// What a rule found. The [`Tally`] adds the volume and the file.
#[derive(Debug)]
pub(crate) struct Fault<'a> {
    offset: u64,
    message: String,
    label: Option<&'a Label>,
    bytes: Option<Range<usize>>,
    /// The levels that it rules out, or `None` for all levels.
    denies: Option<Vec<Level>>,
    excludes: bool,
    hint: Option<Hint>,
    /// Its location, if that is not the current volume and file.
    location: Option<Location>,
}

impl<'a> Fault<'a> {
    pub(crate) fn at(offset: u64, message: impl Into<String>) -> Self {
        let message = message.into();
        Self {
            offset,
            message,
            label: None,
            bytes: None,
            denies: None,
            excludes: false,
            hint: None,
            location: None,
        }
    }

    pub(crate) fn of(label: &'a Label, message: impl Into<String>) -> Self {
        Self { label: Some(label), ..Self::at(label.offset, message) }
    }

    pub(crate) fn offset(&self) -> u64 {
        self.offset
    }

    pub(crate) fn within(self, bytes: Range<usize>) -> Self {
        Self { bytes: Some(bytes), ..self }
    }

    pub(crate) fn on(self, location: Location) -> Self {
        Self { location: Some(location), ..self }
    }

    pub(crate) fn with_hint(self, hint: Option<Hint>) -> Self {
        Self { hint, ..self }
    }

    pub(crate) fn denying(self, levels: Vec<Level>) -> Self {
        Self { denies: Some(levels), ..self }
    }

    /// Marks the fault as one that puts the tape outside the standard.
    pub(crate) fn excluding(self) -> Self {
        Self { excludes: true, ..self }
    }
}

/// Says which faults against one rule are counted as repeats of a single finding.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Scope {
    /// All faults in the set, because the system that wrote it makes the same mistake everywhere.
    Set,
    /// The faults in the field with this name, in any label of the set.
    SetField(&'static str),
    /// The faults in one layout's field, by the names of both, anywhere in the set.
    LayoutField(&'static str, &'static str),
    /// The faults of all files with this record format.
    Format(RecordFormat),
    /// The faults in the current file, or since the last file.
    File,
    /// The faults in the field with this name, in the labels of the current file.
    FileField(&'static str),
}

#[derive(Debug)]
pub(crate) struct Tally {
    standard: Standard,
    findings: Vec<Finding>,
    /// The finding that counts the faults of a rule and scope.
    alike: HashMap<(Rule, Scope), usize>,
    /// For each rule: how many findings are kept, and the last of them.
    kept: HashMap<Rule, (usize, usize)>,
    location: Location,
}

impl Tally {
    pub(crate) fn new(standard: Standard) -> Self {
        Self {
            standard,
            findings: Vec::new(),
            alike: HashMap::new(),
            kept: HashMap::new(),
            location: Location::default(),
        }
    }

    pub(crate) fn standard(&self) -> Standard {
        self.standard
    }

    pub(crate) fn location(&self) -> Location {
        self.location.clone()
    }

    pub(crate) fn enter_volume(&mut self, volume: &Volume) {
        (self.location.volume, self.location.path) = (volume.index, volume.path.clone());
    }

    pub(crate) fn enter_file(&mut self, file: Option<&File>) {
        self.location.file = file.map(|file| (file.number, file.header.name.clone()));
        self.alike.retain(|(_, scope), _| !matches!(scope, Scope::File | Scope::FileField(_)));
    }

    /// Records a fault, unless the standard lacks the rule. A repeated one is only counted, so
    /// `describe` is not called and nothing is allocated.
    pub(crate) fn add<'a>(
        &mut self,
        rule: Rule,
        scope: Scope,
        describe: impl FnOnce() -> Fault<'a>,
    ) {
        if !rule.applies(self.standard) {
            return;
        }
        let (kept, last) = self.kept.entry(rule).or_default();
        let overflow = (*kept == Report::FINDINGS_KEPT).then_some(*last);
        if let Some(index) = self.alike.get(&(rule, scope)).copied().or(overflow) {
            self.findings[index].count += 1;
            return;
        }
        (*kept, *last) = (*kept + 1, self.findings.len());
        self.alike.insert((rule, scope), *last);
        self.findings.push(self.locate(rule, describe()));
    }

    /// Records a fault. All faults against this rule in the current file count as one finding.
    pub(crate) fn report(&mut self, rule: Rule, fault: Fault<'_>) {
        self.add(rule, Scope::File, || fault);
    }

    fn locate(&self, rule: Rule, fault: Fault<'_>) -> Finding {
        let clauses = rule.clauses(self.standard);
        let table = fault.label.and_then(|label| Clause::of_label(self.standard, &label.tag()));
        let table = table.map(|clause| clause.number).filter(|number| clauses.contains(number));
        let denies = match rule.severity() {
            Severity::Error => fault.denies.unwrap_or_else(|| Level::ALL.to_vec()),
            _ => Vec::new(),
        };
        let Location { volume, path, file } = fault.location.unwrap_or_else(|| self.location());
        let (file, file_name) = file.unzip();
        Finding {
            rule,
            clause: table.unwrap_or(clauses[0]),
            severity: rule.severity(),
            denies,
            volume,
            path,
            file,
            file_name,
            offset: fault.offset,
            label: fault.label.map(|label| shown(label.bytes())),
            columns: fault.bytes.map(|bytes| (bytes.start + 1, bytes.end)),
            message: fault.message,
            count: 1,
            standard: self.standard,
            excludes: fault.excludes,
            hint: fault.hint,
        }
    }

    pub(crate) fn finish(
        self,
        asked: Option<Level>,
        volumes: Vec<Volume>,
        files: Vec<File>,
    ) -> Report {
        let Self { standard, mut findings, .. } = self;
        findings.sort_by_key(|f| (!f.excludes, f.volume, f.offset, f.columns));
        let verdicts: Vec<Verdict> =
            Level::ALL.iter().map(|&level| verdict(level, &findings)).collect();
        let levels = verdicts.iter().filter(|v| v.met).map(|v| v.level).collect();

        // Missing a level is not a fault in itself: a valid tape of format D misses level 1. So a
        // level's requirement is a finding only if it decides the outcome.
        let demands = || findings.iter().filter(|finding| finding.rule.is_of_a_level());
        let none_left = Level::ALL.iter().all(|level| demands().any(|f| f.denies.contains(level)));
        let widest = demands().map(|finding| finding.denies.len()).max();
        let denies_all = |finding: &Finding| finding.denies.len() == Level::ALL.len();
        findings.retain_mut(|finding| {
            if !finding.rule.is_of_a_level() {
                return true;
            }
            let level = asked.unwrap_or(finding.denies[0]);
            finding.clause = level_clause(finding.rule, level, standard);
            match asked {
                Some(level) => finding.denies.contains(&level),
                None => none_left && (denies_all(finding) || widest != Some(Level::ALL.len())),
            }
        });
        Report { standard, level: asked, levels, verdicts, findings, volumes, files }
    }
}

fn verdict(level: Level, findings: &[Finding]) -> Verdict {
    let mut reasons: Vec<Reason> = Vec::new();
    for finding in findings.iter().filter(|finding| finding.denies.contains(&level)) {
        let Finding { rule, standard, .. } = *finding;
        let clause = if rule.is_of_a_level() {
            level_clause(rule, level, standard)
        } else if reasons.iter().any(|reason| reason.rule == rule) {
            continue;
        } else {
            finding.clause
        };
        reasons.push(Reason { rule, clause, message: finding.message.clone(), hint: finding.hint });
    }
    reasons.sort_by_key(|reason| reason.rule.is_of_a_level());
    Verdict { level, met: reasons.is_empty(), reasons }
}
