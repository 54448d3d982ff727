//! Times whole commands in a scratch folder.

mod inputs;
pub(crate) mod memory;
pub(crate) mod peers;
pub(crate) mod scaling;

use std::fs::{self, File};
use std::io::{BufRead, BufReader};
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Context, ensure};
use tempfile::TempDir;
use wait4::Wait4;

use crate::report;

/// A race has at least the first number of rounds, and more while it is shorter than `PATIENCE`.
const ROUNDS: RangeInclusive<usize> = 3..=25;
const PATIENCE: Duration = Duration::from_secs(20);

/// Emptied before each timed run, so that no command pays for deleting another's output.
const OUT: &str = "out";

pub(crate) struct Bench {
    metka: PathBuf,
    folder: TempDir,
    /// The data on a full-sized tape.
    bytes: u64,
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Cost {
    pub(crate) seconds: f64,
    peak_bytes: u64,
}

impl Bench {
    pub(crate) fn new(metka: &Path, megabytes: u64) -> anyhow::Result<Self> {
        let metka = metka.canonicalize().with_context(|| metka.display().to_string())?;
        // Beside the binary, since the system's temporary folder may be memory.
        let folder = TempDir::new_in(metka.parent().context("the binary is in no folder")?)?;
        Ok(Self { metka, folder, bytes: megabytes * 1_000_000 })
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    /// Runs a command that must succeed. What it prints is then in [`Self::printed`].
    pub(crate) fn run(&self, line: &str) -> anyhow::Result<Cost> {
        self.run_to(0, line)
    }

    /// Runs words separated by spaces, among which `metka` stands for the binary.
    fn run_to(&self, status: i32, line: &str) -> anyhow::Result<Cost> {
        let place = |word| if word == "metka" { self.metka.as_path() } else { Path::new(word) };
        let mut words = line.split_whitespace().map(place);
        let program = words.next().context("an empty command")?;
        let mut command = Command::new(program);
        command.args(words).current_dir(&self.folder).stdin(Stdio::null());
        command
            .stdout(File::create(self.path("stdout"))?)
            .stderr(File::create(self.path("stderr"))?);

        let start = Instant::now();
        let usage =
            command.spawn().with_context(|| format!("starting {}", program.display()))?.wait4()?;
        let seconds = start.elapsed().as_secs_f64();
        let complaint = fs::read_to_string(self.path("stderr"))?;
        ensure!(
            usage.status.code() == Some(status),
            "`{line:.200}`: {}\n{complaint:.2000}",
            usage.status
        );
        Ok(Cost { seconds, peak_bytes: usage.rusage.maxrss })
    }

    fn printed(&self) -> anyhow::Result<String> {
        Ok(fs::read_to_string(self.path("stdout"))?)
    }

    /// Runs a command with an empty `out` folder and no earlier writes still to reach the disk.
    fn run_afresh(&self, status: i32, line: &str) -> anyhow::Result<Cost> {
        if self.path(OUT).exists() {
            fs::remove_dir_all(self.path(OUT))?;
        }
        fs::create_dir(self.path(OUT))?;
        self.run("sync")?;
        self.run_to(status, line)
    }

    /// The least time and the greatest memory of each command. They take turns, and `verify`
    /// sees what each left in the first round.
    fn race<const N: usize>(
        &self,
        status: i32,
        lines: [&str; N],
        verify: impl Fn(usize) -> anyhow::Result<()>,
    ) -> anyhow::Result<[Cost; N]> {
        let mut costs = [const { Vec::new() }; N];
        let start = Instant::now();
        let is_wanted = |round: &usize| round < ROUNDS.start() || start.elapsed() < PATIENCE;
        for round in (0..*ROUNDS.end()).take_while(is_wanted) {
            for (contender, line) in lines.iter().enumerate() {
                costs[contender].push(self.run_afresh(status, line)?);
                if round == 0 {
                    verify(contender)
                        .with_context(|| format!("`{line:.200}` gave a wrong result"))?;
                }
            }
        }
        Ok(costs.map(|costs| Cost {
            seconds: report::least(costs.iter().map(|cost| cost.seconds)),
            peak_bytes: costs.iter().map(|cost| cost.peak_bytes).max().unwrap_or(0),
        }))
    }

    fn ensure_same(&self, found: &str, expected: &str) -> anyhow::Result<()> {
        let open = |name| File::open(self.path(name)).map(BufReader::new).context(name.to_owned());
        let (mut left, mut right) = (open(found)?, open(expected)?);
        loop {
            let (ours, theirs) = (left.fill_buf()?, right.fill_buf()?);
            let length = ours.len().min(theirs.len());
            if ours.is_empty() && theirs.is_empty() {
                return Ok(());
            }
            ensure!(length > 0 && ours[..length] == theirs[..length], "{found} is not {expected}");
            left.consume(length);
            right.consume(length);
        }
    }

    fn size(&self, name: &str) -> anyhow::Result<f64> {
        Ok(report::real(fs::metadata(self.path(name)).context(name.to_owned())?.len()))
    }
}

impl Cost {
    fn memory(self) -> String {
        format!("{:.1} MiB", report::real(self.peak_bytes) / f64::from(1 << 20))
    }
}
