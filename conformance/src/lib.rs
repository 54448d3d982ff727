//! Judges tapes and tape software against labelling levels 1–4 of GOST 25752-83 and BN-85/3104-05.
//!
//! [`check`] gives a volume set a verdict for each level, with a [`Finding`] for each [`Rule`] that
//! it breaks. A test of your own writer needs no more than this:
//!
//! ```
//! use metka::{Level, Standard};
//! use metka_conformance::Checker;
//! # use metka::tape::image::Container;
//! # let kit = metka_conformance::kit::Kit::new(Standard::Bn, Container::Simh)?;
//! # let my_writer = || kit.samples.last().unwrap().volumes.clone();
//!
//! let images = my_writer();
//! let report = Checker::new().standard(Standard::Bn).level(Level::Four).check(images)?;
//! assert!(report.conforms(), "{report}");
//! # Ok::<(), metka_conformance::Error>(())
//! ```
//!
//! [`archive`] does the same for folders of images. [`kit`] has tapes with known verdicts, and
//! [`software`] tries someone's reader or writer on them.

pub mod archive;
mod check;
mod error;
mod judge;
pub mod kit;
mod page;
mod report;
mod rule;
pub mod software;

pub use check::{Checker, check};
pub use error::Error;
use metka::Standard;
pub use report::{Finding, Reason, Report, Verdict};
#[doc(hidden)]
pub use rule::rules_page;
pub use rule::{Rule, Severity};

/// The standards that have rules here.
pub const STANDARDS: &[Standard] = &[Standard::Gost, Standard::Bn];

fn with_levels(standard: Standard) -> Result<Standard, Error> {
    if STANDARDS.contains(&standard) { Ok(standard) } else { Err(Error::Standard(standard)) }
}
