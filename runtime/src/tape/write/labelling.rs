//! The conventions that all labels of a set share, and its volume labels.

use super::setting::InvalidSetting;
use super::{Error, NewSet, Padding};
use crate::labels::{Hdr1, IbmHdr1, IbmVol1, Iso4Vol1, Uvl, Vol1};
use crate::tape::Dialect;
use crate::tape::read::Volume;
use crate::tape::text::{from_label_code, is_ebcdic, is_national_ebcdic, is_utf_16};
use crate::tape::vendor_markers::{self, METKA};
use crate::{Code, Date, Field, Layout, Level, Standard, Text};

/// A label in the tape's code.
pub(super) type Recorded = [u8; Vol1::SIZE];

#[derive(Debug)]
pub(super) struct Labelling {
    pub(super) standard: Standard,
    pub(super) level: Option<Level>,
    /// The level whose defaults are used.
    defaults: Option<Level>,
    /// The code of labels, control words and padding.
    pub(super) code: Code,
    pub(super) text_code: Code,
    /// Whether the kept volume is in a national EBCDIC page, which a reader assumes for its text.
    follows_national_page: bool,
    pub(super) padding: Option<Padding>,
    pub(super) sequence_indicator: bool,
    pub(super) owner: Option<String>,
    pub(super) accessibility: Option<char>,
    pub(super) today: Date,
}

impl Labelling {
    /// Resolves the settings of `set`. If a VOL1 is `kept`, settings that are not given follow that
    /// volume. `kept_ebcdic` is the code of its labels, if that is an EBCDIC code.
    pub(super) fn new(
        set: &NewSet,
        kept: Option<&Volume>,
        kept_ebcdic: Option<Code>,
        today: Date,
    ) -> Result<Self, Error> {
        let standard = set.standard.or(kept.and_then(standard_of)).unwrap_or(Standard::Gost);
        let is_ibm = standard == Standard::Ibm;
        let text_code = set.code.or(kept_ebcdic).unwrap_or(match standard {
            Standard::Gost => Code::Koi8,
            Standard::Ibm => Code::Ebcdic037,
            _ => Code::Ascii,
        });
        let code = match text_code {
            _ if is_ebcdic(text_code) && (is_ibm || kept_ebcdic.is_some()) => text_code,
            _ if is_ibm || kept_ebcdic.is_some() => kept_ebcdic.unwrap_or(Code::Ebcdic037),
            Code::Koi8 | Code::Koi7N2 => text_code,
            _ => Code::Ascii,
        };
        let kept_indicator = kept.is_some_and(|volume| volume.sequence_indicator);
        if is_utf_16(text_code) {
            return Err(InvalidSetting::Utf16(text_code).into());
        } else if set.sequence_indicator == Some(true) && !standard.has_block_sequence_indicator() {
            return Err(InvalidSetting::NoSequenceIndicator(standard).into());
        } else if is_ibm && (set.level.is_some() || set.label_padding.is_some()) {
            return Err(InvalidSetting::NoLevelsOrPadding(standard).into());
        } else if set.level_defaults == Some(true) && set.level.is_none() {
            return Err(InvalidSetting::DefaultsWithoutLevel.into());
        } else if matches!(set.label_padding, Some(Padding::Fixed(length)) if length < Vol1::SIZE) {
            return Err(InvalidSetting::ShortLabel.into());
        }
        set.label_padding.map_or(Ok(()), Padding::validate)?;
        Ok(Self {
            standard,
            level: set.level,
            defaults: set.level.filter(|_| set.level_defaults == Some(true)),
            code,
            text_code,
            follows_national_page: kept_ebcdic.is_some_and(is_national_ebcdic),
            padding: set.label_padding,
            sequence_indicator: set.sequence_indicator.unwrap_or(kept_indicator),
            owner: set.owner.clone(),
            accessibility: set.accessibility,
            today,
        })
    }

    pub(super) fn today(set: &NewSet) -> Result<Date, Error> {
        let host = || {
            let now = jiff::ZonedDateTime::now();
            Date::new(
                now.year().unsigned_abs(),
                now.month().unsigned_abs(),
                now.day().unsigned_abs(),
            )
        };
        let today = set.today.or_else(host).filter(|date| date.calendar().is_some());
        today.ok_or_else(|| InvalidSetting::Today.into())
    }

    /// Whether these labels can follow the VOL1 of `volume`.
    pub(super) fn suits(&self, volume: &Volume) -> bool {
        let tolerated =
            volume.version.is_some_and(|it| self.standard.tolerated_versions().contains(&it));
        is_ebcdic(volume.code) == is_ebcdic(self.code)
            && (tolerated || standard_of(volume).unwrap_or(Standard::Gost) == self.standard)
    }

    /// Whether a field that the caller has not set gets a real value. Otherwise it keeps the
    /// level's default (GOST 8.3).
    pub(super) fn fills(&self, field: &Field) -> bool {
        self.defaults.is_none_or(|level| level.required_fields().contains(field))
    }

    /// Whether HDR2 is written even if the file's settings turn it off.
    pub(super) fn requires_second_labels(&self) -> bool {
        self.standard == Standard::Iso4
    }

    pub(super) fn fills_set_id(&self) -> bool {
        self.fills(&Hdr1::FILE_SET_ID)
    }

