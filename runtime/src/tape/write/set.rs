use super::Padding;
use crate::tape::drive::Capacity;
use crate::{Code, Date, Level, Standard};

/// What holds for a whole volume set.
///
/// What is not set here follows a labelled volume that is being written again, and is otherwise
/// as each method says.
#[derive(Debug, Clone, Default)]
#[must_use]
pub struct NewSet {
    pub(super) standard: Option<Standard>,
    pub(super) level: Option<Level>,
    pub(super) level_defaults: Option<bool>,
    pub(super) code: Option<Code>,
    pub(super) volume_id: Option<String>,
    pub(super) owner: Option<String>,
    pub(super) accessibility: Option<char>,
    pub(super) volume_labels: Vec<String>,
    pub(super) set_id: Option<String>,
    pub(super) label_padding: Option<Padding>,
    pub(super) sequence_indicator: Option<bool>,
    pub(super) capacity: Option<Capacity>,
    pub(super) today: Option<Date>,
    pub(super) overwrite: bool,
    pub(super) relabel: bool,
    pub(super) consent: bool,
}

impl NewSet {
    /// A set by GOST 25752-83, on one volume with no end.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the labelling standard.
    pub fn standard(self, standard: Standard) -> Self {
        Self { standard: Some(standard), ..self }
    }

    /// Refuses what this level forbids.
    pub fn level(self, level: Level) -> Self {
        Self { level: Some(level), ..self }
    }

    /// Leaves the fields that the level does not require at their defaults (GOST 8.3), unless they
    /// are set. Otherwise every file is dated and names its set and its system, so that the set can
    /// grow to a higher level.
    pub fn level_defaults(self, used: bool) -> Self {
        Self { level_defaults: Some(used), ..self }
    }

    /// Sets the code of text. By default it is KOI-8 under GOST, EBCDIC 037 under IBM labels, and
    /// otherwise ASCII. The labels are in it too, if the standard allows that.
    pub fn code(self, code: Code) -> Self {
        Self { code: Some(code), ..self }
    }

    /// Names the first volume; by default it is `TAPE01`. Further volumes count on from the digits
    /// that end the name.
    pub fn volume_id(self, id: impl Into<String>) -> Self {
        Self { volume_id: Some(id.into()), ..self }
    }

    /// Names the owner of the volumes.
    pub fn owner(self, owner: impl Into<String>) -> Self {
        Self { owner: Some(owner.into()), ..self }
    }

    /// Restricts access to the volumes.
    pub fn accessibility(self, mark: char) -> Self {
        Self { accessibility: Some(mark), ..self }
    }

    /// Adds the next of UVL1 to UVL9 to every volume.
    pub fn volume_label(mut self, contents: impl Into<String>) -> Self {
        self.volume_labels.push(contents.into());
        self
    }

    /// Names the file set. By default it has the name of its first volume.
    pub fn set_id(self, id: impl Into<String>) -> Self {
        Self { set_id: Some(id.into()), ..self }
    }

    /// Pads the labels (GOST 7.4).
    pub fn label_padding(self, padding: Padding) -> Self {
        Self { label_padding: Some(padding), ..self }
    }

    /// Puts a counting digit before every block, as BN-85/3104-05 allows.
    pub fn sequence_indicator(self, written: bool) -> Self {
        Self { sequence_indicator: Some(written), ..self }
    }

    /// Gives every volume an end-of-tape marker.
    pub fn capacity(self, capacity: Capacity) -> Self {
        Self { capacity: Some(capacity), ..self }
    }

    /// Sets the clock, by which files are dated and expire. By default it is the host's.
    pub fn today(self, date: Date) -> Self {
        Self { today: Some(date), ..self }
    }

    /// Writes over what a volume holds, as far as its labels allow. Without this, a volume must be
    /// blank or merely initialised, and nothing may lie beyond a set that is added to.
    pub fn overwrite(self, overwrite: bool) -> Self {
        Self { overwrite, ..self }
    }

    /// Gives a labelled volume a new VOL1, which is otherwise kept (GOST 3.4).
    pub fn relabel(self, relabel: bool) -> Self {
        Self { relabel, ..self }
    }

    /// Declares the owner's consent to writing on volumes whose labels restrict access.
    pub fn consent(self, consent: bool) -> Self {
        Self { consent, ..self }
    }

    /// Takes from `other` whatever is not set here.
    pub(super) fn or(self, other: Self) -> Self {
        let has_labels = !self.volume_labels.is_empty();
        Self {
            standard: self.standard.or(other.standard),
            level: self.level.or(other.level),
            level_defaults: self.level_defaults.or(other.level_defaults),
            code: self.code.or(other.code),
            volume_id: self.volume_id.or(other.volume_id),
            owner: self.owner.or(other.owner),
            accessibility: self.accessibility.or(other.accessibility),
            volume_labels: if has_labels { self.volume_labels } else { other.volume_labels },
            set_id: self.set_id.or(other.set_id),
            label_padding: self.label_padding.or(other.label_padding),
            sequence_indicator: self.sequence_indicator.or(other.sequence_indicator),
            capacity: self.capacity.or(other.capacity),
            today: self.today.or(other.today),
            overwrite: self.overwrite || other.overwrite,
            relabel: self.relabel || other.relabel,
            consent: self.consent || other.consent,
        }
    }
}
