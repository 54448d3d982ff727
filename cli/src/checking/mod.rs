//! The commands that judge tapes and tape software.

mod certify;
mod check;
mod explain;
mod kit;

use metka::{Level, Standard};
use metka_conformance::Checker;

use crate::Status;

#[derive(Debug, clap::Subcommand)]
pub(crate) enum Command {
    /// Say which labelling levels a tape set meets, and why it misses the others
    #[command(after_help = "Examples:\n  metka check reel-1.tap reel-2.tap --level 3\n  \
        metka check --explain trailer-block-count")]
    Check(check::Args),
    /// Certify folders of tapes, or someone's reader or writer
    #[command(after_help = "Examples:\n  metka certify archive -o report\n  \
        metka certify --reader 'my-reader --into {dir} {volumes}'\n  \
        metka certify --writer 'my-writer --level {level} {output} {files}'")]
    Certify(certify::Args),
    /// Write a test kit: tapes with known contents and verdicts
    #[command(after_help = "Example:\n  metka kit kit --standard bn --container aws")]
    Kit(kit::Args),
}

impl Command {
    pub(crate) fn run(self) -> anyhow::Result<Status> {
        match self {
            Self::Check(args) => args.run(),
            Self::Certify(args) => args.run(),
            Self::Kit(args) => args.run(),
        }
    }
}

/// The standard and the level to check against.
#[derive(Debug, clap::Args)]
struct Criteria {
    /// The standard: gost (GOST 25752-83) or bn (BN-85/3104-05)
    #[arg(long, value_name = "NAME", default_value = "gost")]
    standard: Standard,
    /// Exit with status 1 unless this level is met: 1, 2, 3 or 4
    #[arg(long, value_name = "N")]
    level: Option<Level>,
}

impl Criteria {
    fn checker(&self) -> Checker {
        self.level.into_iter().fold(Checker::new().standard(self.standard), Checker::level)
    }
}

/// Lists levels in words, such as `levels 3 and 4`.
fn in_words(levels: &[Level]) -> String {
    match levels {
        [] => "no level".into(),
        [only] => format!("level {only}"),
        [others @ .., last] => {
            let others: Vec<_> = others.iter().map(Level::to_string).collect();
            format!("levels {} and {last}", others.join(", "))
        }
    }
}
