//! `create`, `append` and `convert`.

#[path = "../common/mod.rs"]
mod common;

mod append;
mod codes;
mod convert;
mod create;
#[cfg(unix)]
mod interruption;
mod peers;
mod plan;
mod safety;
mod streams;
mod tables;
mod text;
mod typed;

use common::Scratch;

const DATED: &str = "--created 1984-02-01";

/// Every byte value, in an order that repeats only after 251 × 256 bytes.
fn bytes(length: usize) -> Vec<u8> {
    (0..length).map(|at| (at + at / 251).to_le_bytes()[0]).collect()
}

impl Scratch {
    /// Extracts a set with no flags into `out`, which is emptied first.
    #[track_caller]
    fn extract(&self, images: &str) -> &Self {
        std::fs::remove_dir_all(self.path("out")).ok();
        self.run(&format!("extract {images} -C out")).exits(0);
        self
    }

    /// Runs a command that must be refused and change nothing, and returns its message.
    #[track_caller]
    fn refuses(&self, line: &str) -> String {
        let state = || -> Vec<_> {
            self.names("")
                .into_iter()
                .map(|name| (std::fs::read(self.path(&name)).ok(), name))
                .collect()
        };
        let before = state();
        let run = self.run(line).exits(2);
        assert_eq!(run.stdout, "");
        assert!(state() == before, "`{line}` changed the folder");
        format!("$ metka {line}\n{}", run.stderr)
    }
}
