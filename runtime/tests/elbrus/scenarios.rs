//! Scenarios: their mistakes, their images, and saving to tape.

use std::fs;

use metka::elbrus::Error;
use metka::elbrus::disk::{Image, NewPartition, Pack};
use metka::elbrus::scenario::{Answer, Scenario, Step};
use metka::tape::read::{Listing, Reader};

use crate::packs::*;

fn text(pack: &str, steps: &str) -> String {
    format!(
        r#"format = 1
machine.tapes = [{{ address = 0x580 }}]
machine.disks = [{{ model = 1, unit = 0, controllers = {{ c0 = 1 }} }}]
tapes = [{{ name = "T" }}]
packs = [{{ name = "P", {pack} }}]
steps = [
{{ do = "mount", medium = "P", device = "disk 1" }}, {{ do = "mount", medium = "T", device = "tape 1" }},
{{ do = "assign", process = 1, unit = "tape 9" }},
{{ do = "attach", process = 1, unit = "partition 0", partition = "A" }},
{steps}
]"#
    )
}

const PACK: &str =
    r#"model = 1, partitions = [{ name = "A", blocks = 3 }, { name = "B", blocks = 2 }]"#;
const SAVE: &str =
    r#"{ do = "save", process = 1, unit = "partition 0", to = "tape 9", volume = "V1" },"#;
const RESTORE: &str = r#"{ do = "restore", process = 1, unit = "partition 1", from = "tape 9" },"#;
const ATTACH_B: &str = r#"{ do = "attach", process = 1, unit = "partition 1", partition = "B" },"#;

/// The steps after the four that every scenario here starts with.
fn play(scenario: &mut Scenario) -> Result<Vec<Step>, Error> {
    let steps: Result<Vec<_>, _> =
        std::iter::from_fn(|| scenario.next_step().transpose()).collect();
    Ok(steps?.split_off(4))
}

fn answers(scenario: &mut Scenario) -> Vec<Answer> {
    play(scenario).unwrap().iter().map(|step| step.answer).collect()
}

#[test]
fn a_mistake_in_a_step_names_its_line() {
    let cases = [
        (r#"{ do = "atach" }"#, "unknown value `atach`"),
        (r#"{ do = "show", proces = 1 }"#, "unknown"),
        (
            r#"{ do = "attach", process = 1, unit = "partition 1", partition = "B", exlusive = true }"#,
            "`exclusive`",
        ),
        (r#"{ do = "release", process = 1 }"#, "missing key `unit`"),
        (r#"{ do = "unmount", device = "disk" }"#, "such as \"disk 1\""),
        (r#"{ do = "mount", medium = "Q", device = "disk 1" }"#, "no pack or tape is named Q"),
        (r#"{ do = "block", pack = "P", channel = 1 }"#, "give one of"),
        (r#"{ do = "assign", process = 512, unit = "tape 0" }"#, "process 512"),
        (r#"{ do = "write", process = 1, unit = "tape 9", text = "Ё" }"#, "KOI-8 lacks"),
        (r#"{ do = "show", expect = "fine" }"#, "unknown value `fine`"),
    ];
    for (step, reason) in cases {
        let error =
            text(PACK, step).parse().and_then(|mut x| play(&mut x)).unwrap_err().to_string();
        assert!(error.contains(reason) && error.contains("scenario:10:"), "{error}");
    }
    let error = text(PACK, "").replace("\"T\" }]", "\"../T\" }]").parse::<Scenario>().unwrap_err();
    assert!(error.to_string().contains("the name of a tape"), "{error}");
}

#[test]
fn saving_needs_a_blank_tape_and_restoring_needs_room() {
    let steps = [ATTACH_B, RESTORE, SAVE, SAVE, RESTORE].concat();
    let expected =
        [Answer::Done, Answer::Failed, Answer::Done, Answer::WriteForbidden, Answer::Outside];
    assert_eq!(answers(&mut text(PACK, &steps).parse().unwrap()), expected);
}

#[test]
fn every_byte_survives_the_tape_and_an_image_is_written_only_if_allowed() {
    let folder = tempfile::tempdir().unwrap();
    let (image, script) = (folder.path().join("p.pack"), folder.path().join("s.toml"));
    let mut pack = Pack::format(&new_pack("P"), &image).unwrap();
    let [a, b] = ["A", "B"].map(|name| pack.add(&NewPartition::new(name, 5)).unwrap());
    fill(&mut pack, &a);
    // A block of the tape's padding character.
    pack.write(&a, 4, 1024, std::io::repeat(b'^')).unwrap();
    let data = contents(&mut pack, &a);
    drop(pack);

    let steps = [SAVE, ATTACH_B, RESTORE].concat();
    for (writable, answer, stored) in
        [(false, Answer::WriteForbidden, vec![0; 5120]), (true, Answer::Done, data)]
    {
        fs::write(&script, text(&format!("image = 'p.pack', writable = {writable}"), &steps))
            .unwrap();
        let mut scenario = Scenario::read(&script).unwrap();
        assert_eq!(answers(&mut scenario), [Answer::Done, Answer::Done, answer]);
        let listing = Listing::read(Reader::new(scenario.into_tapes().unwrap()).unwrap()).unwrap();
        assert!(listing.is_sound());
        assert_eq!((listing.files[0].full_name(), listing.files[0].records), ("A", 5));
        assert_eq!(contents(&mut Pack::open(Image::open(&image).unwrap()).unwrap(), &b), stored);
    }
}

#[test]
fn a_channel_has_the_same_names_wherever_it_stands() {
    for name in [r#""c1""#, r#""C1""#, r#""С1""#, "1"] {
        let text = format!(
            "format = 1\n\
             machine.disks = [{{ model = 1, unit = 0, controllers = {{ c0 = 1, {name} = 2 }} }}]\n\
             steps = [{{ do = 'block', device = 'disk 1', channel = {name} }}]"
        );
        let mut scenario: Scenario = text.parse().unwrap();
        while scenario.next_step().unwrap().is_some() {}
        let tables = scenario.tables().to_string();
        assert!(tables.contains("ШК_КАН=1,1,0,0 ШК_ИСК=0,1,0,0"), "{name}: {tables}");
    }
}
