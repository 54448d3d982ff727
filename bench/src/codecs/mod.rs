//! Generated codecs beside hand-written code and other crates'.
#![expect(clippy::inline_always, reason = "no contender should pay for the harness's call")]

mod label;
mod word;

use std::fmt::Debug;
use std::hint::black_box;
use std::time::Instant;

use anyhow::ensure;

use crate::report;

/// Few enough to stay in the cache, and too many for the branch predictor to learn.
const INPUTS: usize = 2048;
/// Contenders take turns, and each is judged by its fastest round, which nothing disturbed.
const ROUNDS: usize = 400;

pub(crate) fn run() -> anyhow::Result<()> {
    race("HDR1", &label::entries())?;
    race("The tape unit's ТУС word", &word::entries())
}

/// One way to decode `N` bytes with every check.
trait Decoder<const N: usize>: 'static {
    const NAME: &'static str;
    type Value;

    fn decode(bytes: &[u8]) -> Result<Self::Value, impl Debug>;

    /// The fields, in a form that all contenders share.
    fn fields(value: &Self::Value) -> impl Debug;
}

trait Encoder<const N: usize>: Decoder<N> {
    fn encode(value: &Self::Value) -> Result<[u8; N], impl Debug>;
}

struct Entry {
    name: &'static str,
    /// What it makes of the inputs and of corrupted ones, and whether it writes them back.
    readings: Vec<Option<String>>,
    writes_back: bool,
    decode: Box<dyn Fn()>,
    encode: Option<Box<dyn Fn()>>,
}

impl Entry {
    fn decoder<D: Decoder<N>, const N: usize>(inputs: &[[u8; N]]) -> Self {
        let corrupted = (0..N).flat_map(|place| {
            (0..=u8::MAX).map(move |byte| {
                let mut input = inputs[place];
                input[place] = byte;
                input
            })
        });
        let read = |bytes: [u8; N]| Some(format!("{:?}", D::fields(&D::decode(&bytes).ok()?)));
        let readings = inputs.iter().copied().chain(corrupted).map(read).collect();
        let inputs = inputs.to_vec();
        let decode = Box::new(move || {
            for input in &inputs {
                let Ok(value) = D::decode(black_box(input)) else { panic!("a sound input fails") };
                black_box(&value);
            }
        });
        Self { name: D::NAME, readings, writes_back: true, decode, encode: None }
    }

    fn codec<E: Encoder<N>, const N: usize>(inputs: &[[u8; N]]) -> Self {
        let values: Vec<_> = inputs.iter().filter_map(|input| E::decode(input).ok()).collect();
        let written = values.iter().filter_map(|value| E::encode(value).ok());
        let writes_back = written.eq(inputs.iter().copied());
        let encode = Box::new(move || {
            for value in &values {
                let Ok(bytes) = E::encode(black_box(value)) else { panic!("a sound value fails") };
                black_box(&bytes);
            }
        });
        Self { writes_back, encode: Some(encode), ..Self::decoder::<E, N>(inputs) }
    }
}

/// The first entry is the hand-written one.
fn race(title: &str, entries: &[Entry]) -> anyhow::Result<()> {
    let by_hand = &entries[0];
    for Entry { name, readings, writes_back, .. } in entries {
        let differs = readings.iter().zip(&by_hand.readings).find(|(one, other)| one != other);
        ensure!(differs.is_none(), "{title}: {name} reads otherwise: {differs:?}");
        ensure!(writes_back, "{title}: {name} writes other bytes than it read");
    }

    let mut fastest = vec![[f64::INFINITY; 2]; entries.len()];
    for _ in 0..ROUNDS {
        for (entry, fastest) in entries.iter().zip(&mut fastest) {
            for (work, fastest) in [Some(&entry.decode), entry.encode.as_ref()].iter().zip(fastest)
            {
                let Some(work) = work else { continue };
                // The first pass fills the cache.
                work();
                let start = Instant::now();
                work();
                *fastest = fastest.min(start.elapsed().as_secs_f64());
            }
        }
    }

    report::heading(&format!("{title}: time against hand-written code"), &["", "Decode", "Encode"]);
    for (entry, seconds) in entries.iter().zip(&fastest).skip(1) {
        let [decode, encode] = [0, 1].map(|work| report::times(seconds[work] / fastest[0][work]));
        report::row(&[entry.name, &decode, if entry.encode.is_some() { &encode } else { "" }]);
    }
    Ok(())
}
