//! Ten times the input should take ten times as long.

use std::fs;

use super::Bench;
use super::inputs::CARD;
use crate::report;

pub(crate) fn run(bench: &Bench) -> anyhow::Result<()> {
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
    let ratio = |[small, large]: [String; 2]| {
        let [small, large] = bench.race(i32::from(spoilt), [&small, &large], |_| Ok(()))?;
        anyhow::Ok(format!("{:.1}×", large.seconds / small.seconds))
    };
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
