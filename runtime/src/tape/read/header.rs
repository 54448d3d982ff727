use serde::{Serialize, Serializer};

use super::Label;
use crate::labels::{
    DecHdr2, DecHdr4, DecHdr4View, Hdr1, Hdr1View, Hdr2, Hdr2View, IbmBlockAttribute, IbmHdr2,
    IbmHdr2View,
};
use crate::tape::text::{is_ebcdic, is_national_ebcdic};
use crate::tape::{Dialect, Format, vendor_markers};
use crate::{Code, Date};

/// What a file's labels say. A field that is missing or does not parse is empty or `None`.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Header {
    /// HDR1's file identifier.
    pub name: String,
    /// The whole name, where VMS or RSX put the rest of it in HDR4.
    pub long_name: Option<String>,
    /// The file set identifier.
    pub set_id: String,
    /// The section number.
    #[serde(skip)]
    pub section_number: Option<u32>,
    /// The file's sequence number in its set.
    #[serde(skip)]
    pub sequence_number: Option<u32>,
    /// The generation number.
    pub generation: Option<u32>,
    /// The version of that generation.
    pub generation_version: Option<u32>,
    /// The creation date.
    #[serde(serialize_with = "calendar")]
    pub created: Option<Date>,
    /// The expiry date.
    #[serde(serialize_with = "expiry")]
    pub expires: Option<Date>,
    /// The restriction on access, if there is one.
    pub accessibility: Option<char>,
    /// The system that wrote the file.
    pub system_code: String,
    /// The record format.
    #[serde(skip)]
    pub format: Option<Format>,
    /// The length of the longest block.
    pub block_length: Option<u32>,
    /// The length of a fixed record, or of the longest one.
    pub record_length: Option<u32>,
    /// The length of each block's prefix.
    pub prefix_length: Option<u32>,
    /// Under IBM labels, the record format as job control writes it, such as `FBA` or `VBS`.
    pub recfm: Option<String>,
    /// Under IBM labels, the kind of printer control character that starts each record: `A` for
    /// ANSI's, or `M` for a machine code.
    pub control_character: Option<char>,
    /// Whether HDR2 says that the records are not lines: they hold their own line ends, or are
    /// binary. DEC's systems say so, and Metka does.
    #[serde(skip)]
    pub holds_line_ends: bool,
}

impl Header {
    /// Reads the fields of one HDR1, EOV1 or EOF1.
    pub(super) fn of(first: &Label) -> Self {
        // IBM has these fields in the same columns, and a trailer repeats them.
        let view = Hdr1View::new(first.bytes());
        let unrestricted = if first.dialect == Dialect::Ibm { '0' } else { ' ' };
        Self {
            name: first.text(&Hdr1::FILE_ID),
            set_id: first.text(&Hdr1::FILE_SET_ID),
            section_number: first.lenient(view.section_number()),
            sequence_number: first.large_number().or_else(|| first.lenient(view.sequence_number())),
            generation: first.lenient(view.generation_number()),
            generation_version: first.lenient(view.generation_version()),
            created: view.created().ok(),
            expires: view.expires().ok(),
            accessibility: first.character(&Hdr1::ACCESSIBILITY).filter(|&c| c != unrestricted),
            system_code: first.text(&Hdr1::SYSTEM_CODE),
            ..Self::default()
        }
    }

    /// Reads the fields of the labels numbered 1, 2 and 4 in a group.
    pub(super) fn read(
        first: Option<&Label>,
        second: Option<&Label>,
        fourth: Option<&Label>,
    ) -> Self {
        let mut header = first.map(Self::of).unwrap_or_default();
        if let Some(second) = second {
            header.add_second(second);
        }
        if let (Some(first), Some(fourth)) = (first, fourth)
            && header.system_code.starts_with(vendor_markers::DEC_FILES_11)
        {
            header.long_name = long_name(first, fourth);
        }
        header
    }

    fn add_second(&mut self, second: &Label) {
        let view = Hdr2View::new(second.bytes());
        // Accept the format letters of both dialects, whichever dialect the label has.
        self.format = second.text(&Hdr2::RECORD_FORMAT).parse().ok();
        self.block_length = second.lenient(view.block_length());
        self.record_length = second.lenient(view.record_length());
        if second.dialect == Dialect::Ibm {
            let large = IbmHdr2View::new(second.bytes()).large_block_length().ok().flatten();
            let large = large.and_then(|length| u32::try_from(length).ok());
            self.block_length = large.filter(|&length| length > 0).or(self.block_length);
            self.holds_line_ends = second.text(&IbmHdr2::JOB_STEP) == vendor_markers::IBM_BINARY;
            self.control_character =
                second.character(&IbmHdr2::CONTROL_CHARACTER).filter(|c| matches!(c, 'A' | 'M'));
            let attribute = match IbmHdr2View::new(second.bytes()).block_attribute() {
                Ok(IbmBlockAttribute::Blocked) => "B",
                Ok(IbmBlockAttribute::Spanned) => "S",
                Ok(IbmBlockAttribute::BlockedSpanned) => "BS",
                _ => "",
            };
            let control = String::from_iter(self.control_character);
            self.recfm = self.format.map(|format| format!("{format}{attribute}{control}"));
        } else {
            self.prefix_length = second.lenient(view.prefix_length());
            // Other systems also use this column, but then they fill neighbouring columns too.
            let is_alone =
                second.text(&Hdr2::SYSTEM_USE).trim_start() == vendor_markers::DEC_BINARY;
            self.holds_line_ends = second.text(&DecHdr2::FORM_CONTROL)
                == vendor_markers::DEC_BINARY
                && (is_alone || self.system_code.starts_with(vendor_markers::DEC));
        }
    }

