//! The code, dialect and length of a volume's labels.

use crate::Code;
use crate::tape::Dialect;
use crate::tape::read::label::LENGTH;
use crate::tape::read::span::ObjectSpan;
use crate::tape::read::{Header, Label};
use crate::tape::russian::Evidence;
use crate::tape::text::{Coding, is_ebcdic, to_label_code};

/// How a volume's labels are written.
#[derive(Debug, Clone)]
pub(super) struct LabelFormat {
    pub(super) code: Code,
    pub(super) coding: Coding,
    pub(super) dialect: Dialect,
    /// The bytes before each label: one if there is a block sequence indicator.
    pub(super) indicator: usize,
    /// The length of the first label, which the others are likely to share.
    pub(super) length: usize,
    pub(super) to_label_code: [u8; 256],
    /// Whether EBCDIC 037 is only assumed, because no label has shown another code so far.
    pub(super) is_guess: bool,
}

impl LabelFormat {
    /// A format to try on the first blocks of a volume.
    pub(super) fn candidate(code: Code, indicator: usize) -> Self {
        Self {
            code,
            coding: Coding::guessed(code),
            dialect: Dialect::Iso,
            indicator,
            length: LENGTH,
            to_label_code: translation_table(code),
            is_guess: false,
        }
    }

    pub(super) fn is_label_sized(&self, length: usize) -> bool {
        length == LENGTH || length == self.length
    }

    pub(super) fn label(&self, block: &[u8], span: ObjectSpan) -> Option<Label> {
        let block = block.get(self.indicator..)?;
        let label = Label::recognise(block, span, &self.to_label_code, self.coding, self.dialect)?;
        // The first labels may be all English on a tape that has Russian names later.
        let code = match self.is_guess.then(|| detect_code(self.code, std::slice::from_ref(&label)))
        {
            Some(code) if code != self.code => code,
            Some(_) if label.has_dkoi_name() => Code::Dkoi,
            Some(_) => return Some(label),
            None => match self.own_page(&label) {
                Some(code) => code,
                None => return Some(label),
            },
        };
        Label::recognise(block, span, &translation_table(code), Coding::Exact(code), self.dialect)
    }

    fn own_page(&self, label: &Label) -> Option<Code> {
        let may_differ = is_ebcdic(self.code) && (label.opens_header() || label.opens_trailer());
        may_differ.then(|| Header::of(label).own_page(self.code))?
    }
}

pub(super) fn translation_table(code: Code) -> [u8; 256] {
    let mut translation_table = [0; 256];
    for (byte, slot) in (0..=u8::MAX).zip(&mut translation_table) {
        *slot = to_label_code(code, byte);
    }
    translation_table
}

/// Detects the exact code of labels that parse in `family`, which is ASCII or EBCDIC 037.
pub(super) fn detect_code(family: Code, labels: &[Label]) -> Code {
    let evidence = |code| Evidence::of(code, labels.iter().flat_map(Label::names));
    let mut first = labels.iter().filter(|label| label.opens_header() || label.opens_trailer());
    let declared = first.find_map(|label| Header::of(label).text_code(family));
    match declared.filter(|&code| is_ebcdic(family) && is_ebcdic(code) && code != family) {
        Some(declared) => declared,
        // DKOI needs stronger evidence than KOI-8: a wrong guess of DKOI changes the punctuation of
        // every file, while KOI-8 leaves ASCII unchanged.
        None if is_ebcdic(family) && evidence(Code::Dkoi).is_clearly_russian() => Code::Dkoi,
        None if !is_ebcdic(family) && evidence(Code::Koi8).is_russian() => Code::Koi8,
        None => family,
    }
}
