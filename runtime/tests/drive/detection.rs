//! Detecting the container, and identifying files that are not images.

use metka::tape::image::{Container, Error, Image};

use crate::images::{Item, block, card, framed, noise, read_all, sample};

fn detected(bytes: &[u8]) -> Result<Container, String> {
    let mut drive = Image::memory("x", bytes).mount().map_err(|error| error.to_string())?;
    read_all(&mut drive);
    Ok(drive.container())
}

fn unlabelled() -> Vec<Item> {
    let mut tape: Vec<_> =
        (0..8).map(|seed| block(noise(seed, 300).repeat(2).split_off(87))).collect();
    tape.extend([Item::Mark, Item::Mark]);
    tape
}

#[test]
fn a_leading_mark_a_junk_tail_or_a_cut_does_not_mislead() {
    for &container in Container::ALL {
        for tape in [sample(), unlabelled(), [&[Item::Mark], &unlabelled()[..]].concat()] {
            let image = framed(container, &tape);
            assert_eq!(detected(&image), Ok(container));
            assert_eq!(detected(&image[..image.len() * 2 / 3]), Ok(container));
            for tail in [noise(9, 5000), vec![0; 5000]] {
                assert_eq!(detected(&[&image[..], &tail].concat()), Ok(container));
            }
        }
    }
}

#[test]
fn one_block_or_a_cut_first_label_is_enough() {
    for container in [Container::Simh, Container::Tpc, Container::Aws, Container::Het] {
        assert_eq!(detected(&framed(container, &[card("ALONE", 50)])), Ok(container));
        assert_eq!(detected(&framed(container, &[card("ALONE", 50), Item::Mark])), Ok(container));
        assert_eq!(detected(&framed(container, &sample())[..30]), Ok(container));
    }
}

#[test]
fn a_destroyed_start_is_damage_and_not_a_foreign_file() {
    for container in [Container::Simh, Container::Aws, Container::Het] {
        for fill in [vec![0; 100], noise(4, 100)] {
            let mut image = framed(container, &unlabelled());
            image[..100].copy_from_slice(&fill);
            assert_eq!(detected(&image), Ok(container));
        }
    }
}

#[test]
fn other_files_are_named_for_what_they_are() {
    let tape = framed(Container::Simh, &sample());
    let tar = [&b"a.tap"[..], &[0; 252], b"ustar\x0000", &[0; 247], &tape].concat();
    let p7b = [&[0x80 | 0x31][..], &[0x31, 0x32, 0x34, 0x07].repeat(20), &[0x8F]].concat();
    let counters: Vec<u8> = (20..4000_u32).flat_map(u32::to_le_bytes).collect();
    let cases = [
        (b"Dear archivist,\n".repeat(9000), "text"),
        (vec![b'a'; 200_000], "text"),
        (vec![0; 10_000], "nothing but zeros"),
        (tar, "a tar archive"),
        ([b"PK\x03\x04", &tape[..]].concat(), "a zip archive"),
        ([b"\x7FELF", &[0; 500][..]].concat(), "an ELF program"),
        (format!("{:80}{:80}", "VOL1", "HDR1").into_bytes(), "a raw copy of a labelled tape"),
        (p7b, "a P7B image"),
        (counters, "other binary data"),
    ];
    let random = (0..60).map(|seed| (noise(seed, 7 << (seed % 15)), "not a SIMH"));
    for (bytes, name) in cases.into_iter().chain(random) {
        let error = Image::memory("x", bytes).mount().unwrap_err();
        assert!(error.is_foreign() && error.to_string().contains(name), "{error} is not {name}");
    }
}

#[test]
fn a_declared_container_is_not_questioned() {
    let mut drive = Image::memory("x", [0; 8]).container(Container::Tpc).mount().unwrap();
    assert_eq!(read_all(&mut drive), vec![Item::Mark; 4]);
}

#[test]
fn a_missing_file_an_empty_one_and_a_folder_are_told_apart() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.tap");
    let error = Image::file(&path).mount().unwrap_err();
    assert_eq!(error.to_string(), format!("{}: no such file", path.display()));
    assert!(!error.is_foreign());
    std::fs::write(&path, b"").unwrap();
    assert!(matches!(Image::file(&path).mount(), Err(Error::Empty { .. })));
    assert!(matches!(Image::file(folder.path()).mount(), Err(Error::Folder { .. })));
}
