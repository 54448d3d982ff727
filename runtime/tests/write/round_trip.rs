//! Whatever is written is read back, over formats, containers, codes and capacities.

use std::fs;

use metka::tape::drive::Capacity;
use metka::tape::extract::Extraction;
use metka::tape::image::Container;
use metka::tape::read::Reader;
use metka::tape::write::{Destination, NewFile, Padding, Plan, RecordFormat, Writer};
use metka::{Code, Standard};
use proptest::collection::vec;
use proptest::option;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed};

use crate::tape::{Records, read_back, set};

fn formats(standard: Standard) -> &'static [RecordFormat] {
    use RecordFormat::{D, F, Fb, S, U, V, Vb, Vbs, Vs};
    match standard {
        Standard::Ibm => &[F, Fb, V, Vb, Vs, Vbs, U],
        Standard::Bn => &[F, D, S, U],
        _ => &[F, D, S],
    }
}

/// The codes that a tape's text may have.
fn codes() -> impl Strategy<Value = Code> {
    select(Code::ALL).prop_filter("UTF-16", |code| ![Code::Utf16Le, Code::Utf16Be].contains(code))
}

fn file(standard: Standard) -> impl Strategy<Value = (NewFile, Records)> {
    let paddings = [Padding::Minimum(30), Padding::Word(6), Padding::Fixed(60)];
    // Digits and `^` are what a reader could take for control words and padding.
    let byte = prop_oneof![any::<u8>(), select(b"^^0123\0")];
    let settings = (select(formats(standard)), 1..40_usize, 60..140_usize, any::<bool>());
    (
        settings,
        vec(byte.clone(), 0..4),
        option::of(select(paddings.to_vec())),
        vec(vec(byte, 0..300), 0..8),
    )
        .prop_map(move |((format, length, block, blocked), prefix, padding, mut records)| {
            let mut file = NewFile::new("FILE").format(format).block_length(block);
            match format {
                RecordFormat::F | RecordFormat::Fb => {
                    file = file.record_length(length);
                    if standard == Standard::Ibm {
                        file = file.block_length(block / length * length);
                    }
                    for record in &mut records {
                        record.resize(length, b'^');
                        record[0] &= !2;
                    }
                }
                RecordFormat::U => {
                    for record in &mut records {
                        record.resize(18 + record.len() % 30, 0);
                    }
                }
                RecordFormat::S | RecordFormat::Vs | RecordFormat::Vbs => {}
                _ => records.iter_mut().for_each(|it| it.truncate(it.len() % 45)),
            }
            if standard != Standard::Ibm {
                file = file.prefix(prefix).blocked(blocked);
                file = padding
                    .filter(|_| format != RecordFormat::U)
                    .into_iter()
                    .fold(file, NewFile::padding);
            }
            (file, records)
        })
}

/// Lines of the characters that `code` has. `$` and `¤` share a byte, so only one of them survives
/// a round trip.
fn host_text(code: Code) -> impl Strategy<Value = Vec<u8>> {
    let codes = if matches!(code, Code::Koi7N0 | Code::Koi7N1) {
        vec![Code::Koi7N0, Code::Koi7N1]
    } else {
        vec![code]
    };
    let all =
        codes.into_iter().flat_map(|code| (0..=255).filter_map(move |byte| code.decode(byte)));
    let mut alphabet: Vec<char> = all.filter(|&c| !c.is_control() && c != '¤').collect();
    alphabet.extend("\t    ".chars().filter(|&c| code.encode(c).is_some()));
    if code == Code::Utf8 {
        alphabet.extend("éЯ¤€語\u{FFFD}𝄞".repeat(9).chars());
    }
    let line = prop_oneof![9 => vec(select(alphabet.clone()), 0..9), 1 => vec(select(alphabet), 2040..2050)];
    vec(line, 0..5).prop_map(|lines| {
        lines
            .into_iter()
            .flat_map(|line| line.into_iter().chain(['\n']))
            .collect::<String>()
            .into_bytes()
    })
}

proptest! {
    #![proptest_config(Config {
        rng_seed: RngSeed::Fixed(25752),
        failure_persistence: None,
        ..Config::default()
    })]

    #[test]
    fn records_come_back(
        (standard, files) in select(Standard::ALL).prop_flat_map(|it| (Just(it), vec(file(it), 1..4))),
        container in select(Container::ALL),
        code in codes(),
        capacity in 200..3000_u64,
        indicator: bool,
        part in 1..100_usize,
    ) {
        let set = set().standard(standard).code(code).capacity(Capacity::bytes(capacity));
        let set = set.sequence_indicator(indicator && standard == Standard::Bn);
        let mut writer = Writer::create(&set, Destination::memory(container))?;
        for (file, records) in &files {
            let mut file = writer.file(file)?;
            for record in records {
                let mut parts = record.chunks_exact(part);
                parts.try_for_each(|part| file.write_part(part))?;
                file.write_record(parts.remainder())?;
            }
        }
        let expected: Vec<Records> = files.into_iter().map(|(_, records)| records).collect();
        prop_assert_eq!(read_back(&writer.finish()?.images), expected);
    }

    #[test]
    fn host_files_come_back_through_a_plain_extraction(
        (code, text) in codes().prop_flat_map(|code| (Just(code), host_text(code))),
        bytes in vec(any::<u8>(), 0..5000),
        standard in select(Standard::ALL),
        container in select(Container::ALL),
        capacity in 1000..9000_u64,
    ) {
        let folder = tempfile::tempdir()?;
        let path = |name: &str| folder.path().join(name);
        fs::write(path("TEXT"), &text)?;
        fs::write(path("BYTES"), &bytes)?;
        let report = Plan::new()
            .set(set().standard(standard).code(code).capacity(Capacity::bytes(capacity)))
            .file(path("TEXT"))
            .file_as(path("BYTES"), NewFile::default().binary(true))
            .create(Destination::file(path("tape")).container(container))?;
        prop_assert!(report.sources.iter().all(|source| source.notes.is_empty()), "{:?}", report.sources);

        let images = report.listing.volumes.iter().map(|volume| metka::tape::image::Image::file(&volume.path));
        Extraction::new(path("out")).run(Reader::new(images)?)?;
        prop_assert_eq!(fs::read(path("out/TEXT"))?, text);
        prop_assert_eq!(fs::read(path("out/BYTES"))?, bytes);
    }
}
