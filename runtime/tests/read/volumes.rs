//! Sets of several volumes.

use metka::tape::image::Image;
use metka::tape::read::{self, Options, ProblemKind};

use crate::tape::*;

const S: &str = "S0000600000";

/// GOST's figure 1, case 4, with one record that crosses all three volumes.
fn reels(name: &str) -> [Image; 3] {
    let sections = [
        vec![file("A", 1, S, &["00006a"]), section((name, 1, 2), S, &["10006x"], "EOV")],
        vec![section((name, 2, 2), S, &["20006y"], "EOV")],
        vec![section((name, 3, 2), S, &["30006z"], "EOF"), file("C", 3, S, &["00006c"])],
    ];
    [0, 1, 2].map(|at| {
        Image::memory(format!("{name}{at}"), simh(&volume(&format!("REEL0{at}"), &sections[at])))
    })
}

fn read_reels(order: &[usize]) -> ReadSet {
    let reels = reels("B");
    read_with(&Options::new(), order.iter().map(|&at| reels[at].clone()))
}

#[test]
fn volumes_come_in_any_order() {
    for order in [[0, 1, 2], [0, 2, 1], [1, 0, 2], [1, 2, 0], [2, 0, 1], [2, 1, 0]] {
        let found = read_reels(&order);
        assert_eq!(found.names(), ["A", "B", "C"]);
        assert_eq!(found.text(1), ["xyz"]);
        assert_eq!(found.file(1).sections.iter().map(|s| s.volume).collect::<Vec<_>>(), [0, 1, 2]);
        assert_eq!(found.problems(), []);
    }
}

#[test]
fn a_missing_volume_costs_only_its_own_file() {
    for (order, records, complete) in [
        (&[2, 0][..], &["x", "z"][..], &[true, false, true][..]),
        (&[1, 0], &["xy"], &[true, false]),
        (&[2, 1], &["yz"], &[false, true]),
    ] {
        let found = read_reels(order);
        assert_eq!(found.complete(), complete);
        assert_eq!(found.text(complete.iter().position(|whole| !whole).unwrap()), records);
        let damage = found.listing.problems.iter().filter(|problem| problem.is_damage());
        assert_eq!(damage.map(|p| p.kind).collect::<Vec<_>>(), [ProblemKind::MissingVolume]);
    }
}

#[test]
fn a_reel_given_twice_is_not_its_own_sequel() {
    let found = read_reels(&[0, 0]);
    assert_eq!(found.names(), ["A", "B", "A", "B"]);
    assert_eq!(found.complete(), [true, false, true, false]);
}

#[test]
fn empty_sections_at_either_end_of_a_volume() {
    // GOST's figures 2 and 3.
    let first = volume("REEL01", &[section(("A", 1, 1), S, &["00006a"], "EOV")]);
    let second = volume(
        "REEL02",
        &[section(("A", 2, 1), S, EMPTY, "EOF"), section(("B", 1, 2), S, EMPTY, "EOV")],
    );
    let third = volume("REEL03", &[section(("B", 2, 2), S, &["00006b"], "EOF")]);
    let found = read_with(&Options::new(), [&third, &first, &second].map(|items| image(items)));
    assert_eq!((found.text(0), found.text(1)), (vec!["a".into()], vec!["b".into()]));
    assert_eq!(found.problems(), []);
}

#[test]
fn a_cut_volume_is_still_followed_by_the_next() {
    let [first, second, third] = reels("B");
    let first = first.bytes().unwrap().to_vec();
    let cut = Image::memory("cut", &first[..first.len() - 190]);
    let found = read_with(&Options::new(), [third, second, cut]);
    assert_eq!(found.names(), ["A", "B", "C"]);
    assert_eq!(found.complete(), [true, false, true]);
    assert_eq!(found.records[1].concat(), b"xyz");
}

#[test]
fn sets_with_one_identifier_are_told_apart() {
    let ([b0, b1, b2], [q0, q1, q2]) = (reels("B"), reels("Q"));
    let sets = read::sets([q2, b1, b0, Image::memory("junk", "text"), q1, q0, b2]);
    let names: Vec<Vec<_>> = sets
        .iter()
        .map(|set| set.iter().map(|image| image.name().to_str().unwrap()).collect())
        .collect();
    assert_eq!(names, [&["B0", "B1", "B2"][..], &["junk"], &["Q0", "Q1", "Q2"]]);
}

#[test]
fn an_orphan_in_another_folder_takes_no_volume_from_its_set() {
    let moved = |name: &str, image: &Image| Image::memory(name, image.bytes().unwrap());
    let [first, second, third] = reels("B");
    let images =
        [moved("x/3", &third), moved("y/1", &first), moved("y/2", &second), moved("y/3", &third)];
    let sets = read::sets(images);
    let names =
        |set: &Vec<Image>| set.iter().map(|image| image.name().display().to_string()).collect();
    assert_eq!(
        sets.iter().map(names).collect::<Vec<Vec<_>>>(),
        [&["x/3"][..], &["y/1", "y/2", "y/3"]]
    );
}

#[test]
fn a_volume_of_another_recording_makes_no_file_complete() {
    let first = volume("REEL01", &[section(("A", 1, 1), S, &["00006a"], "EOV")]);
    for (column, text) in [(22, "SET002"), (36, "0002"), (40, "01"), (42, " 84060")] {
        let mut second = volume("REEL02", &[section(("A", 2, 1), S, &["00006b"], "EOF")]);
        patch(&mut second[1], column, text);
        let found = read_with(&Options::new(), [image(&first), image(&second)]);
        assert_eq!(found.text(0), ["a", "b"]);
        assert_eq!(
            (found.complete(), found.problems()),
            (vec![false], vec![ProblemKind::ForeignSection])
        );
    }
}

#[test]
fn volumes_that_end_with_a_file_are_ordered_by_its_number() {
    let [first, second] = [1, 2].map(|number| {
        image(&volume(
            &format!("REEL0{number}"),
            &[file(&format!("F{number}"), number, S, &["00006a"])],
        ))
    });
    assert_eq!(read_with(&Options::new(), [second, first]).names(), ["F1", "F2"]);
}

#[test]
fn a_misprinted_file_number_does_not_part_the_volumes() {
    for (number, reel) in [("000@", 1), ("000@", 2), ("0001", 1), ("0001", 2), ("0007", 1)] {
        let mut reels = [(1, "10006x", "EOV"), (2, "20006y", "EOV"), (3, "30006z", "EOF")].map(
            |(at, data, end)| {
                volume(&format!("REEL0{at}"), &[section(("B", at, 2), S, &[data], end)])
            },
        );
        patch(&mut reels[reel][1], 32, number);
        let found = read_with(&Options::new(), reels.iter().rev().map(|items| image(items)));
        assert_eq!(
            (found.names(), found.text(0)),
            (vec!["B"], vec!["xyz".into()]),
            "{number}, {reel}"
        );
    }
}
