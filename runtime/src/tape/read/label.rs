//! A label as it was found, read one field at a time.

use std::fmt;

use super::span::ObjectSpan;
use super::{Problem, ProblemKind, Topic, Volume};
use crate::labels::{
    Eof1, Eof1View, Hdr1, Hdr2, IbmEof1View, IbmLabelView, IbmVol1, Iso4Vol1, LabelView, Vol1,
};
use crate::tape::drive::Position;
use crate::tape::russian::{Evidence, may_be_russian};
use crate::tape::text::{Coding, Decoder};
use crate::tape::{Dialect, vendor_markers};
use crate::{Code, Description, Field, FieldKind, Layout, Standard};

/// The length of a label without padding (GOST 4.1.1).
pub(super) const LENGTH: usize = Vol1::SIZE;

/// The columns that hold a label's identifier and number.
const TAG: std::ops::Range<usize> = Hdr1::IDENTIFIER.bytes().start..Hdr1::NUMBER.bytes().end;

/// A block that starts with a label identifier. Any of its fields may be malformed.
///
/// It displays as its text without trailing blanks, control characters included.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Label {
    /// Where it starts in the image, framing included.
    pub offset: u64,
    /// Where it ends.
    pub end: u64,
    /// The drive's position just before it.
    pub position: Position,
    /// The length of its block, without a block sequence indicator.
    pub length: usize,
    /// Its kind, according to its identifier.
    pub kind: LabelKind,
    /// The family of labels on its volume.
    pub dialect: Dialect,
    bytes: [u8; LENGTH],
    recorded: [u8; LENGTH],
    coding: Coding,
}

/// A label's identifier (GOST table 1).
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum LabelKind {
    /// A volume header label.
    Vol,
    /// A user volume label.
    Uvl,
    /// A file header label.
    Hdr,
    /// A user header label.
    Uhl,
    /// An end-of-volume label.
    Eov,
    /// An end-of-file label.
    Eof,
    /// A user trailer label.
    Utl,
}

impl LabelKind {
    fn of(view: LabelView<'_>) -> Option<Self> {
        Some(match view {
            LabelView::Vol1(_) | LabelView::VolN(_) => Self::Vol,
            LabelView::Uvl(_) => Self::Uvl,
            LabelView::Hdr1(_) | LabelView::Hdr2(_) | LabelView::HdrN(_) => Self::Hdr,
            LabelView::Uhl(_) => Self::Uhl,
            LabelView::Eov1(_) | LabelView::Eov2(_) | LabelView::EovN(_) => Self::Eov,
            LabelView::Eof1(_) | LabelView::Eof2(_) | LabelView::EofN(_) => Self::Eof,
            LabelView::Utl(_) => Self::Utl,
            LabelView::Unknown(_) => return None,
        })
    }
}

impl Label {
    /// Parses `block` as a label, if it starts with a label identifier. A short block is padded
    /// with blanks.
    #[inline]
    pub(super) fn recognise(
        block: &[u8],
        span: ObjectSpan,
        to_label_code: &[u8; 256],
        coding: Coding,
        dialect: Dialect,
    ) -> Option<Self> {
        let translate = |byte: u8| to_label_code[usize::from(byte)];
        // This runs for every 80-byte data block, so translate only the tag first.
        let mut bytes = [b' '; LENGTH];
        for (column, &byte) in bytes[TAG].iter_mut().zip(block.get(TAG)?) {
            *column = translate(byte);
        }
        let kind = LabelKind::of(LabelView::new(&bytes))?;

        let mut recorded = [(0..=u8::MAX).find(|&byte| translate(byte) == b' ')?; LENGTH];
        let kept = block.len().min(LENGTH);
        recorded[..kept].copy_from_slice(&block[..kept]);
        let ObjectSpan { position, offset, end } = span;
        let (length, bytes) = (block.len(), recorded.map(translate));
        Some(Self { offset, end, position, length, kind, dialect, bytes, recorded, coding })
    }

    /// Its characters in KOI-8, whatever the tape's code, for the views of [`crate::labels`].
    pub fn bytes(&self) -> &[u8; LENGTH] {
        &self.bytes
    }

    /// Its characters as they are on the tape.
    pub(crate) fn recorded(&self) -> &[u8; LENGTH] {
        &self.recorded
    }

