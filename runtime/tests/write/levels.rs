use metka::tape::write::{Error, NewFile, NewSet, RecordFormat, Written};
use metka::{Date, Level, Standard};

use crate::tape::{day, fixed, set, write};

fn empty(set: &NewSet, files: &[NewFile]) -> Result<Written, Error> {
    write(set, &files.iter().map(|file| (file.clone(), vec![])).collect::<Vec<_>>())
}

fn of(format: RecordFormat) -> NewFile {
    NewFile::new("B").format(format)
}

#[test]
fn the_levels_met_are_a_set() {
    let met = |set: NewSet, files: &[NewFile]| -> Vec<u8> {
        empty(&set, files).unwrap().levels.iter().map(|level| level.number()).collect()
    };
    let a = || fixed("A", 80);
    assert_eq!(met(set(), &[a()]), [1, 2, 3, 4]);
    assert_eq!(met(set(), &[a(), a()]), [2, 3, 4]);
    assert_eq!(met(set(), &[a().second_labels(false)]), [1, 2]);
    assert_eq!(met(set(), &[of(RecordFormat::D)]), [3, 4]);
    assert_eq!(met(set(), &[a(), of(RecordFormat::S)]), [4]);
    assert_eq!(met(set().level(Level::One), &[a()]), [1, 2, 3, 4]);
    assert_eq!(met(set().level(Level::One).level_defaults(true), &[a()]), [1]);
    assert_eq!(met(set().level(Level::Two).level_defaults(true), &[a()]), [1, 2]);
    assert_eq!(met(set().standard(Standard::Bn), &[of(RecordFormat::U)]), [0; 0]);
}

#[test]
fn a_level_refuses_what_it_forbids_and_names_one_that_would_do() {
    let a = || fixed("A", 80);
    let cases = [
        (set().level(Level::One).level_defaults(true), vec![a(), a()], Some(Level::Two)),
        (set().level(Level::Two), vec![a(), of(RecordFormat::D)], Some(Level::Three)),
        (set().level(Level::Three), vec![of(RecordFormat::S)], Some(Level::Four)),
        (set().level(Level::Three), vec![a().second_labels(false)], Some(Level::One)),
        (set().level(Level::Four), vec![a(), a().created(Date::NONE)], Some(Level::Two)),
        (set().level(Level::Four).standard(Standard::Bn), vec![of(RecordFormat::U)], None),
    ];
    let refusals = cases.map(|(set, files, remedy)| {
        let error = empty(&set, &files).unwrap_err();
        assert!(matches!(error, Error::Level { would_do, .. } if would_do == remedy), "{error}");
        if let Some(level) = remedy {
            assert!(empty(&set.level(level), &files).unwrap().levels.contains(&level));
        }
        error.to_string()
    });
    insta::assert_snapshot!(refusals.join("\n"));
}

#[test]
fn no_file_expires_later_than_the_one_before() {
    let until = |date| fixed("A", 80).expires(day(date));
    assert!(
        empty(&set(), &[until("never"), until("2001-01-01"), until("1990-01-01"), until("none")])
            .is_ok()
    );
    let error = empty(&set(), &[until("1990-01-01"), until("2001-01-01")]).unwrap_err();
    assert!(error.to_string().contains("GOST 3.5.7"), "{error}");
}
