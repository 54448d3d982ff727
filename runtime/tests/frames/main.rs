//! Holds the tape reader and writer to the messages of `spec/builtin/frames.toml`.

mod blocks;
mod containers;

mod spec {
    metka::layouts!("../spec/builtin/frames.toml");
}

use std::path::{Path, PathBuf};

/// A sound tape in each container. Together they have the formats D, S and V.
fn samples() -> impl Iterator<Item = PathBuf> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let stored = root.join("cli/tests/compatibility/format-1");
    let names = ["gost.e11", "ibm.aws", "iso4.het", "koi7.tpc", "plan.tap"];
    names.map(|name| stored.join(name)).into_iter().chain([root.join("samples/payroll.tap")])
}

fn noise(random: &mut fastrand::Rng, length: usize) -> Vec<u8> {
    (0..length).map(|_| random.u8(..)).collect()
}
