use std::collections::BTreeSet;

use metka_spec::Builtin;

#[test]
fn no_two_builtin_specs_define_one_name() {
    let mut names = BTreeSet::new();
    for builtin in Builtin::ALL {
        for item in builtin.spec().items() {
            assert!(names.insert(item.about().name.clone()), "{}", item.about().name);
        }
    }
    assert!(names.contains("Hdr1"));
}

/// The code of the frames uses the labels' types in place of these copies.
#[test]
fn the_frames_repeat_the_control_words_exactly() {
    let (labels, frames) = (Builtin::named("labels").unwrap(), Builtin::FRAMES);
    let table = |builtin: Builtin, name: &str| {
        let text = builtin.source().text().replace('\r', "");
        let (_, table) = text.split_once(&format!(".{name}]\n"))?;
        table.split_once("\n]\n").map(|(table, _)| table.to_owned())
    };
    let mut copies = 0;
    for item in frames.spec().items() {
        let name = &item.about().name;
        if let Some(original) = table(labels, name) {
            assert_eq!(table(frames, name), Some(original), "{name}");
            copies += 1;
        }
    }
    assert_eq!(copies, 6);
}
