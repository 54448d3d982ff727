//! Memory should follow the largest block, not the image or the record.

use std::fs;

use super::Bench;
use super::inputs::CARD;
use crate::report;

pub(crate) fn run(bench: &Bench) -> anyhow::Result<()> {
    report::heading(
        "Peak memory",
        &[
            "Input",
            "`create`",
            "`list`",
            "`check`",
            "`extract`",
            "`--as jsonl`",
            "`convert` to HET",
        ],
    );
    bench.write_cards("FILE", 2_000_000_000 / CARD, true)?;
    measure(
        bench,
        "A 2 GB image",
        "--standard gost --format F --record-length 80 --block-length 8000",
    )?;
    bench.write_line("FILE", 1000)?;
    measure(bench, "One record of 1 GB", "--format S")
}

fn measure(bench: &Bench, input: &str, blocking: &str) -> anyhow::Result<()> {
    let peak =
        |arguments: &str| anyhow::Ok(bench.run_afresh(0, &format!("metka {arguments}"))?.memory());
    let create = peak(&format!("create big.tap FILE {blocking}"))?;
    let (list, check, extract) =
        (peak("list big.tap")?, peak("check big.tap")?, peak("extract big.tap -C out")?);
    bench.ensure_same("out/FILE", "FILE")?;
    let (jsonl, convert) =
        (peak("extract big.tap -C out --as jsonl")?, peak("convert big.tap out/big.het")?);
    report::row(&[input, &create, &list, &check, &extract, &jsonl, &convert]);
    Ok(fs::remove_file(bench.path("big.tap"))?)
}
