//! Properties that hold for any bytes.

use std::fmt::Debug;

use metka::Layout;
use metka::interpret::{Codec, Row};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::{codec, made_up, sample};

/// Runs a check on sound bytes with a few changed, so that both outcomes are common, and on noise.
pub(crate) fn for_variations(sound: &[u8], check: impl Fn(&[u8])) {
    let telling = b" 0129+-AJ{}pHNY\0\x0C\x0D\x1F\x40\xC1\xD1\xF0\xF1\xF9".to_vec();
    let byte = prop_oneof![3 => prop::sample::select(telling), 1 => any::<u8>()];
    let sound = sound.to_vec();
    let noise = prop::collection::vec(any::<u8>(), sound.len());
    let changed = prop::collection::vec((0..sound.len(), byte), 0..4).prop_map(move |changes| {
        let mut bytes = sound.clone();
        for (place, byte) in changes {
            bytes[place] = byte;
        }
        bytes
    });
    let config = Config { cases: 600, failure_persistence: None, ..Config::default() };
    let mut runner =
        TestRunner::new_with_rng(config, TestRng::deterministic_rng(RngAlgorithm::ChaCha));
    let outcome = runner.run(&prop_oneof![9 => changed, 1 => noise], |bytes| {
        check(&bytes);
        Ok(())
    });
    outcome.unwrap();
}

/// What is read is written back, and the interpreter gives the same values and errors.
pub(crate) fn agrees<T>(codec: &Codec, sound: &[u8])
where
    T: Layout + Serialize + DeserializeOwned + PartialEq + Debug,
{
    T::from_bytes(sound).unwrap();
    for_variations(sound, |bytes| {
        let (decoded, mut row) = (codec.decode(bytes).unwrap(), Row::default());
        let json = decoded.to_json();
        assert_eq!(codec.encode(&json).unwrap(), bytes, "{json}");
        codec.read_row(bytes, &mut row);
        assert_eq!(row.values().len(), codec.columns().len());
        assert!(row.errors().iter().eq(decoded.errors()));

        match T::from_bytes(bytes) {
            Ok(value) => {
                assert_eq!(value.to_bytes().unwrap().as_ref(), bytes);
                assert_eq!(decoded.errors().next(), None);
                let own = serde_json::to_value(&value).unwrap();
                let again: T = serde_json::from_value(own.clone()).unwrap();
                assert_eq!(again, value);
                assert_eq!(codec.encode(&own).unwrap(), again.to_bytes().unwrap().as_ref());
                assert!(json.to_string().contains("$raw") || own == json, "{own} is not {json}");
            }
            Err(error) => {
                let first = decoded.errors().next().expect("the interpreter finds no error");
                assert_eq!(first.to_string(), error.to_string());
                assert_eq!(
                    (first.kind(), first.offset()),
                    (Some(error.kind()), Some(error.offset()))
                );
            }
        }
    });
}

macro_rules! agree {
    ($($test:ident: $layout:ident = $sound:expr;)*) => {$(
        #[test]
        fn $test() {
            agrees::<made_up::$layout>(&codec(stringify!($layout)), $sound);
        }
    )*};
}

agree! {
    card: Card = sample::CARD;
    numbers: Numbers = sample::NUMBERS;
    long_numbers: Long = sample::LONG;
    survey: Survey = sample::SURVEY;
    big_endian_word: Status = sample::STATUS;
    little_endian_words: Little = sample::LITTLE;
    open_family: Order = &[0x23];
    closed_family: Record = sample::LINE;
}

/// The range check is a second statement of each field's rule, so try every byte in every column.
#[test]
fn the_fast_path_refuses_exactly_what_some_field_refuses() {
    fn sweep<T: Layout>(sound: &[u8]) {
        for (column, byte) in (0..sound.len()).flat_map(|x| (0..=u8::MAX).map(move |y| (x, y))) {
            let mut bytes = sound.to_vec();
            bytes[column] = byte;
            let slow = T::DESCRIPTION.fields().iter().find_map(|field| field.check(&bytes).err());
            assert_eq!(T::from_bytes(&bytes).err(), slow, "{byte:#X} in column {column}");
        }
    }
    sweep::<made_up::Card>(sample::CARD);
    sweep::<made_up::Survey>(sample::SURVEY);
    sweep::<metka::labels::Hdr1>(crate::labels::HDR1);
}
