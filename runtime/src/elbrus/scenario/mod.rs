//! Plays a TOML script on a machine's device tables.
//!
//! ```
//! use metka::elbrus::scenario::{Answer, Scenario};
//!
//! let mut scenario: Scenario = r#"
//!     format = 1
//!     machine.printers = [{ address = 0x40E }]
//!     steps = [
//!         { do = "assign", process = 1, unit = "printer 0" },
//!         { do = "assign", process = 2, unit = "printer 0" },
//!     ]
//! "#
//! .parse()?;
//! assert_eq!(scenario.next_step()?.unwrap().answer, Answer::Done);
//! assert_eq!(scenario.next_step()?.unwrap().answer, Answer::Busy);
//! # Ok::<(), metka::elbrus::Error>(())
//! ```

mod backup;
mod caption;
mod media;
mod player;
mod step;

use std::collections::{BTreeMap, HashMap};
use std::fmt;
use std::path::Path;
use std::str::FromStr;

use metka_spec::{Source, Spanned};
use serde::{Deserialize, Serialize};

use self::media::{Medium, PackKeys, TapeKeys};
use self::player::Player;
use self::step::Action;
use super::devices::{Machine, Supervisor, Tables, machine};
use super::{Error, ErrorKind};
use crate::tape::image::Image;

/// The limit on packs bounds memory, because each pack keeps both its labels in memory.
const MOST_PACKS: usize = 256;

/// A machine, its packs and tapes, and the steps that are still to be played.
#[derive(Debug)]
pub struct Scenario {
    source: Source,
    player: Player,
    steps: std::vec::IntoIter<Spanned<step::Keys>>,
    played: usize,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct File {
    #[serde(rename = "format")]
    _format: u32,
    machine: Spanned<machine::Keys>,
    #[serde(default)]
    packs: Vec<Spanned<PackKeys>>,
    #[serde(default)]
    tapes: Vec<Spanned<TapeKeys>>,
    #[serde(default)]
    steps: Vec<Spanned<step::Keys>>,
}

/// A step that has been played.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Step {
    /// Its number, from 1.
    pub number: usize,
    /// The scenario's own remark on it.
    pub note: Option<String>,
    /// What was asked, in words.
    pub action: String,
    /// How it ended.
    pub answer: Answer,
    /// The supervisor's code for that answer, if it has one.
    pub code: Option<u8>,
    /// The result, or the reason for the answer. It may be empty.
    pub message: String,
    /// The answer that the scenario expects.
    pub expected: Option<Answer>,
    /// The tables, if the step is `show`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub tables: Option<Tables>,
}

impl Step {
    /// Whether the scenario expects this answer, or none in particular.
    pub fn is_as_expected(&self) -> bool {
        self.expected.is_none_or(|expected| expected == self.answer)
    }
}

/// How a step ends. It displays as the value of the `expect` key.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Answer {
    /// Code 0: the step succeeded.
    Done,
    /// Code 1: there is no such device, or it is blocked.
    NoDevice,
    /// Code 2: the device or partition is in use.
    Busy,
    /// Code 4: outside the partition.
    Outside,
    /// Code 6: writing is forbidden.
    WriteForbidden,
    /// The device has failed.
    Failed,
    /// The device had a transient fault, and `ОТВ_СБОЙ` is set.
    Transient,
    /// The device has failed, and `ПОВ_ОТК` keeps the order.
    Held,
    /// The step cannot be carried out: a table is full, or a value does not fit.
    Refused,
}

impl Answer {
    fn to(kind: ErrorKind) -> Self {
        match kind {
            ErrorKind::NotFound | ErrorKind::Unavailable => Self::NoDevice,
            ErrorKind::Busy => Self::Busy,
            ErrorKind::Outside => Self::Outside,
            ErrorKind::WriteForbidden => Self::WriteForbidden,
            ErrorKind::Failed => Self::Failed,
            ErrorKind::Transient => Self::Transient,
            ErrorKind::Held => Self::Held,
            _ => Self::Refused,
        }
    }
}

impl fmt::Display for Answer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.serialize(f)
    }
}

