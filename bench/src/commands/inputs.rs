//! Seeded data, streamed to disk: a child's peak memory counts its parent's.

use std::fs::File;
use std::io::{BufWriter, Write};

use fastrand::Rng;

use super::Bench;

pub(super) const CARD: u64 = 80;

const SURNAMES: [&str; 12] = [
    "ALEKSEEV",
    "BORISOVA",
    "DABROWSKI",
    "FEDOROV",
    "GRABOWSKA",
    "IVANOV",
    "KAMINSKI",
    "LEBEDEVA",
    "NOWAK",
    "ORLOV",
    "SMIRNOVA",
    "WOJCIK",
];
const TRADES: [&str; 8] =
    ["CLERK", "DRIVER", "ENGINEER", "FITTER", "OPERATOR", "PROGRAMMER", "STOREKEEPER", "TURNER"];

/// A payroll card as `cards.toml` describes it, without its trailing blanks.
fn card(number: u64, rng: &mut Rng) -> String {
    format!(
        "{:08}{:<16}{:<14}{:03}{:04}{:07}{}",
        number % 100_000_000,
        SURNAMES[rng.usize(..SURNAMES.len())],
        TRADES[rng.usize(..TRADES.len())],
        rng.u32(1..40),
        rng.u32(120..200),
        rng.u32(9000..45_000),
        ["MOSCOW", "WARSAW", "NOVOSIBIRSK", "LODZ"][rng.usize(..4)],
    )
}

impl Bench {
    /// Writes cards as lines: filled with blanks to 80 columns, or else as short as they can be.
    pub(super) fn write_cards(&self, name: &str, cards: u64, filled: bool) -> anyhow::Result<()> {
        let width = if filled { usize::try_from(CARD)? } else { 0 };
        let mut rng = Rng::with_seed(1001);
        let mut out = BufWriter::new(File::create(self.path(name))?);
        for number in 1..=cards {
            writeln!(out, "{:<width$}", card(number, &mut rng))?;
        }
        Ok(out.flush()?)
    }

    /// Writes one line of letters.
    pub(super) fn write_line(&self, name: &str, megabytes: u64) -> anyhow::Result<()> {
        let mut rng = Rng::with_seed(1001);
        let letters: Vec<u8> = (0..1_000_000).map(|_| rng.u8(b'A'..=b'Z')).collect();
        let mut out = File::create(self.path(name))?;
        (0..megabytes).try_for_each(|_| out.write_all(&letters))?;
        Ok(writeln!(out)?)
    }

    /// Overwrites the middle half of an image with noise.
    pub(super) fn spoil(&self, name: &str) -> anyhow::Result<()> {
        use std::io::{Seek, SeekFrom};
        let mut file = File::options().write(true).open(self.path(name))?;
        let length = file.metadata()?.len();
        file.seek(SeekFrom::Start(length / 4))?;
        let (mut rng, mut noise) = (Rng::with_seed(1001), [0; 1000]);
        let mut out = BufWriter::new(file);
        for _ in 0..length / 2000 {
            rng.fill(&mut noise);
            out.write_all(&noise)?;
        }
        Ok(out.flush()?)
    }
}
