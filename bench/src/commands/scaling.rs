//! Ten times the input should take ten times as long.

use std::fs::{self, File};
use std::io::{self, Read};

use anyhow::ensure;

use super::Bench;
use super::inputs::CARD;
use crate::report;

pub(crate) fn run(bench: &Bench) -> anyhow::Result<()> {
    one_volume(bench)?;
    many_volumes(bench)?;
    tail_of_zeros(bench)
}

fn one_volume(bench: &Bench) -> anyhow::Result<()> {
    report::heading(
        "Time for ten times the input",
        &["Input", "`create`", "`list`", "`check`", "`extract`"],
    );
    let cards = bench.bytes / CARD;
    for (input, cards, block) in
        [("One large file", cards, 2000), ("Blocks of 80 bytes", 999_990, 80)]
    {
        bench.write_cards("SMALL", cards / 10, true)?;
        bench.write_cards("LARGE", cards, true)?;
        let blocking = format!("--format F --record-length 80 --block-length {block}");
        compare(bench, input, ["SMALL", "LARGE"].map(|file| format!("{file} {blocking}")), false)?;
        if block == 2000 {
            compare(
                bench,
                "Half of that overwritten with noise",
                [String::new(), String::new()],
                true,
            )?;
        }
    }

    fs::create_dir(bench.path("f"))?;
    let files: Vec<String> = (1..=9999).map(|number| format!("f/{number}")).collect();
    files.iter().try_for_each(|name| bench.write_cards(name, 10, true))?;
    compare(
        bench,
        "9,999 small files against 1,000",
        [files[..1000].join(" "), files.join(" ")],
        false,
    )
}

/// Writes two tapes from these arguments, or spoils the last two, and reads them.
fn compare(bench: &Bench, input: &str, contents: [String; 2], spoilt: bool) -> anyhow::Result<()> {
    const IMAGES: [&str; 2] = ["small.tap", "large.tap"];
    let ratio = |lines| ratio(bench, i32::from(spoilt), lines);
    let mut cells = vec![input.to_owned()];
    if spoilt {
        IMAGES.iter().try_for_each(|image| bench.spoil(image))?;
        cells.push(String::new());
    } else {
        for (image, contents) in IMAGES.iter().zip(&contents) {
            bench.run(&format!("metka create {image} --force {contents}"))?;
        }
        cells.push(ratio(contents.map(|contents| format!("metka create out/new.tap {contents}")))?);
    }
    for command in ["list", "check", "extract -C out"] {
        cells.push(ratio(IMAGES.map(|image| format!("metka {command} {image}")))?);
    }
    report::row(&cells.iter().map(String::as_str).collect::<Vec<_>>());
    Ok(())
}

fn many_volumes(bench: &Bench) -> anyhow::Result<()> {
    const BLOCKING: &str = "--format F --record-length 80 --block-length 2000 --capacity 2000";
    const CARDS_IN_BLOCK: u64 = 25;
    report::heading(
        "Time for ten times the volumes",
        &["Input", "`list`", "`check`", "`extract`", "`append`"],
    );
    let write_set = |volumes: u64| {
        // Each volume takes one block, and the last one only the file's trailer.
        bench.write_cards("CARDS", (volumes - 1) * CARDS_IN_BLOCK, true)?;
        fs::create_dir(bench.path(&volumes.to_string()))?;
        bench.run(&format!("metka create {volumes}/v.tap CARDS {BLOCKING}"))?;
        let names = fs::read_dir(bench.path(&volumes.to_string()))?
            .map(|entry| Ok(format!("{volumes}/{}", entry?.file_name().display())))
            .collect::<io::Result<Vec<_>>>()?;
        ensure!(names.len() as u64 == volumes, "{} volumes were written", names.len());
        Ok((format!("{volumes}/v.tap"), names.join(" ")))
    };
    let sets = [write_set(300)?, write_set(3000)?];
    let read =
        |command| ratio(bench, 0, sets.each_ref().map(|(_, all)| format!("metka {command} {all}")));
    let (list, check, extract) = (read("list")?, read("check")?, read("extract -C out")?);
    bench.write_cards("CARD", 1, true)?;
    let append = ratio(bench, 0, sets.map(|(first, _)| format!("metka append {first} CARD")))?;
    report::row(&["3,000 volumes against 300", &list, &check, &extract, &append]);
    Ok(())
}

fn tail_of_zeros(bench: &Bench) -> anyhow::Result<()> {
    const TAIL: u64 = 100_000_000;
    report::heading("Time against as much data", &["Input", "`list`", "`check`", "`extract`"]);
    bench.write_cards("CARDS", TAIL / CARD, true)?;
    bench.run("metka create data.tap CARDS")?;
    bench.write_cards("CARDS", 10, true)?;
    bench.run("metka create zeros.tap CARDS")?;
    let mut image = File::options().append(true).open(bench.path("zeros.tap"))?;
    io::copy(&mut io::repeat(0).take(TAIL), &mut image)?;
    let read = |command| {
        ratio(bench, 0, ["data", "zeros"].map(|image| format!("metka {command} {image}.tap")))
    };
    report::row(&[
        "A tail of 100 MB of zeros",
        &read("list")?,
        &read("check")?,
        &read("extract -C out")?,
    ]);
    Ok(())
}

/// The time of the second command against that of the first.
fn ratio(bench: &Bench, status: i32, [first, second]: [String; 2]) -> anyhow::Result<String> {
    let [first, second] = bench.race(status, [&first, &second], |_| Ok(()))?;
    Ok(format!("{:.1}×", second.seconds / first.seconds))
}