impl Scenario {
    /// Reads a scenario, builds its machine and gets its packs and tapes ready. The paths of
    /// images count from the file's folder.
    ///
    /// # Errors
    ///
    /// The file or an image cannot be read, or the file has a mistake, whose line the error quotes.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        Self::from_source(Source::read(path)?, path.parent().unwrap_or(Path::new("")))
    }

    /// Like [`read`](Self::read), for text that is already in memory.
    #[doc(hidden)]
    pub fn from_source(source: Source, folder: &Path) -> Result<Self, Error> {
        let file: File = source.parse()?;
        let supervisor = Supervisor::new(Machine::build(&file.machine, &source)?);
        if let Some(extra) = file.packs.get(MOST_PACKS) {
            let message = format!("a scenario has at most {MOST_PACKS} packs");
            return Err(source.error(extra.span(), message).into());
        }
        let packs =
            file.packs.iter().map(|x| (x.span(), &x.get_ref().name, x.get_ref().fetch(folder)));
        let tapes =
            file.tapes.iter().map(|x| (x.span(), &x.get_ref().name, x.get_ref().fetch(folder)));
        let mut unmounted = BTreeMap::new();
        for (span, name, medium) in packs.chain(tapes) {
            let medium = medium.map_err(|error| error.at(&source, span.clone()))?;
            if unmounted.insert(name.clone(), medium).is_some() {
                return Err(source.error(span, format!("the name {name} is given twice")).into());
            }
        }
        for step in &file.steps {
            if let Action::Mount { medium, .. } = &step.get_ref().action
                && !unmounted.contains_key(medium)
            {
                let mistake =
                    source.error(step.span(), format!("no pack or tape is named {medium}"));
                let advice = metka_spec::advice(medium, unmounted.keys().map(String::as_str));
                return Err(mistake.with_help(advice).into());
            }
        }
        let player = Player { supervisor, unmounted, mounted: HashMap::new() };
        Ok(Self { source, player, steps: file.steps.into_iter(), played: 0 })
    }

    /// Plays the next step, if there is one.
    ///
    /// # Errors
    ///
    /// The step cannot be carried out, and does not say `expect = "refused"`.
    pub fn next_step(&mut self) -> Result<Option<Step>, Error> {
        let Some(step) = self.steps.next() else { return Ok(None) };
        let (span, step::Keys { note, expect, action }) = (step.span(), step.into_inner());
        self.played += 1;
        let (answer, code, message) = match self.player.act(&action) {
            Ok(message) => (Answer::Done, Some(0), message),
            Err(error) => match Answer::to(error.kind()) {
                Answer::Refused if expect != Some(Answer::Refused) => {
                    return Err(error.at(&self.source, span));
                }
                answer => (answer, error.kind().answer(), error.to_string()),
            },
        };
        let tables = matches!(action, Action::Show {}).then(|| self.tables().clone());
        let (number, action) = (self.played, action.to_string());
        Ok(Some(Step { number, note, action, answer, code, message, expected: expect, tables }))
    }

    /// The current tables.
    pub fn tables(&self) -> &Tables {
        self.player.supervisor.tables()
    }

    /// Ends the scenario, and gives the tapes that started blank and have been written. They are
    /// SIMH images in memory, each under its name in the scenario.
    ///
    /// # Errors
    ///
    /// A medium cannot be taken off its device.
    pub fn into_tapes(mut self) -> Result<Vec<Image>, Error> {
        let devices: Vec<_> = self.player.mounted.keys().copied().collect();
        devices.into_iter().try_for_each(|device| self.player.unmount(device))?;
        let mut images = Vec::new();
        for medium in self.player.unmounted.into_values() {
            if let Medium::Tape(mut tape) = medium {
                images.push(tape.image().map_err(|error| Error::new(ErrorKind::Io, error))?);
            }
        }
        images.retain(|image| image.bytes().is_some_and(|bytes| !bytes.is_empty()));
        Ok(images)
    }
}

impl FromStr for Scenario {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Self::from_source(Source::new("scenario", text), Path::new(""))
    }
}
