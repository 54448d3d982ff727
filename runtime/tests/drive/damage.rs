//! What survives a cut, a wrong length, a wiped stretch or a corrupt stream.

use metka::tape::drive::{Fault, ObjectKind};
use metka::tape::image::{Container, Image};

use crate::images::{
    Item, block, card, chunk, framed, is_damage, item, lost, mount, noise, pieces, read_all,
    read_as, record, sample, zlib,
};

const LINKED: [Container; 4] = [Container::Simh, Container::E11, Container::Aws, Container::Het];

fn sound(items: &[Item]) -> Vec<Item> {
    items.iter().filter(|item| !is_damage(item)).cloned().collect()
}

#[test]
fn a_cut_keeps_every_byte_before_it_and_invents_nothing() {
    for &container in Container::ALL {
        let (tape, pieces) = (sample(), pieces(container, &sample()));
        for (index, piece) in pieces.iter().enumerate() {
            for kept in 1..piece.len() {
                let read =
                    read_as(container, &[&pieces[..index].concat(), &piece[..kept]].concat());
                let place = format!("{container}, object {index}, {kept} bytes");
                assert_eq!(read[..index], tape[..index], "{place}");
                let header = match container {
                    Container::Tpc => 2,
                    Container::Simh | Container::E11 => 4,
                    _ => 6,
                };
                match (&read[index..], &tape[index]) {
                    ([Item::Damaged(Fault::Cut, part)], Item::Block(data)) => {
                        assert!(data.starts_with(part), "{place}");
                        let all = part.len() == data.len().min(kept - header);
                        assert!(all || container == Container::Het, "{place}");
                    }
                    // Only TPC's pad byte is gone.
                    ([whole], expected) if whole == expected => assert_eq!(kept + 1, piece.len()),
                    (rest, _) => {
                        assert_eq!(rest, [lost(Fault::Cut)], "{place}");
                        assert!(kept <= header || container == Container::Het, "{place}");
                    }
                }
            }
        }
    }
}

#[test]
fn a_block_with_one_wrong_length_word_is_kept_whole() {
    let tape = sample();
    let words: [u32; 7] = [0, 2, 168, 0x1000, 0x00FF_FFF0, 0x7EAD_BEEF, u32::MAX];
    for container in [Container::Simh, Container::E11] {
        for (index, original) in tape.iter().enumerate() {
            let Item::Block(data) = original else { continue };
            for (word, trailer) in words.iter().flat_map(|word| [(word, false), (word, true)]) {
                let mut pieces = pieces(container, &tape);
                let at = if trailer { pieces[index].len() - 4 } else { 0 };
                pieces[index][at..at + 4].copy_from_slice(&word.to_le_bytes());
                let mut expected = tape.clone();
                expected[index] = Item::Damaged(Fault::Framing, data.clone());
                let read = read_all(&mut mount(&pieces.concat()));
                assert_eq!(read, expected, "{container}, {index}, {word:X}, trailer: {trailer}");
            }
        }
    }
}

#[test]
fn a_chunk_with_a_wrong_header_is_kept_whole() {
    let tape = sample();
    let headers: [&[u8]; 5] = [&[3, 0], &[0xFF, 0xFF], &[0, 1], &[0; 6], &[0xEE; 6]];
    for container in [Container::Aws, Container::Het] {
        for (index, original) in tape.iter().enumerate() {
            let Item::Block(data) = original else { continue };
            for header in headers {
                let mut pieces = pieces(container, &tape);
                pieces[index][..header.len()].copy_from_slice(header);
                let mut expected = tape.clone();
                expected[index] = Item::Damaged(Fault::Framing, data.clone());
                let read = read_all(&mut mount(&pieces.concat()));
                assert_eq!(read, expected, "{container}, object {index}, {header:?}");
            }
        }
    }
}

#[test]
fn a_wiped_stretch_costs_only_the_objects_that_it_touches() {
    let tape = sample();
    for container in LINKED {
        let pieces = pieces(container, &tape);
        let (image, mut starts) = (pieces.concat(), vec![0]);
        for piece in &pieces {
            starts.push(starts[starts.len() - 1] + piece.len());
        }
        for from in (1..starts[13] - 130).step_by(3) {
            for fill in [vec![0; 130], noise(from as u64, 130)] {
                let mut image = image.clone();
                image[from..from + 130].copy_from_slice(&fill);
                // Blocks that are wiped exactly read as a sound run of marks. Only the labels can
                // reveal the loss.
                let edge = |at: usize| starts.iter().any(|start| start.abs_diff(at) < 4);
                if fill[..4] == [0; 4] && edge(from) && edge(from + 130) {
                    continue;
                }
                let read = read_as(container, &image);
                let place = format!("{container}, from {from}, filled with {:?}", &fill[..2]);
                assert!(read.iter().any(is_damage), "{place}: {read:?}");

                // Up to the last block before the stretch, and from the first one after it.
                let is_block = |index: &usize| tape[*index] != Item::Mark;
                let before = (0..tape.len()).filter(is_block).rfind(|&i| starts[i + 1] + 6 <= from);
                let after = (0..tape.len()).filter(is_block).find(|&i| starts[i] >= from + 130);
                assert!(read.starts_with(&tape[..before.map_or(0, |last| last + 1)]), "{place}");
                assert!(read.ends_with(&tape[after.unwrap()..]), "{place}: {read:?}");
                let marks = |items: &[Item]| items.iter().filter(|i| **i == Item::Mark).count();
                assert!(marks(&read) <= marks(&tape) + 1, "{place}: {read:?}");
            }
        }
    }
}

