//! The keys of a spec, with their types. A spec file and a derive both fill these structs.
//!
//! The doc comments become the JSON Schema's descriptions.

#[macro_use]
mod written;
mod message;
mod values;

pub use message::{Message, Parameters, Part, PartKeys};
use metka_form::{Order, Packing, Sign};
pub use values::{End, FlagOr, Justify, Literal, Natives, Optional, Pad};
pub(crate) use written::entries;
pub use written::{At, Keys, OneOrMore, Table, Typed, Written};

use crate::Error;
pub use crate::error::Mistakes;
use crate::model::Numbering;
pub use crate::scalar::Type;

keys! {
    /// Layouts and messages, described for Metka.
    pub struct File {
        /// The version of the language: 1.
        #[schema(required)]
        format: usize,
        /// What the file describes.
        doc: String,
        /// The character code of the layouts and messages that name none. The default is ascii.
        code: String,
        /// Named sets of characters, each written like "A-Z0-9 ".
        classes: Table<At<String>>,
        /// Named values that a field may have as its type.
        enums: Table<Enum>,
        /// Fields that several layouts share.
        groups: Table<Group>,
        /// Records of bytes, and machine words.
        layouts: Table<Layout>,
        /// Layouts of one size, told apart by a tag.
        families: Table<Family>,
        /// Sequences of parts whose sizes may depend on the data.
        messages: Table<Message>,
    }

    /// A record of bytes, or one or more machine words (`word`).
    pub struct Layout {
        /// What the layout is.
        doc: String,
        /// The table or section that defines it.
        source: String,
        /// Its name in the source document, or a table of names by language.
        native: Natives,
        /// Bytes in the record. The default is as many as its fields take.
        length: usize,
        /// Bits in a word: 1 to 64.
        word: usize,
        /// The number of words. The default is 1.
        words: usize,
        /// Bytes in which a word is stored. The default is as few as hold it.
        bytes: usize,
        /// Where a word lies in bytes that have more bits than it needs.
        packing: Packing,
        /// How the source document counts the bits of a word.
        numbering: Numbering,
        /// The byte order of words and binary numbers. The default is big.
        order: Order,
        /// The character code.
        code: String,
        /// Whether the bits or columns that no field names are kept, or the name to keep them under.
        rest: FlagOr<OneOrMore<String>>,
        /// The fields.
        #[schema(required)]
        fields: Vec<At<Field>>,
    }

    /// Fields that layouts include with `{ group = "name" }`.
    pub struct Group {
        /// The table or section that defines them.
        source: String,
        /// The fields.
        #[schema(required)]
        fields: Vec<At<Field>>,
    }

    /// A field, or the inclusion of a group.
    pub struct Field {
        /// An ASCII identifier. Constants, blanks and reserved fields need none.
        name: String,
        /// What the field means.
        doc: String,
        /// The table or section that defines it, if that is not the layout's.
        source: String,
        /// Its name in the source document, or a table of names by language.
        native: Natives,
        /// Its columns in a record, from 1: "4-23". Without them it follows the field before it.
        columns: Literal,
        /// Its bits in a word, as the source document counts: "58-50". A list of ranges, the most
        /// significant first, makes one number.
        bits: OneOrMore<Literal>,
        /// Its word, from 0, or a range of whole words.
        word: Literal,
        /// Its length in bytes, with all its elements.
        length: usize,
        /// Makes the field a second reading of other fields' bytes. A field's name says where it starts.
        overlay: FlagOr<String>,
        /// A built-in type, or the name of an enum, layout or family.
        kind as "type": Type,
        /// The one value that the field may hold.
        constant as "const": Literal,
        /// The value of the field in a new record, and where JSON leaves it out.
        default: Literal,
        /// Makes the field an array of this many equal elements.
        count: usize,
        /// What the field holds when its value is absent. True means spaces.
        optional: FlagOr<Optional>,
        /// The character code, if that is not the layout's.
        code: String,
        /// The characters that text may hold: graphic (the default), any, or one of `classes`.
        class: String,
        /// The characters that text may hold, written like "A-Z0-9 ".
        chars: String,
        /// What fills the field: space or nul after text, zero or space before a number.
        pad: Pad,
        /// The end of the field at which a number is written. The default is right.
        justify: Justify,
        /// What follows a new octal or hex number. The default is nul for octal, and none for hex.
        end: End,
        /// Whether a new hex number has small letters.
        lowercase: bool,
        /// Whether the number has a sign.
        signed: bool,
        /// Where the sign is written.
        sign: Sign,
        /// Implied decimal places. If negative, the zeros that follow the stored number.
        scale: i8,
        /// Whether a decimal number may have a written point and an exponent.
        point: bool,
        /// Makes the number a Rust integer, which admits only the spelling that is written.
        plain: bool,
        /// The lowest bits of a binary number that are always zero, and are not stored.
        shift: usize,
        /// Whether a bool or an enum's number in a record is binary rather than characters.
        binary: bool,
        /// The byte order of a binary number in a record, if that is not the layout's.
        order: Order,
        /// The characters for false and true in a record. The default is "01".
        marks: String,
        /// How a date is written, such as "yyyymmdd" or "dd.mm.yy". The default is "cyyddd".
        pattern: String,
        /// Sub-fields, with their bits counted as in the word.
        fields: Vec<At<Field>>,
        /// Includes the fields of this group. It stands alone.
        group: String,
    }

    /// Named values: all numbers, or all text.
    pub struct Enum {
        /// What the values are.
        doc: String,
        /// The table or section that defines them.
        source: String,
        /// Its name in the source document, or a table of names by language.
        native: Natives,
        /// Whether an unknown value is kept. The default is to refuse it.
        open: bool,
        /// The values.
        #[schema(required)]
        values: Vec<At<Variant>>,
    }

    /// One value of an enum.
    pub struct Variant {
        /// An ASCII identifier. The default is made from the label.
        name: String,
        /// The number or text that is stored.
        #[schema(required)]
        stored as "value": Literal,
        /// Any text, which stands for the value in JSON and in tables.
        label: String,
        /// What it means.
        doc: String,
        /// Its name in the source document, or a table of names by language.
        native: Natives,
    }

    /// Layouts of one size, told apart by a tag.
    pub struct Family {
        /// What the layouts have in common.
        doc: String,
        /// The table or section that defines them.
        source: String,
        /// Its name in the source document, or a table of names by language.
        native: Natives,
        /// The field that chooses a member, or a list of such fields.
        #[schema(required)]
        tag: OneOrMore<String>,
        /// The layouts.
        #[schema(required)]
        members: Vec<At<String>>,
        /// Whether the bytes are kept when the tag is unknown. The default is true.
        open: bool,
    }
}
