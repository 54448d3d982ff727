//! The 32-bit words that frame records and serve as markers.

use crate::Layout;
use crate::tape::frames::{SimhClass, SimhMarker, SimhWord, SimhWordView};
use crate::tape::image::MAX_BLOCK;
use crate::tape::image::object::ObjectKind;

pub(in crate::tape::image) const WORD: u64 = SimhWord::SIZE as u64;

/// A length word or a marker. It is kept as it is stored, so that two are quickly compared.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Word(pub(super) [u8; SimhWord::SIZE]);

impl Word {
    pub(super) fn class(self) -> SimhClass {
        SimhWordView::new(&self.0).class().expect("the enum is open")
    }

    pub(super) fn length(self) -> u64 {
        SimhWordView::new(&self.0).length().into()
    }

    pub(super) fn as_marker(self) -> SimhMarker {
        SimhWordView::new(&self.0).marker().expect("the enum is open")
    }

    /// The kind and the size of the marker, if this word is a marker and not the length of a
    /// record.
    pub(super) fn marker(self) -> Option<(ObjectKind, u64)> {
        match (self.as_marker(), self.class()) {
            (SimhMarker::Mark, _) => Some((ObjectKind::Mark, WORD)),
            (SimhMarker::Gap, _) => Some((ObjectKind::Gap, WORD)),
            (SimhMarker::HalfGap, _) => Some((ObjectKind::Gap, WORD / 2)),
            (SimhMarker::EndOfMedium, _) => Some((ObjectKind::EndOfMedium, WORD)),
            (_, class @ (SimhClass::PrivateMarker | SimhClass::Marker)) => {
                Some((ObjectKind::Private { class: class.value() }, WORD))
            }
            _ => None,
        }
    }

    /// Whether it could frame a block of data.
    pub(super) fn is_block(self) -> bool {
        matches!(self.class(), SimhClass::Good | SimhClass::Bad)
            && (1..=MAX_BLOCK as u64).contains(&self.length())
    }
}