    /// The code of the file's text, if Metka wrote the file. Metka records the code in the system
    /// code field.
    pub(crate) fn text_code(&self, of_labels: Code) -> Option<Code> {
        match self.system_code.strip_prefix(vendor_markers::METKA)?.trim() {
            "" => Some(of_labels),
            name => vendor_markers::code_named(name),
        }
    }

    /// The code of the file's labels and padding, if Metka added the file to a volume in another
    /// EBCDIC page and one of the two is a national page.
    pub(super) fn own_page(&self, of_volume: Code) -> Option<Code> {
        self.text_code(of_volume).filter(|&code| {
            let pages = [code, of_volume];
            code != of_volume
                && pages.into_iter().all(is_ebcdic)
                && pages.into_iter().any(is_national_ebcdic)
        })
    }

    /// Whether an empty file with this header is a placeholder. RSTS/E gives its placeholder the
    /// name `.`.
    pub(super) fn is_placeholder(&self) -> bool {
        matches!(self.name.as_str(), "" | ".") && self.sequence_number == Some(0)
    }

    /// The section number. A blank or zero number is treated as 1.
    pub(super) fn section(&self) -> u32 {
        self.section_number.unwrap_or(1).max(1)
    }

    /// The key that sorts the sections of one set.
    pub(super) fn sort_key(&self) -> (Option<u32>, u32) {
        (self.sequence_number, self.section())
    }

    pub(super) fn is_same_file(&self, other: &Self) -> bool {
        self.name == other.name && self.sequence_number == other.sequence_number
    }

    /// Whether both the name and the number differ. One mismatched field may be a writing error.
    pub(super) fn is_other_file(&self, other: &Self) -> bool {
        self.name != other.name && self.sequence_number != other.sequence_number
    }

    /// Whether the trailer has a different name or number. A blank name or a zero number is
    /// ignored.
    pub(super) fn conflicts_with(&self, trailer: &Self) -> bool {
        let both = [self, trailer];
        differ(both.map(|it| non_empty(&it.name)))
            || differ(both.map(|it| it.sequence_number.filter(|&number| number > 0)))
    }

    /// Names the first field that shows `later` to be from another recording of a file with the
    /// same name. A field that is missing from either header is ignored.
    pub(super) fn other_recording(&self, later: &Self) -> Option<&'static str> {
        let both = [self, later];
        let fields = [
            (differ(both.map(|it| non_empty(&it.set_id))), "file set identifier"),
            (differ(both.map(|it| it.created.and_then(Date::calendar))), "creation date"),
            (differ(both.map(|it| it.generation)), "generation"),
            (differ(both.map(|it| it.generation_version)), "generation version"),
        ];
        fields.into_iter().find_map(|(differs, field)| differs.then_some(field))
    }

    pub(super) fn is_followed_by(&self, other: &Self) -> bool {
        let next = self.sequence_number.map(|number| number + 1);
        self.set_id == other.set_id && next.is_some() && next == other.sequence_number
    }

    /// Whether `other` may be a later file of the same set. Blank and zero fields are ignored. An
    /// earlier creation date means another recording, unless `other` has exactly the next number.
    pub(super) fn may_precede(&self, other: &Self) -> bool {
        let both = [self, other];
        let is_no_older = both.map(|it| it.created.and_then(Date::calendar)).is_sorted();
        let is_later = match both.map(|it| it.sequence_number) {
            [Some(number), Some(next @ 1..)] => {
                next == number + 1 || (next > number && is_no_older)
            }
            _ => is_no_older,
        };
        is_later && !differ(both.map(|it| non_empty(&it.set_id)))
    }

    /// Whether `label` is this file's trailer or the next file's header.
    pub(super) fn expects_next(&self, label: &Label) -> bool {
        (label.opens_trailer() && self.is_same_file(&Self::of(label)))
            || (label.opens_header() && self.is_followed_by(&Self::of(label)))
    }
}

fn non_empty(text: &str) -> Option<&str> {
    Some(text).filter(|text| !text.is_empty())
}

fn differ<T: PartialEq>([one, other]: [Option<T>; 2]) -> bool {
    one.zip(other).is_some_and(|(one, other)| one != other)
}

fn long_name(first: &Label, fourth: &Label) -> Option<String> {
    let extension = fourth.text(&DecHdr4::NAME_EXTENSION);
    let length = DecHdr4View::new(fourth.bytes()).name_extension_length().ok().flatten();
    let extension: String =
        extension.chars().take(length.map_or(usize::MAX, usize::from)).collect();
    (!extension.is_empty()).then(|| first.text(&Hdr1::FILE_ID) + &extension)
}

#[expect(
    clippy::ref_option,
    clippy::trivially_copy_pass_by_ref,
    reason = "serde passes a reference"
)]
fn calendar<S: Serializer>(date: &Option<Date>, serializer: S) -> Result<S::Ok, S::Error> {
    let day = date.and_then(Date::calendar);
    day.map(|(year, month, day)| format!("{year}-{month:02}-{day:02}")).serialize(serializer)
}

#[expect(
    clippy::ref_option,
    clippy::trivially_copy_pass_by_ref,
    reason = "serde passes a reference"
)]
fn expiry<S: Serializer>(date: &Option<Date>, serializer: S) -> Result<S::Ok, S::Error> {
    if date.is_some_and(Date::is_never) {
        serializer.serialize_str("never")
    } else {
        calendar(date, serializer)
    }
}
