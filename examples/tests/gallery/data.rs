//! DBF and SEG-Y.

use metka_example::gallery::dbf::Dbf;
use metka_example::gallery::segy::{Segy, SegyLittle};
use serde_json::{Value as Json, json};

use crate::{check, codec, sample};

#[test]
fn dbf_has_the_columns_and_rows_that_dbfread_gives() {
    let expected = json!({
        "version": 3, "year": 126, "month": 12, "day": 25, "code_page": 3,
        "record_count": 2, "header_size": 161, "record_size": 26,
        "schema": { "columns": [
            { "name": "NAME", "kind": "C", "width": 10, "decimals": 0 },
            { "name": "HOURS", "kind": "N", "width": 6, "decimals": 2 },
            { "name": "PAID", "kind": "D", "width": 8, "decimals": 0 },
            { "name": "ACTIVE", "kind": "L", "width": 1, "decimals": 0 },
        ] },
        "records": [
            { "mark": "", "text": "Zoë       160.5019840201T" },
            { "mark": "*", "text": "Babbage     8.00        F" },
        ],
    });
    check::<Dbf>(&codec("dbf", "Dbf"), &sample("staff.dbf"), &expected);
}

/// What the two SEG-Y samples share, with the samples of each trace.
fn survey(format: u8, extended: &[&str], traces: &[Json; 2]) -> Json {
    let mut cards: Vec<_> = (1..=40).map(|number| format!("C{number:2}")).collect();
    cards[0] += " MADE-UP SURVEY";
    let header = |line| json!({ "inline": 10, "crossline": line, "ensemble_xy": [-5000, 0] });
    json!({ "file": {
        "cards": cards,
        "binary": { "data_traces": 2, "sample_interval": 4000, "sample_count": 3, "format": format },
        "extended": extended,
        "traces": [
            { "header": header(20), "samples": traces[0] },
            { "header": header(21), "samples": traces[1] },
        ],
    } })
}

#[test]
fn segy_has_the_ibm_floats_and_the_extended_header_that_segyio_gives() {
    let traces = [0.0, 1.0].map(|last| json!([1.5, -118.625, last].map(|x| json!({ "ibm32": x }))));
    let expected = survey(1, &["((SEG: EndText))"], &traces);
    check::<Segy>(&codec("segy", "Segy"), &sample("ibm.sgy"), &expected);
}

#[test]
fn little_endian_segy_without_counts_in_its_traces_has_the_integers_that_segyio_gives() {
    let traces = [0, 1].map(|last| json!([1, -300, last].map(|x| json!({ "i16": x }))));
    let expected = survey(3, &[], &traces);
    check::<SegyLittle>(&codec("segy", "SegyLittle"), &sample("little.sgy"), &expected);
}
