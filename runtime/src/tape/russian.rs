//! Evidence that text is Russian.
//!
//! KOI-8 and DKOI have Cyrillic letters where other codes have accented letters, brackets and line
//! drawing, and binary data has those bytes too. So single letters prove nothing. The evidence is
//! words that follow Russian spelling.

use crate::Code;

/// For each letter from а to я, the letters that follow it in Russian words. A space is the end of
/// the word. These are the pairs with a share of over 0.002% in Debian's `fortunes-ru`.
const FOLLOWERS: [&str; 32] = [
    "абвгдежзийклмнопрстуфхцчшщэюя ", // а
    "абвдежиклмнорсухщъыьэюя ",       // б
    "авгдезиклмнопрстуцчшщыья ",      // в
    "авдеиклнорстучю ",               // г
    "абвгдежзиклмнопрстухцчшыьюя ",   // д
    "абвгдежзийклмнопрстуфхцчшщюя ",  // е
    "абдежиклмнорсучь ",              // ж
    "абвгдежзиклмнорсучъыьюя ",       // з
    "абвгдежзийклмнопрстуфхцчшщюя ",  // и
    "вдезклмнорстцчшя ",              // й
    "авдезиклмнорстуцш ",             // к
    "абвгдежзиклмнопстучыьюя ",       // л
    "абвгеиклмнопрсуфцчыьэюя ",       // м
    "абвгдежзикнорстуфцчшщыьюя ",     // н
    "абвгдежзийклмнопрстуфхцчшщэюя ", // о
    "аеиклнопрстуцчшыья ",            // п
    "абвгдежзиклмнопрстуфхцчшщыьюя ", // р
    "абвгдежиклмнопрстуфхцчшъыьэюя ", // с
    "абвдеиклмнопрстухцчщыьюя ",      // т
    "абвгдежзийклмнопрстфхцчшщэюя ",  // у
    "аеилортуф ",                     // ф
    "авеилмнорсту ",                  // х
    "авезикоуы ",                     // ц
    "аеиклнортушь ",                  // ч
    "авеиклноптуфь ",                 // ш
    "аеинуь ",                        // щ
    "ея",                             // ъ
    "бвгдежзийклмнпрстхчшщя ",        // ы
    "бвгдезикмнопстфцчшюя ",          // ь
    "вгдзйклмнпрстф",                 // э
    "бгджзйклмнрстхцчшщю ",           // ю
    "бвгдежзийклмнпрстхцчшщюя ",      // я
];

const FIRST_LETTERS: &str = "абвгдежзиклмнопрстуфхцчшщэюя";
const VOWELS: &str = "аеиоуыэюя";

/// Two random letters often look like a word, so only these two-letter words count.
const SHORT_WORDS: [&str; 16] = [
    "да", "не", "на", "по", "из", "от", "до", "за", "но", "он", "мы", "вы", "то", "же", "ли", "об",
];

/// The Latin letters that were typed for Cyrillic ones of the same shape, and those letters.
const LOOKALIKES: [&str; 2] = ["ABCEHKMOPTXYaceopxy", "АВСЕНКМОРТХУасеорху"];

/// A word of this length may have one unusual pair, as names and technical terms do.
const LONG_WORD: usize = 6;
const LONGEST_WORD: usize = 32;

/// Fewer letters than this are evidence only in a text that has few Latin letters.
const ENOUGH: u64 = 4;
const LATIN_PER_LETTER: u64 = 8;

/// This many letters in words of at least `SURE_WORD` letters cannot be chance. Abbreviations then
/// no longer count against the text.
const SURE_LETTERS: u64 = 8;
const SURE_WORD: u64 = 5;

/// After this many Cyrillic letters the result is final, and the rest of the text is ignored.
const SAMPLE: u64 = 20_000;

pub(crate) fn is_cyrillic(c: char) -> bool {
    matches!(c, 'А'..='я')
}