    /// The layout of this label, selected by its tag, dialect and version.
    pub fn description(&self) -> &'static Description {
        let chosen = match self.dialect {
            Dialect::Ibm => IbmLabelView::new(&self.bytes).description(),
            _ if self.opens_volume()
                && self.character(&Vol1::VERSION) == Standard::Iso4.version() =>
            {
                Some(Iso4Vol1::DESCRIPTION)
            }
            _ => LabelView::new(&self.bytes).description(),
        };
        chosen.unwrap_or(crate::labels::Label::DESCRIPTION)
    }

    /// Its identifier and number, such as `HDR1`.
    pub fn tag(&self) -> String {
        Decoder::lossy(self.coding, &self.recorded[TAG])
    }

    /// Its number: a digit, or any character in a user label.
    pub fn number(&self) -> char {
        self.character(&Hdr1::NUMBER).unwrap_or(' ')
    }

    /// Every column of a field as text, with U+FFFD for a byte that the code does not assign.
    pub fn columns(&self, field: &Field) -> String {
        Decoder::lossy(self.coding, self.recorded.get(field.bytes()).unwrap_or_default())
    }

    pub(super) fn text(&self, field: &Field) -> String {
        trimmed(self.columns(field))
    }

    pub(super) fn character(&self, field: &Field) -> Option<char> {
        self.text(field).chars().next()
    }

    /// Returns the number that a view has read. If the view failed, parses the digits again,
    /// allowing blanks instead of leading zeros.
    pub(super) fn lenient(&self, number: Result<impl Into<u32>, crate::Error>) -> Option<u32> {
        number
            .map(Into::into)
            .map_or_else(|error| self.text(error.field()?).trim().parse().ok(), Some)
    }

    pub(super) fn opens_volume(&self) -> bool {
        matches!(LabelView::new(&self.bytes), LabelView::Vol1(_))
    }

    pub(super) fn opens_header(&self) -> bool {
        matches!(LabelView::new(&self.bytes), LabelView::Hdr1(_))
    }

    pub(super) fn opens_trailer(&self) -> bool {
        matches!(LabelView::new(&self.bytes), LabelView::Eov1(_) | LabelView::Eof1(_))
    }

    /// Whether it is the HDR1 of zeros with which IBM initialises a volume.
    pub(crate) fn is_placeholder(&self) -> bool {
        self.opens_header() && self.bytes[TAG.end..].iter().all(|&byte| byte == b'0')
    }

    /// Whether this looks like a real label, and not a data card that happens to start with a label
    /// identifier.
    pub(super) fn is_plausible(&self) -> bool {
        if self.opens_volume() {
            return self.gives_version() || !self.text(&Vol1::VOLUME_ID).contains(' ');
        }
        let is_numeric =
            |field: &&Field| matches!(field.kind(), FieldKind::Number | FieldKind::Date);
        let layout = if self.number() == '2' { Hdr2::DESCRIPTION } else { Hdr1::DESCRIPTION };
        let numbers = layout.fields().iter().filter(is_numeric);
        numbers.filter(|field| field.check(&self.bytes).is_ok()).count() >= 2
    }

    pub(super) fn gives_version(&self) -> bool {
        self.opens_volume() && self.character(&Vol1::VERSION).is_some_and(|c| c.is_ascii_digit())
    }

    /// The name fields, as recorded on the tape. Fields with control characters are skipped,
    /// because they are no evidence of a language.
    pub(super) fn names(&self) -> impl Iterator<Item = &[u8]> {
        let names: &[Field] = match self.kind {
            _ if self.opens_volume() => &[Vol1::VOLUME_ID, Vol1::OWNER_ID],
            _ if self.opens_header() || self.opens_trailer() => {
                &[Hdr1::FILE_ID, Hdr1::FILE_SET_ID, Hdr1::SYSTEM_CODE]
            }
            _ => &[],
        };
        let is_text =
            |name: &&Field| !self.columns(name).trim_end_matches('\0').contains(char::is_control);
        names.iter().filter(is_text).map(|name| &self.recorded[name.bytes()])
    }

    /// Whether one of its names makes sense only in DKOI.
    pub(super) fn has_dkoi_name(&self) -> bool {
        self.names().any(|name| {
            Evidence::of(Code::Dkoi, [name]).has_cyrillic()
                && may_be_russian(&Decoder::lossy(Coding::Exact(Code::Dkoi), name))
        })
    }

    /// A file number over 9999, which IBM writes as `?` and three binary bytes.
    pub(super) fn large_number(&self) -> Option<u32> {
        let field = &Hdr1::SEQUENCE_NUMBER;
        let &[_, high, middle, low] = &self.recorded[field.bytes()] else { return None };
        let number = u32::from_be_bytes([0, high, middle, low]);
        // A `?` before three digits is a damaged number.
        let is_binary = !self.bytes[field.bytes()][1..].iter().all(u8::is_ascii_digit);
        (self.dialect == Dialect::Ibm && self.character(field) == Some('?') && is_binary)
            .then_some(number)
            .filter(|&number| Some(u64::from(number)) > field.largest())
    }

    /// Explains a field that holds one of IBM's special values, which the field's type does not
    /// allow.
    #[doc(hidden)]
    pub fn special_value(&self, field: &Field) -> Option<String> {
        if self.dialect != Dialect::Ibm || !(self.opens_header() || self.opens_trailer()) {
            None
        } else if field.name() == Hdr1::SEQUENCE_NUMBER.name() {
            self.large_number().map(|number| number.to_string())
        } else {
            let is_keyword = |text: &str| vendor_markers::IBM_EXPIRY_KEYWORDS.contains(&text);
            (field.name() == Hdr1::EXPIRES.name()
                && self.columns(field).strip_prefix([' ', '0']).is_some_and(is_keyword))
            .then(|| "a keyword for tape management, not a date".into())
        }
    }

    /// Copies the fields of this VOL1 into `volume`.
    pub(super) fn describe_volume(&self, volume: &mut Volume) {
        let is_ibm = self.dialect == Dialect::Ibm;
        let owner = self.text(if is_ibm { &IbmVol1::OWNER_ID } else { &Vol1::OWNER_ID });
        volume.id = Some(self.text(&Vol1::VOLUME_ID));
        volume.owner = Some(owner).filter(|owner| !owner.is_empty());
        if !is_ibm {
            volume.version = self.character(&Vol1::VERSION);
            volume.accessibility = self.character(&Vol1::ACCESSIBILITY);
        }
    }

    /// The block count in a trailer label.
    pub(super) fn block_count(&self) -> Option<u64> {
        let low = self.lenient(Eof1View::new(&self.bytes).block_count())?;
        Some(self.high_block_count().unwrap_or(0) * count_modulus() + u64::from(low))
    }

    /// Whether the trailer's block count equals `blocks`. Without IBM's high digits the count wraps
    /// around.
    pub(super) fn counts(&self, blocks: u64) -> Option<bool> {
        let wraps = self.high_block_count().is_none();
        Some(self.block_count()? == if wraps { blocks % count_modulus() } else { blocks })
    }

    fn high_block_count(&self) -> Option<u64> {
        let high = IbmEof1View::new(&self.bytes).block_count_high().ok()??;
        (self.dialect == Dialect::Ibm).then_some(high.into())
    }

    /// Notes a wrong length and each field that does not parse. `conformance` checks the character
    /// set.
    pub(super) fn quirks(&self) -> Vec<Problem> {
        let quirk =
            |kind, message: String| Problem::new(kind, self.offset, message).until(self.end);
        let length = (self.length != LENGTH).then(|| {
            let message = format!("{} is {} bytes long, not {LENGTH}", self.tag(), self.length);
            quirk(ProblemKind::LabelLength, message)
        });
        let fields = if self.is_placeholder() { &[] } else { self.description().fields() };
        let malformed = fields.iter().filter_map(|field| {
            let error =
                field.check(&self.bytes).err().filter(|_| self.special_value(field).is_none())?;
            let name = if field.kind() == FieldKind::Blank { "reserved" } else { field.name() };
            let place = format!("{} {name} ({})", self.tag(), field.position());
            let is_binary = |c: char| c.is_control() || c == char::REPLACEMENT_CHARACTER;
            let message = match field.kind() {
                FieldKind::Text | FieldKind::Blank => self
                    .columns(field)
                    .contains(is_binary)
                    .then(|| format!("{place} holds binary"))?,
                _ if self.opens_trailer()
                    && field.name() == Eof1::BLOCK_COUNT.name()
                    && self.block_count().is_none() =>
                {
                    format!("{place} {}, so a lost block cannot be detected", error.reason())
                }
                _ => format!("{place} {}", error.reason()),
            };
            Some(quirk(ProblemKind::LabelField, message).about(Topic::Field(field.name())))
        });
        length.into_iter().chain(malformed).collect()
    }
}

impl fmt::Display for Label {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&trimmed(Decoder::lossy(self.coding, &self.recorded)))
    }
}

/// Removes trailing blanks and NULs. Some systems pad their fields with NUL.
fn trimmed(mut text: String) -> String {
    text.truncate(text.trim_end_matches([' ', '\0']).len());
    text
}

fn count_modulus() -> u64 {
    Eof1::BLOCK_COUNT.largest().map_or(u64::MAX, |largest| largest + 1)
}
