//! A diagram as an SVG picture.
//!
//! The type is monospaced, so that the width of a label is known without measuring it.

use std::collections::BTreeSet;
use std::fmt::{self, Display, Formatter, Write};

use metka_form::ValueType;

use super::{Cell, Placed, Strip, depths, rows, strips};
use crate::export::wording;
use crate::model::{Content, Field, Item, Layout};

const MARGIN: usize = 16;
/// The width of a word, or of a record's row.
const SPAN: usize = 960;
/// The least width of a column: a label of 80 takes two rows, with room for its names.
const COLUMN: usize = 22;
const BOX_HEIGHT: usize = 68;
const BOX_LINES: usize = 4;
const LINE: usize = 17;
const NAME_SIZE: usize = 13;
const SMALL_SIZE: usize = 11;
const NUMBER_SIZE: usize = 10;
const INK: &str = "#1f2328";
const FAINT: &str = "#57606a";

pub(in crate::export) struct Svg<'a> {
    pub(in crate::export) layout: &'a Layout,
}

impl Display for Svg<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let mut sheet =
            Sheet { svg: self, body: String::new(), y: MARGIN, right: 0, tints: BTreeSet::new() };
        sheet.heading()?;
        strips(self.layout).iter().try_for_each(|strip| sheet.strip(strip))?;
        sheet.legend()?;
        let (width, height) = (sheet.right + MARGIN, sheet.y + MARGIN);
        writeln!(
            f,
            r##"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" role="img" font-family="DejaVu Sans Mono, Menlo, Consolas, monospace">
<title>The fields of {name}</title>
<pattern id="unused" width="6" height="6" patternUnits="userSpaceOnUse" patternTransform="rotate(45)"><path d="M3 0v6" stroke="#d0d7de"/></pattern>
<rect width="{width}" height="{height}" fill="#fff"/>
{body}</svg>"##,
            name = self.layout.about.name,
            body = sheet.body,
        )
    }
}

/// The kinds of field that colour tells apart.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Tint {
    Constant,
    Flag,
    Number,
    Text,
    Choice,
    Nested,
    Unused,
}

impl Tint {
    fn of(field: &Field) -> Self {
        match (&field.content, field.signature().value) {
            _ if field.constant.is_some() => Self::Constant,
            (Content::Enum(_), _) => Self::Choice,
            (Content::Nested(_) | Content::Rust(_), _) => Self::Nested,
            (_, ValueType::Nothing) => Self::Unused,
            (_, ValueType::Flag) => Self::Flag,
            (_, ValueType::Integer { .. } | ValueType::Decimal | ValueType::Float(_)) => {
                Self::Number
            }
            (
                _,
                ValueType::Text(_)
                | ValueType::Date
                | ValueType::CalendarDate
                | ValueType::Bytes(_),
            ) => Self::Text,
        }
    }

    fn fill_and_name(self) -> (&'static str, &'static str) {
        match self {
            Self::Constant => ("#e1e4e8", "constant"),
            Self::Flag => ("#ffe2a8", "flag"),
            Self::Number => ("#d6e8ff", "number"),
            Self::Text => ("#d7f2dc", "text, date or bytes"),
            Self::Choice => ("#e9dcfb", "enum"),
            Self::Nested => ("#ffdfe3", "layout"),
            Self::Unused => ("url(#unused)", "unused"),
        }
    }
}

/// The picture so far, and how far down and to the right it reaches.
struct Sheet<'a> {
    svg: &'a Svg<'a>,
    body: String,
    y: usize,
    right: usize,
    tints: BTreeSet<Tint>,
}