/// Collects evidence, character by character, that a text decoded in a Russian code is Russian.
#[derive(Debug, Clone, Default)]
pub(crate) struct Evidence {
    word: Vec<char>,
    /// The letters of `word` that only a Russian code explains.
    distinctive: u64,
    /// Cyrillic letters in Russian words, in words with Latin letters, and elsewhere.
    in_words: u64,
    among_latin: u64,
    elsewhere: u64,
    /// Those of `in_words` that are in long words.
    in_long_words: u64,
    /// The letters of `elsewhere` that are in abbreviations, or in a line of one repeated letter.
    in_abbreviations: u64,
    /// The unusual pairs in the Russian words.
    unusual_pairs: u64,
    latin: u64,
}

impl Evidence {
    /// The evidence in separate pieces of text in `code`.
    pub(crate) fn of<'a>(code: Code, pieces: impl IntoIterator<Item = &'a [u8]>) -> Self {
        let mut evidence = Self::default();
        for piece in pieces {
            for &byte in piece {
                evidence.add_byte(code, byte);
            }
            evidence.end_word();
        }
        evidence
    }

    /// The evidence in text that has been decoded.
    pub(crate) fn of_text(text: &str) -> Self {
        let mut evidence = Self::default();
        text.chars().for_each(|c| evidence.add(c));
        evidence.end_word();
        evidence
    }

    pub(crate) fn add_byte(&mut self, code: Code, byte: u8) {
        let is_ascii = |code: Code| code.decode(byte).is_some_and(|c| c.is_ascii());
        // EBCDIC's brackets and its circumflex are letters in DKOI.
        let is_ambiguous =
            code == Code::Dkoi && (is_ascii(Code::Ebcdic037) || is_ascii(Code::Ebcdic1047));
        self.push(code.decode(byte).unwrap_or(' '), is_ambiguous);
    }

    pub(crate) fn add(&mut self, c: char) {
        self.push(c, false);
    }

    fn push(&mut self, c: char, is_ambiguous: bool) {
        if !is_cyrillic(c) && !c.is_ascii_alphabetic() {
            return self.end_word();
        }
        self.latin += u64::from(c.is_ascii());
        self.distinctive += u64::from(!c.is_ascii() && !is_ambiguous);
        if self.word.len() <= LONGEST_WORD {
            self.word.push(c);
        }
    }

    /// Adds a run of printable ASCII. `letters` counts its letters, and is called only if the count
    /// still matters.
    #[inline]
    pub(crate) fn add_latin(&mut self, letters: impl FnOnce() -> usize) {
        self.end_word();
        if self.latin <= ENOUGH * LATIN_PER_LETTER {
            self.latin += letters() as u64;
        }
    }

    #[inline]
    pub(crate) fn end_word(&mut self) {
        if self.distinctive > 0 {
            self.weigh_word();
        }
        self.word.clear();
    }

    fn weigh_word(&mut self) {
        let distinctive = std::mem::take(&mut self.distinctive);
        if self.in_words + self.among_latin + self.elsewhere >= SAMPLE {
            return;
        }
        let letters = self.word.iter().filter(|c| !c.is_ascii()).count() as u64;
        let has_latin = letters < self.word.len() as u64;
        if let Some(unusual) = unusual_pairs(&self.word).filter(|_| !has_latin || distinctive > 1) {
            self.in_words += letters;
            self.in_long_words += if letters >= SURE_WORD { letters } else { 0 };
            self.unusual_pairs += unusual as u64;
        } else if has_latin {
            self.among_latin += distinctive;
        } else {
            let is_ruler = self.word.iter().all(|&c| c == self.word[0]);
            self.elsewhere += distinctive;
            self.in_abbreviations += if letters < SURE_WORD || is_ruler { distinctive } else { 0 };
        }
    }

    /// Whether the text has letters that only a Russian code explains.
    pub(crate) fn has_cyrillic(&self) -> bool {
        self.in_words + self.among_latin + self.elsewhere > 0
    }

    /// Whether Russian words hold over a third of the Cyrillic letters, and are too many for chance.
    pub(crate) fn is_russian(&self) -> bool {
        let excused = if self.in_long_words >= SURE_LETTERS { self.in_abbreviations } else { 0 };
        self.in_words * 2 > self.among_latin + self.elsewhere - excused
            && (self.in_words >= ENOUGH || self.latin <= self.in_words * LATIN_PER_LETTER)
    }

    /// Like [`Self::is_russian`], but needs more than one short word, which a few stray bytes could
    /// spell.
    pub(crate) fn is_clearly_russian(&self) -> bool {
        self.is_russian() && self.in_words >= ENOUGH
    }

    /// Whether the text is Russian, and more clearly so than `other`, which is the same bytes in
    /// another code. Two Russian codes may both give text that resembles words.
    pub(crate) fn is_better_than(&self, other: &Self) -> bool {
        let score = |it: &Self| it.in_words - it.unusual_pairs;
        self.is_russian() && (!other.is_russian() || score(self) > score(other))
    }

    /// Whether the letters may be Russian abbreviations, rather than accents within Latin words.
    pub(crate) fn allows_russian(&self) -> bool {
        self.among_latin <= self.in_words + self.elsewhere
    }
}

