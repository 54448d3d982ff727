//! What a crate pays to derive one small codec.

use std::fs;
use std::path::Path;

use crate::commands::Bench;
use crate::report;

const ROUNDS: usize = 3;

pub(crate) fn run(bench: &Bench) -> anyhow::Result<()> {
    let runtime = Path::new(env!("CARGO_MANIFEST_DIR")).with_file_name("runtime");
    let crates = [
        (
            "metka",
            format!("path = '{}'", runtime.display()),
            r#"#[derive(metka::Layout)]
               #[layout(word = 16, numbering = "msb0", order = "big")]
               pub struct Pair { #[field(bits = "0-7")] pub a: u8, #[field(bits = "8-15")] pub b: u8 }"#,
        ),
        (
            "binrw",
            "version = '0.15'".into(),
            "#[derive(binrw::BinRead, binrw::BinWrite)] #[brw(big)] pub struct Pair { pub a: u8, pub b: u8 }",
        ),
        (
            "deku",
            "version = '0.20', features = ['alloc', 'bits']".into(),
            "extern crate alloc; use deku::prelude::*;
             #[derive(DekuRead, DekuWrite)] pub struct Pair { pub a: u8, pub b: u8 }",
        ),
    ];
    for (name, source, code) in &crates {
        fs::create_dir_all(bench.path(&format!("{name}/src")))?;
        let manifest = format!(
            "[package]\nname = 'user'\nedition = '2024'\n[workspace]\n\
             [dependencies]\n{name} = {{ {source}, default-features = false }}\n"
        );
        fs::write(bench.path(&format!("{name}/Cargo.toml")), manifest)?;
        fs::write(bench.path(&format!("{name}/src/lib.rs")), format!("#![no_std]\n{code}\n"))?;
        bench.run(&format!("cargo fetch --manifest-path {name}/Cargo.toml"))?;
    }

    let mut seconds = [const { Vec::new() }; 3];
    for _ in 0..ROUNDS {
        for ((name, ..), seconds) in crates.iter().zip(&mut seconds) {
            let build = format!("cargo build --manifest-path {name}/Cargo.toml --target-dir built");
            seconds.push(bench.run(&build)?.seconds);
            fs::remove_dir_all(bench.path("built"))?;
        }
    }
    let [metka, binrw, deku] = seconds.map(report::least);
    report::heading(
        "A clean debug build with default features off",
        &["Against binrw", "Against deku"],
    );
    report::row(&[&report::times(metka / binrw), &report::times(metka / deku)]);
    Ok(())
}
