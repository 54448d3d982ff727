//! Metka's commands beside `cp`, Hercules' tools and Python.

use std::fs;

use anyhow::ensure;

use super::inputs::CARD;
use super::{Bench, Cost};
use crate::report::{self, times};

const CARDS: &str = "--format F --record-length 80 --block-length 2000 --created 1984-02-01";

pub(crate) fn run(bench: &Bench) -> anyhow::Result<()> {
    let cards = bench.bytes / CARD;
    bench.write_cards("CARDS", cards, true)?;
    bench.write_cards("LINES", cards, false)?;
    bench.run(&format!("metka create ibm.aws CARDS --standard ibm {CARDS}"))?;
    bench.run(&format!("metka create f.aws CARDS {CARDS}"))?;
    bench.run("hetupd -z ibm.aws ibm.het")?;
    bench.run("hetget ibm.aws ibm.data 1")?;

    report::heading(
        &format!("Whole commands on {} MB of cards in blocks of 2000", bench.bytes / 1_000_000),
        &["Work", "Peer", "Speed against the peer", "Time against `cp`", "Peak memory"],
    );
    extraction(bench)?;
    compression(bench)?;
    listing(bench, cards / 25)?;
    formats(bench)?;
    table(bench)?;
    certification(bench)
}

fn row(work: &str, ours: Cost, peer: Option<(&str, Cost)>, cp: Option<Cost>) {
    let (name, speed) = peer.map(|(name, cost)| (name, times(cost.seconds / ours.seconds))).unzip();
    let copying = cp.map(|cp| times(ours.seconds / cp.seconds)).unwrap_or_default();
    report::row(&[work, name.unwrap_or(""), &speed.unwrap_or_default(), &copying, &ours.memory()]);
}

fn extraction(bench: &Bench) -> anyhow::Result<()> {
    for (work, image, flags, peer, expected) in [
        ("`extract --as data` from AWS", "ibm.aws", "--as data", "hetget", ["ibm.data"; 2]),
        ("`extract --as text`", "ibm.aws", "--as text", "hetget -a -s", ["CARDS", "LINES"]),
        ("`extract --as text --trim`", "ibm.aws", "--as text --trim", "hetget -a -s", ["LINES"; 2]),
        (
            "`extract --trim`, which first finds it to be text",
            "ibm.aws",
            "--trim",
            "hetget -a -s",
            ["LINES"; 2],
        ),
        ("`extract --as data` from HET", "ibm.het", "--as data", "hetget", ["ibm.data"; 2]),
    ] {
        let lines = [
            &format!("metka extract {image} -C out {flags}"),
            &format!("{peer} {image} out/CARDS 1"),
            "cp ibm.aws out/CARDS",
        ];
        let expected = [expected[0], expected[1], "ibm.aws"];
        let [ours, theirs, cp] =
            bench.race(0, lines, |at| bench.ensure_same("out/CARDS", expected[at]))?;
        row(work, ours, Some((&format!("`{peer}`"), theirs)), Some(cp));
    }
    Ok(())
}

fn compression(bench: &Bench) -> anyhow::Result<()> {
    let lines = [
        "metka convert ibm.aws out/new.het",
        &format!("metka create out/new.het CARDS --standard ibm {CARDS}"),
        "hetupd -z ibm.aws out/new.het",
    ];
    let size = std::cell::Cell::new(0.0_f64);
    let [convert, create, hetupd] = bench.race(0, lines, |contender| {
        if contender < 2 {
            size.set(size.get().max(bench.size("out/new.het")? / bench.size("ibm.het")?));
        }
        bench.run("hetget out/new.het out/CARDS 1")?;
        bench.ensure_same("out/CARDS", "ibm.data")
    })?;
    for (command, ours) in [("convert", convert), ("create", create)] {
        let work = format!("`{command}` to HET, at {} the size", times(size.get()));
        row(&work, ours, Some(("`hetupd -z`", hetupd)), None);
    }
    Ok(())
}

fn listing(bench: &Bench, blocks: u64) -> anyhow::Result<()> {
    for (container, image) in [("AWS", "ibm.aws"), ("HET", "ibm.het")] {
        let lines = [format!("metka list {image}"), format!("hetmap -d {image}")];
        let [ours, theirs] = bench.race(0, [&lines[0], &lines[1]], |_| {
            let printed = bench.printed()?;
            ensure!(
                printed.contains("CARDS") && printed.contains(&blocks.to_string()),
                "{printed}"
            );
            Ok(())
        })?;
        row(&format!("`list` of {container}"), ours, Some(("`hetmap -d`", theirs)), None);
    }
    Ok(())
}

fn formats(bench: &Bench) -> anyhow::Result<()> {
    bench.run("metka extract f.aws -C plain --as data")?;
    for format in ["F", "D", "S"] {
        let image = if format == "F" { "f.aws" } else { "other.aws" };
        if format != "F" {
            bench.run(&format!(
                "metka create {image} CARDS --format {format} --block-length 2000 --force"
            ))?;
        }
        let lines = [
            format!("metka check {image} --level 4"),
            format!("metka extract {image} -C out --as data"),
            format!("cp {image} out"),
        ];
        let [check, extract, cp] =
            bench.race(0, [&lines[0], &lines[1], &lines[2]], |at| match at {
                1 => bench.ensure_same("out/CARDS", "plain/CARDS"),
                _ => Ok(()),
            })?;
        row(&format!("`check` of {format}"), check, None, Some(cp));
        row(&format!("`extract --as data` of {format}"), extract, None, Some(cp));
    }
    Ok(())
}

fn table(bench: &Bench) -> anyhow::Result<()> {
    fs::write(bench.path("cards.toml"), include_str!("../../cards.toml"))?;
    fs::write(bench.path("cards.py"), include_str!("../../cards.py"))?;
    bench.run("python3 cards.py plain/CARDS cards.csv")?;
    let lines = [
        "metka extract f.aws -C out --spec cards.toml --layout Card --as csv",
        "python3 cards.py plain/CARDS out/CARDS.csv",
    ];
    let [ours, python] =
        bench.race(0, lines, |_| bench.ensure_same("out/CARDS.csv", "cards.csv"))?;
    let rate = |cost: Cost| report::real(bench.bytes) / 1e6 / cost.seconds;
    let peer = format!("Python, {:.0} MB/s", rate(python));
    row(&format!("Records to CSV, {:.0} MB/s", rate(ours)), ours, Some((&peer, python)), None);
    Ok(())
}

fn certification(bench: &Bench) -> anyhow::Result<()> {
    fs::create_dir(bench.path("archive"))?;
    bench.write_cards("SMALL", 1000, true)?;
    for tape in 1..=1000 {
        bench.run(&format!(
            "metka create archive/{tape:04}.tap SMALL --volume T{tape:05} {CARDS}"
        ))?;
    }
    bench.run("metka certify archive -o certified")?;
    let lines =
        ["0,1", "0"].map(|cores| format!("taskset -c {cores} metka certify archive -o out"));
    let [two, one] = bench.race(0, [&lines[0], &lines[1]], |_| {
        bench.ensure_same("out/report.json", "certified/report.json")
    })?;
    row("`certify` of 1,000 tapes of 80 kB, on two cores", two, Some(("one core", one)), None);
    Ok(())
}
