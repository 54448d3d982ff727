//! The test kit: tapes whose verdicts and contents are known.
//!
//! ```
//! use metka::Standard;
//! use metka::tape::image::Container;
//! use metka_conformance::kit::Kit;
//!
//! for sample in Kit::new(Standard::Gost, Container::Simh)?.samples {
//!     assert_eq!(metka_conformance::check(sample.volumes)?.levels, sample.levels);
//! }
//! # Ok::<(), metka_conformance::Error>(())
//! ```

mod file;
mod folder;
mod pairs;
mod samples;
mod set;

pub(crate) use file::{every_character, ragged_record, record};
pub(crate) use folder::{write_file, write_images};
use metka::tape::image::{Container, Image};
use metka::{Level, Standard};
use serde::{Serialize, Serializer};

use crate::page::Stamp;
use crate::{Error, Rule};

/// The kit for one standard. Its images are in memory, named by their paths in the kit's folder.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Kit {
    #[serde(flatten)]
    stamp: Stamp,
    /// The standard.
    pub standard: Standard,
    /// The conforming sets, by their lowest level.
    pub samples: Vec<Sample>,
    /// The tapes for each rule that the standard has.
    pub rules: Vec<RuleTapes>,
}

/// A conforming set.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Sample {
    /// Its name, which is that of its folder.
    pub name: &'static str,
    /// What it shows.
    pub description: &'static str,
    /// The levels that it meets.
    pub levels: Vec<Level>,
    /// Its volumes in order.
    #[serde(serialize_with = "names")]
    pub volumes: Vec<Image>,
    /// Its files in order.
    pub files: Vec<SampleFile>,
}

/// What a file of a [`Sample`] holds.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct SampleFile {
    /// Its sequence number.
    pub number: u32,
    /// Its identifier.
    pub name: &'static str,
    /// Its records, which are ASCII text.
    #[serde(skip)]
    pub records: Vec<Vec<u8>>,
    /// The path in the kit of its records end to end.
    data: String,
    /// The path in the kit of its records, each on a line.
    text: String,
}

/// The two sets for one rule: one just breaks it, and the other just keeps it.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct RuleTapes {
    /// The rule.
    pub rule: Rule,
    /// The level to ask for, if the rule concerns some levels only.
    pub level: Option<Level>,
    /// A set whose only finding is for this rule.
    pub breach: Tapes,
    /// A similar set with no finding.
    pub near_miss: Tapes,
}

/// The volumes of one set.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Tapes {
    /// What is special about them.
    pub description: &'static str,
    /// The volumes in order.
    #[serde(serialize_with = "names")]
    pub volumes: Vec<Image>,
}

impl Kit {
    /// Builds the kit. A tape with a block flagged as bad is in SIMH's container, whatever is asked.
    ///
    /// # Errors
    ///
    /// The standard has no levels.
    pub fn new(standard: Standard, container: Container) -> Result<Self, Error> {
        let standard = crate::with_levels(standard)?;
        let samples = samples::all().into_iter().map(|draft| {
            let folder = format!("level-{}/{}", draft.levels[0], draft.name);
            let volumes = draft.set(standard).record(&format!("{folder}/volume"), container)?;
            let files = (1..).zip(draft.files).map(|(number, file)| SampleFile {
                number,
                name: file.name,
                records: file.records,
                data: format!("{folder}/expected/{}.dat", file.name),
                text: format!("{folder}/expected/{}.txt", file.name),
            });
            let (name, description, levels) =
                (draft.name, draft.description, draft.levels.to_vec());
            Ok(Sample { name, description, levels, volumes, files: files.collect() })
        });
        let rules = Rule::ALL.iter().filter(|rule| rule.applies(standard)).map(|&rule| {
            let record = |(description, set): (_, set::Set), role| {
                let volumes = set.record(&format!("rules/{rule}/{role}"), container)?;
                Ok::<_, Error>(Tapes { description, volumes })
            };
            let [breach, near_miss] = pairs::of(rule, standard);
            let (breach, near_miss) = (record(breach, "breach")?, record(near_miss, "near-miss")?);
            Ok(RuleTapes { rule, level: pairs::level(rule), breach, near_miss })
        });
        Ok(Self {
            stamp: Stamp::CURRENT,
            standard,
            samples: samples.collect::<Result<_, Error>>()?,
            rules: rules.collect::<Result<_, Error>>()?,
        })
    }
}

/// The records, each followed by `ending`.
pub(crate) fn joined(records: &[Vec<u8>], ending: &str) -> Vec<u8> {
    records.iter().flat_map(|record| [record, ending.as_bytes()]).flatten().copied().collect()
}

pub(crate) fn extension(container: Container) -> &'static str {
    if container == Container::Simh { "tap" } else { container.name() }
}

fn names<S: Serializer>(images: &[Image], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(images.iter().map(|image| image.name().to_string_lossy()))
}
