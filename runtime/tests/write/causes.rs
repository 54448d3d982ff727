//! Errors give their cause and their hint as types, so that no caller has to parse a message.

use metka::Code;
use metka::tape::Hint;
use metka::tape::image::{Container, Image};
use metka::tape::write::{
    Destination, Error, NewFile, NewSet, Padding, RecordFormat, SettingKind, Writer,
};

#[test]
fn a_wrong_setting_is_named_by_its_kind() {
    let file = || NewFile::new("A");
    for (file, expected) in [
        (file().format(RecordFormat::Vb), SettingKind::Format),
        (file().format(RecordFormat::F), SettingKind::RecordLength),
        (file().block_length(100_000), SettingKind::BlockLength),
        (file().padding(Padding::Word(0)), SettingKind::Padding),
        (NewFile::new(" "), SettingKind::Label),
    ] {
        let mut writer =
            Writer::create(&NewSet::new(), Destination::memory(Container::Simh)).unwrap();
        let error = writer.file(&file).unwrap_err();
        assert!(matches!(error, Error::Setting { kind, .. } if kind == expected), "{error}");
    }
}

#[test]
fn utf_16_is_refused_as_the_code_of_text() {
    for code in [Code::Utf16Le, Code::Utf16Be] {
        let set = NewSet::new().code(code);
        let error = Writer::create(&set, Destination::memory(Container::Simh)).unwrap_err();
        assert!(matches!(error, Error::Setting { kind: SettingKind::Code, .. }), "{error}");
    }
}

#[test]
fn a_protected_volume_gives_a_hint() {
    let set = NewSet::new().accessibility('X');
    let writer = Writer::create(&set, Destination::memory(Container::Simh)).unwrap();
    let images: Vec<Image> = writer.finish().unwrap().images;
    assert_eq!(Writer::append(&NewSet::new(), images).unwrap_err().hint(), Some(Hint::Consent));
}

#[test]
fn padding_is_deserialized_from_a_number_or_a_size() {
    for json in [r#"{"fixed": 2048}"#, r#"{"fixed": "2K"}"#] {
        assert_eq!(serde_json::from_str::<Padding>(json).unwrap(), Padding::Fixed(2048));
    }
}
