//! Builds tapes as the standards print them, without using the spec or the kit's builder.

use metka::Standard;
use metka::tape::drive::{Drive, ObjectKind};
use metka::tape::image::{Container, Image};
use metka_conformance::kit::Kit;
use metka_conformance::{Checker, Report};

/// A volume: each block's text, and `*` for a mark.
pub(crate) type Volume = Vec<String>;

pub(crate) fn kit(standard: Standard) -> Kit {
    Kit::new(standard, Container::Simh).unwrap()
}

pub(crate) fn label(text: &str) -> String {
    format!("{text:<80}")
}

/// A section with the mark after its trailer. `layout` is columns 5 to 15 of HDR2, or empty.
pub(crate) fn section(
    name: &str,
    [section, number]: [u32; 2],
    layout: &str,
    data: &[&str],
    trailer: &str,
) -> Volume {
    let group = |tag: &str, count: usize| {
        let first = label(&format!(
            "{tag}1{name:<17}SET001{section:04}{number:04}000100 84032 00000 {count:06}"
        ));
        let second = (!layout.is_empty()).then(|| label(&format!("{tag}2{layout:<46}00")));
        [first].into_iter().chain(second).chain(["*".into()])
    };
    let blocks = data.iter().chain(&["*"]).map(ToString::to_string);
    group("HDR", 0).chain(blocks).chain(group(trailer, data.len())).collect()
}

pub(crate) fn volume(id: &str, sections: &[Volume]) -> Volume {
    [vec![format!("VOL1{id:<75}3")], sections.concat(), vec!["*".into()]].concat()
}

pub(crate) fn single(layout: &str, data: &[&str]) -> Volume {
    volume("REEL01", &[section("ONE", [1, 1], layout, data, "EOF")])
}

/// Overwrites, from a column on, each block that begins with one of `starts`.
pub(crate) fn patch(mut volume: Volume, starts: &str, column: usize, text: &str) -> Volume {
    let chosen = |block: &&mut String| starts.split(' ').any(|start| block.starts_with(start));
    let patched = volume
        .iter_mut()
        .filter(chosen)
        .map(|block| block.replace_range(column - 1..column - 1 + text.len(), text));
    assert_ne!(patched.count(), 0, "no {starts}");
    volume
}

/// A block that begins with `?` is flagged as bad.
pub(crate) fn image(name: &str, volume: &[String]) -> Image {
    let mut drive = Drive::blank(Container::Simh);
    for block in volume {
        match block.strip_prefix('?') {
            _ if block == "*" => drive.write_mark(),
            Some(flagged) => drive.write_flagged_block(flagged.as_bytes()),
            None => drive.write_block(block.as_bytes()),
        }
        .unwrap();
    }
    Image::memory(name, drive.image().unwrap().bytes().unwrap())
}

pub(crate) fn judge(checker: Checker, volumes: &[Volume]) -> Report {
    let images = (1..).zip(volumes).map(|(number, volume)| image(&format!("{number}.tap"), volume));
    checker.check(images).unwrap()
}

pub(crate) fn rules(report: &Report) -> Vec<&'static str> {
    report.findings.iter().map(|finding| finding.rule.name()).collect()
}

pub(crate) fn levels(report: &Report) -> Vec<u8> {
    report.levels.iter().map(|level| level.number()).collect()
}

/// The volumes in the notation of the standards' figures, with each data block as its length.
pub(crate) fn sketch(images: &[Image]) -> String {
    let line = |image: &Image| {
        let (mut drive, mut words) = (image.mount().unwrap(), Vec::new());
        loop {
            let kind = drive.read().unwrap().kind;
            let tag = String::from_utf8_lossy(drive.block().get(..4).unwrap_or_default());
            let is_label = ["VOL", "UVL", "HDR", "UHL", "EOV", "EOF", "UTL"]
                .iter()
                .any(|id| tag.starts_with(id));
            words.push(match kind {
                ObjectKind::End => return words.join(" ") + "\n",
                ObjectKind::Mark => "*".into(),
                _ if is_label => tag.into_owned(),
                _ => drive.block().len().to_string(),
            });
        }
    };
    images.iter().map(line).collect()
}