impl Sheet<'_> {
    fn heading(&mut self) -> fmt::Result {
        let about = &self.svg.layout.about;
        self.y += 16;
        self.text(MARGIN, self.y, 16, INK, &about.name)?;
        let x = MARGIN + text_width(&about.name, 16) + 14;
        self.text(x, self.y, SMALL_SIZE, FAINT, &wording::summary(Item::Layout(self.svg.layout)))?;
        self.y += 12;
        Ok(())
    }

    fn strip(&mut self, strip: &Strip<'_>) -> fmt::Result {
        let layout = self.svg.layout;
        let unit = layout
            .words
            .map_or((SPAN / layout.size).max(COLUMN), |words| SPAN / words.bits())
            .min(96);
        let left = MARGIN + strip.indent * unit;
        if let Some(caption) = &strip.caption {
            self.y += LINE;
            self.text(left, self.y, NAME_SIZE, FAINT, caption)?;
        }
        // In a record, a field longer than a row is shortened, and a box has room for its numbers.
        let width = |cell: Cell<'_>| match cell.units() * unit {
            natural if layout.words.is_some() => natural,
            natural if natural > SPAN => SPAN * 3 / 4,
            natural => natural.max(text_width(&cell.range(), NUMBER_SIZE) + 4),
        };
        rows(&strip.cells, left, MARGIN + SPAN, width).iter().try_for_each(|row| self.row(row))
    }

    fn row(&mut self, row: &[Placed<'_>]) -> fmt::Result {
        let top = self.y + LINE + 2;
        let bottom = top + BOX_HEIGHT;
        let mut labels = Vec::new();
        for &(cell, x, width) in row {
            self.frame(cell, x, top, width)?;
            let ink = if cell.used().is_some() { INK } else { FAINT };
            let range = cell.range();
            let size = if text_width(&range, NUMBER_SIZE) + 2 < width { NUMBER_SIZE } else { 8 };
            self.centred(x + width / 2, top - 5, size, ink, &range)?;
            labels.extend(self.fill(cell, x, top, width)?.map(|label| (x + width / 2, label)));
        }
        let extent = |(name, notes): &(String, String)| {
            text_width(name, NAME_SIZE) + text_width(notes, SMALL_SIZE) + 26
        };
        let spans: Vec<_> = labels.iter().map(|(x, label)| *x..x + extent(label)).collect();
        self.y = bottom;
        for ((x, (name, notes)), depth) in labels.iter().zip(depths(&spans)) {
            let y = bottom + (depth + 1) * LINE;
            let dot = bottom - 10;
            writeln!(self.body, r#"<circle cx="{x}" cy="{dot}" r="2" fill="{FAINT}"/>"#)?;
            writeln!(
                self.body,
                r#"<path d="M{x} {dot}V{}h6" fill="none" stroke="{FAINT}"/>"#,
                y - 4
            )?;
            self.text(x + 9, y, NAME_SIZE, INK, name)?;
            self.text(x + 16 + text_width(name, NAME_SIZE), y, SMALL_SIZE, FAINT, notes)?;
            self.y = self.y.max(y);
        }
        self.y += 10;
        Ok(())
    }

    /// Draws a box, with a tick between its bits and a longer one between its elements.
    fn frame(&mut self, cell: Cell<'_>, x: usize, top: usize, width: usize) -> fmt::Result {
        let tint = cell.used().map_or(Tint::Unused, Tint::of);
        self.swatch(tint, x, top, width, BOX_HEIGHT)?;
        let units = cell.units();
        if units == 1 || !width.is_multiple_of(units) || width / units < 12 {
            return Ok(());
        }
        let unit_bits = if self.svg.layout.words.is_some() { 1 } else { 8 };
        let element =
            cell.field.filter(|field| field.count.is_some()).map(|x| x.width() / unit_bits);
        self.body.push_str(r#"<path d=""#);
        for at in 1..units {
            let length =
                if element.is_some_and(|element| at.is_multiple_of(element)) { 9 } else { 3 };
            write!(self.body, "M{} {top}v{length}", x + at * width / units)?;
        }
        writeln!(self.body, r#"" stroke="{FAINT}"/>"#)
    }

    /// Writes in a box, or else returns the name and the notes to hang below it.
    fn fill(
        &mut self,
        cell: Cell<'_>,
        x: usize,
        top: usize,
        width: usize,
    ) -> Result<Option<(String, String)>, fmt::Error> {
        let (Some(field), Some(name)) = (cell.used(), cell.name()) else { return Ok(None) };
        let fits = |text: &str, size| text_width(text, size) + 4 <= width;
        // Names in several languages would crowd the picture. The table beside it has them.
        let native = Some(wording::natives(&field.about))
            .filter(|_| matches!(&field.about.natives[..], [only] if only.language.is_none()));
        let kind = wording::type_name(field);
        let kind = Some(kind).filter(|kind| !["uint", "bool", "text"].contains(&kind.as_str()));
        let (name_lines, notes) = (broken(&name, |line| fits(line, NAME_SIZE)), native.into_iter());
        let (constant, kind) = if field.constant.is_some() { (kind, None) } else { (None, kind) };
        let mut notes: Vec<String> = notes.chain(constant).collect();
        if name_lines.len() + notes.len() > BOX_LINES
            || !name_lines.iter().all(|line| fits(line, NAME_SIZE))
            || !notes.iter().all(|note| fits(note, SMALL_SIZE))
        {
            notes.extend(kind);
            return Ok(Some((name, notes.join(", ").replace(", =", " ="))));
        }
        let has_room = name_lines.len() + notes.len() < BOX_LINES;
        notes.extend(kind.filter(|kind| has_room && fits(kind, SMALL_SIZE)));
        let names = name_lines.iter().map(|line| (line, NAME_SIZE, INK));
        let lines: Vec<_> =
            names.chain(notes.iter().map(|note| (note, SMALL_SIZE, FAINT))).collect();
        let first = top + BOX_HEIGHT / 2 + 13 - 7 * lines.len();
        for (y, (line, size, ink)) in (first..).step_by(14).zip(lines) {
            self.centred(x + width / 2, y, size, ink, line)?;
        }
        Ok(None)
    }

    fn legend(&mut self) -> fmt::Result {
        self.y += LINE;
        let mut x = MARGIN;
        for tint in self.tints.clone() {
            let (_, name) = tint.fill_and_name();
            self.swatch(tint, x, self.y - 10, 16, 12)?;
            self.text(x + 22, self.y, SMALL_SIZE, FAINT, name)?;
            x += text_width(name, SMALL_SIZE) + 40;
        }
        Ok(())
    }

    fn swatch(
        &mut self,
        tint: Tint,
        x: usize,
        y: usize,
        width: usize,
        height: usize,
    ) -> fmt::Result {
        let (fill, _) = tint.fill_and_name();
        self.tints.insert(tint);
        self.right = self.right.max(x + width);
        writeln!(
            self.body,
            r#"<rect x="{x}" y="{y}" width="{width}" height="{height}" fill="{fill}" stroke="{FAINT}"/>"#
        )
    }

    fn centred(
        &mut self,
        middle: usize,
        y: usize,
        size: usize,
        ink: &str,
        text: &str,
    ) -> fmt::Result {
        let (place, text) =
            (format!(r#"x="{middle}" y="{y}" text-anchor="middle""#), escaped(text));
        writeln!(self.body, r#"<text {place} font-size="{size}" fill="{ink}">{text}</text>"#)
    }

    fn text(&mut self, x: usize, y: usize, size: usize, ink: &str, text: &str) -> fmt::Result {
        if text.is_empty() {
            return Ok(());
        }
        self.right = self.right.max(x + text_width(text, size));
        let text = escaped(text);
        writeln!(
            self.body,
            r#"<text x="{x}" y="{y}" font-size="{size}" fill="{ink}">{text}</text>"#
        )
    }
}

/// A name in as few lines as fit, broken after its underscores.
fn broken(name: &str, fits: impl Fn(&str) -> bool) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for part in name.split_inclusive('_') {
        match lines.last_mut() {
            Some(line) if fits(&format!("{line}{part}")) => line.push_str(part),
            _ => lines.push(part.to_owned()),
        }
    }
    lines
}

/// A monospaced character is three fifths as wide as its size.
fn text_width(text: &str, size: usize) -> usize {
    (text.chars().count() * size * 3).div_ceil(5)
}

fn escaped(text: &str) -> String {
    let text = text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
    // XML has no way to write these two.
    text.replace(['\u{FFFE}', '\u{FFFF}'], "\u{FFFD}")
}
