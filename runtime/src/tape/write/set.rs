use super::Padding;
use crate::tape::drive::Capacity;
use crate::{Code, Date, Level, Standard};

/// The settings that apply to a whole volume set.
///
/// If an existing labelled volume is written again, a setting that is not given follows that
/// volume. Otherwise it has the default that its method describes.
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
    /// A set that follows GOST 25752-83, on one volume of unlimited capacity.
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
    /// are set. Otherwise every file gets a date, a set identifier and a system code, so that the
    /// set can later meet a higher level.
    pub fn level_defaults(self, used: bool) -> Self {
        Self { level_defaults: Some(used), ..self }
    }

    /// Sets the code of text. By default it is KOI-8 under GOST, EBCDIC 037 under IBM labels, and
    /// otherwise ASCII. The labels are in it too, if the standard allows that. UTF-16 is refused.
    pub fn code(self, code: Code) -> Self {
        Self { code: Some(code), ..self }
    }

    /// Names the first volume. The default is `TAPE01`. Each further volume increments the number
    /// at the end of the name.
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

    /// Sets today's date, which is used for creation dates and expiry checks. The default is the
    /// host's date.
    pub fn today(self, date: Date) -> Self {
        Self { today: Some(date), ..self }
    }

    /// Allows overwriting what a volume holds, unless its labels protect it. Without this, a volume
    /// must be blank or only initialised, and a set that is appended to must have no data after its
    /// closing marks.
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