/// Whether a name contains a Russian word or abbreviation. An abbreviation is part of a name in
/// capitals, such as `TAB.ЗП84`, or is the whole name, such as `ИТМиВТ`. This is enough evidence to
/// decode the name, but not other text.
pub(crate) fn may_be_russian(name: &str) -> bool {
    let is_abbreviation =
        |word: &str| word.chars().all(is_cyrillic) && word.chars().any(|c| !word.starts_with(c));
    let is_in_capitals = name.chars().all(|c| c.is_uppercase() || matches!(c, ' '..='`'));
    (is_in_capitals && name.split(|c: char| !c.is_alphabetic()).any(is_abbreviation))
        || is_abbreviation(&name.replace(|c: char| c.is_ascii() && !c.is_alphabetic(), ""))
        || Evidence::of_text(name).is_russian()
}

/// Counts the unusual pairs of letters in a word. Returns `None` if it cannot be a Russian word.
fn unusual_pairs(word: &[char]) -> Option<usize> {
    // A word is all capitals, or has no capitals after its first letter.
    let has_usual_case =
        word.iter().all(|c| c.is_uppercase()) || word[1..].iter().all(|c| c.is_lowercase());
    let small = word.iter().map(|&c| cyrillic_twin(c)?.to_lowercase().next());
    let small = small.collect::<Option<Vec<char>>>().filter(|_| has_usual_case)?;
    match small.len() {
        2 => SHORT_WORDS.iter().any(|known| known.chars().eq(small.iter().copied())).then_some(0),
        length @ 3..=LONGEST_WORD => {
            let next = small[1..].iter().chain(&[' ']);
            let unusual = small.iter().zip(next).filter(|&(&letter, &next)| {
                !FOLLOWERS[letter as usize - 'а' as usize].contains(next)
            });
            let is_word = FIRST_LETTERS.contains(small[0])
                && small.iter().any(|&c| VOWELS.contains(c))
                && !small.array_windows().any(|[a, b, c]| a == b && b == c)
                // Reject a line of a drawn table, which has only two different characters.
                && (length < 5 || small.iter().any(|c| !small[..2].contains(c)));
            Some(unusual.count())
                .filter(|&count| is_word && count <= usize::from(length >= LONG_WORD))
        }
        _ => None,
    }
}

fn cyrillic_twin(c: char) -> Option<char> {
    let [latin, cyrillic] = LOOKALIKES;
    if is_cyrillic(c) { Some(c) } else { cyrillic.chars().nth(latin.find(c)?) }
}