    /// The system code that names the code of the text. Returns `None` if a reader would assume
    /// that code from the labels.
    pub(super) fn system_code_for_text(&self) -> Option<String> {
        match self.text_code {
            Code::Ascii | Code::Koi8 | Code::Koi7N0 if !is_ebcdic(self.code) => None,
            Code::Ebcdic037 if self.standard == Standard::Ibm && !self.follows_national_page => {
                None
            }
            code => Some(vendor_markers::system_code(code)),
        }
    }

    /// Whether a label's text may hold this character.
    pub(super) fn admits(&self, character: char) -> bool {
        // KOI-7 N2's Cyrillic is refused, because a reader could not tell it from small Latin
        // letters.
        (character.is_ascii() || self.code != Code::Koi7N2)
            && Code::Koi8.encode(character).is_some_and(|byte| {
                self.standard.admits(byte) && from_label_code(self.code, byte).is_some()
            })
    }

    /// The tape's byte for an ASCII character that every code has.
    pub(super) fn byte(&self, ascii: u8) -> u8 {
        from_label_code(self.code, ascii).unwrap_or(ascii)
    }

    pub(super) fn text<const N: usize>(
        &self,
        what: &'static str,
        value: &str,
    ) -> Result<Text<N>, Error> {
        if let Some(character) = value.chars().find(|&c| !self.admits(c)) {
            let Self { code, standard, .. } = *self;
            let value = value.to_owned();
            return Err(InvalidSetting::Character { what, value, character, code, standard }.into());
        }
        Text::new(value.trim_end_matches(' '))
            .map_err(|_| InvalidSetting::LongText { what, value: value.to_owned(), most: N }.into())
    }

    /// Like [`Self::text`], for a field that must not be blank.
    pub(super) fn name<const N: usize>(
        &self,
        what: &'static str,
        value: &str,
    ) -> Result<Text<N>, Error> {
        if value.trim_matches(' ').is_empty() {
            return Err(InvalidSetting::BlankText(what).into());
        }
        self.text(what, value)
    }

    pub(super) fn character(&self, what: &'static str, value: char) -> Result<Text<1>, Error> {
        self.text(what, value.encode_utf8(&mut [0; 4]))
    }

    pub(super) fn date(&self, date: Date) -> Result<Date, Error> {
        let spelt = if self.standard.has_century() { Some(date) } else { date.without_century() };
        spelt.ok_or_else(|| InvalidSetting::Century { standard: self.standard, date }.into())
    }

    pub(super) fn record(&self, label: &impl Layout<Bytes = Recorded>) -> Result<Recorded, Error> {
        Ok(label.to_bytes()?.map(|byte| self.byte(byte)))
    }

    pub(super) fn volume_label(&self, id: &str) -> Result<Recorded, Error> {
        let volume_id = self.name("volume identifier", id)?;
        let owner = self.owner.as_deref().unwrap_or_default();
        let accessibility = self.character("accessibility", self.accessibility.unwrap_or(' '))?;
        let Some(version) = self.standard.version() else {
            if !accessibility.is_empty() {
                return Err(InvalidSetting::IbmAccessibility.into());
            }
            let owner_id = self.text("owner", owner)?;
            return self.record(&IbmVol1 { volume_id, owner_id, ..IbmVol1::default() });
        };
        let (owner_id, version) = (self.text("owner", owner)?, self.character("version", version)?);
        if self.standard == Standard::Iso4 {
            let implementation_id = self.text("implementation", METKA)?;
            self.record(&Iso4Vol1 {
                volume_id,
                accessibility,
                implementation_id,
                owner_id,
                version,
            })
        } else {
            self.record(&Vol1 { volume_id, accessibility, owner_id, version })
        }
    }

    pub(super) fn user_volume_labels(&self, contents: &[String]) -> Result<Vec<Recorded>, Error> {
        let label = |(number, contents): (Text<1>, &String)| {
            self.record(&Uvl { number, contents: self.text("user volume label", contents)? })
        };
        self.numbers('1', contents.len(), "UVL")?.into_iter().zip(contents).map(label).collect()
    }

    /// The numbers of `count` labels from `first` on (GOST 4.1.3).
    pub(super) fn numbers(
        &self,
        first: char,
        count: usize,
        kind: &'static str,
    ) -> Result<Vec<Text<1>>, Error> {
        let most = (first..='9').count();
        if count > most {
            return Err(InvalidSetting::TooManyLabels { kind, first, most, count }.into());
        }
        (first..='9').take(count).map(|number| self.character("label number", number)).collect()
    }

    /// The HDR1 of zeros that IBM's systems put on an initialised volume.
    pub(super) fn placeholder(&self) -> Result<Recorded, Error> {
        let mut label = self.record(&IbmHdr1::default())?;
        label[IbmHdr1::NUMBER.bytes().end..].fill(self.byte(b'0'));
        Ok(label)
    }
}

fn standard_of(volume: &Volume) -> Option<Standard> {
    if volume.dialect == Some(Dialect::Ibm) {
        return Some(Standard::Ibm);
    }
    let version = Some(volume.version?);
    Standard::ALL.iter().copied().find(|standard| standard.version() == version)
}