#[test]
fn a_mark_just_after_damage_is_kept() {
    let tape = [card("A", 80), card("B", 80), Item::Mark, card("C", 80), Item::Mark];
    for container in LINKED {
        let mut pieces = pieces(container, &tape);
        pieces[1] = vec![0xEE; 51];
        let read = read_as(container, &pieces.concat());
        assert!(read.ends_with(&tape[2..]) && is_damage(&read[read.len() - 4]), "{read:?}");
    }
}

#[test]
fn bytes_dropped_from_a_block_or_slipped_in_cost_that_block_alone() {
    let tape = sample();
    for container in LINKED {
        for slipped in [&b""[..], b"SEVENTEEN BYTES.."] {
            let mut pieces = pieces(container, &tape);
            pieces[11].splice(10..15, slipped.iter().copied());
            let read = read_as(container, &pieces.concat());
            assert!(is_damage(&read[11]), "{container}: {read:?}");
            assert_eq!(sound(&read), [&tape[..11], &tape[12..]].concat(), "{container}");
        }
    }
}

#[test]
fn closing_marks_before_a_junk_tail_are_marks() {
    for container in LINKED {
        for junk in [noise(1, 3000), vec![0x1A; 77], b"written by xyz".to_vec()] {
            let read = read_all(&mut mount(&[framed(container, &sample()), junk].concat()));
            assert_eq!(sound(&read), sample(), "{container}");
            assert!(read.starts_with(&sample()), "{container}");
        }
    }
}

#[test]
fn a_tape_closed_over_an_older_one_ends_at_its_marks() {
    let mut image = [record(0, b"THE NEW TAPE"), record(0, &[b'O'; 80]), record(0, &[b'P'; 80])];
    image[1][..8].fill(0);
    let read = read_as(Container::Simh, &image.concat());
    assert_eq!(read[..3], [block("THE NEW TAPE"), Item::Mark, Item::Mark]);
    assert_eq!(read.last(), Some(&block([b'P'; 80])));
}

#[test]
fn a_failed_decompression_keeps_what_came_out() {
    let text: Vec<u8> = noise(3, 4000).iter().map(|byte| b'A' + byte % 16).collect();
    let mut wrong_sum = zlib(&text);
    *wrong_sum.last_mut().unwrap() ^= 1;
    let half = &zlib(&text)[..1000];
    let image = [
        chunk(0, 0xA1, &wrong_sum),
        chunk(wrong_sum.len(), 0xA1, half),
        chunk(1000, 0xA2, b"NOT BZIP2"),
        chunk(9, 0xA0, b"SOUND"),
    ];
    let read = read_all(&mut mount(&image.concat()));
    assert_eq!(read[0], Item::Damaged(Fault::Decompression, text.clone()));
    let Item::Damaged(Fault::Decompression, part) = &read[1] else { panic!("{:?}", read[1]) };
    assert!(part.len() > 1000 && text.starts_with(part));
    assert_eq!(read[2..], [lost(Fault::Decompression), block("SOUND")]);
}

#[test]
fn a_corrupt_block_amid_those_read_ahead_is_reported_in_its_place() {
    let tape: Vec<_> = (0..400).map(|n| card(&n.to_string(), 2000)).collect();
    let mut pieces = pieces(Container::Het, &tape);
    pieces[250][6] = 0xFF;
    let mut expected = tape;
    expected[250] = lost(Fault::Decompression);
    assert!(read_all(&mut mount(&pieces.concat())) == expected);
}

#[test]
fn any_corruption_reads_the_same_backward() {
    for &container in Container::ALL {
        for seed in 0..150 {
            let mut image = framed(container, &sample());
            for change in noise(seed, 30).chunks(3) {
                let at = (usize::from(change[0]) << 8 | usize::from(change[1])) % image.len();
                image[at] = if seed % 2 == 0 { change[2] } else { 0 };
            }
            let mut drive = Image::memory("tape", image).container(container).mount().unwrap();
            for forward in read_all(&mut drive).into_iter().rev() {
                let kind = drive.read_backward().unwrap().kind;
                assert_eq!(item(&drive, kind), forward, "{container}, seed {seed}");
            }
            assert_eq!(drive.read_backward().unwrap().kind, ObjectKind::End);
        }
    }
}

#[test]
fn an_image_within_a_block_is_not_taken_for_the_tape() {
    for container in [Container::Simh, Container::Aws] {
        let inner = framed(container, &[card("A", 80), card("B", 80), card("C", 80), Item::Mark]);
        for data in [&inner[..], &inner[..220], &inner[30..]] {
            let tape = [card("FIRST", 80), block(data), card("NEXT", 80), Item::Mark];
            for length in [&[0x55; 4][..], &[4, 0], &[0x10, 0x02]] {
                let mut pieces = pieces(container, &tape);
                pieces[1][..length.len()].copy_from_slice(length);
                let mut expected = tape.to_vec();
                expected[1] = Item::Damaged(Fault::Framing, data.to_vec());
                assert_eq!(
                    read_as(container, &pieces.concat()),
                    expected,
                    "{container}, {length:?}"
                );
            }
        }
    }
}
