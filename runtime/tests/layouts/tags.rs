//! The members of a family are told apart by the bytes that their tags are stored as.

use metka::Layout;

#[derive(Debug, PartialEq, Layout)]
#[layout(
    length = 2,
    order = "big",
    field(name = "t", columns = "1-2", type = "uint", const = 0x0102)
)]
struct Big {}

#[derive(Debug, PartialEq, Layout)]
#[layout(
    length = 2,
    order = "little",
    field(name = "t", columns = "1-2", type = "uint", const = 0x0102)
)]
struct Little {}

#[derive(Debug, PartialEq, Layout)]
#[layout(length = 2, field(name = "t", columns = "1-2", const = "AB"))]
struct Letters {}

#[derive(Debug, PartialEq, Layout)]
#[layout(tag = "t")]
enum Magic {
    Big(Big),
    Little(Little),
    Letters(Letters),
}

#[test]
fn one_number_in_two_orders_makes_two_tags() {
    assert_eq!(Magic::from_bytes(&[1, 2]).unwrap(), Magic::Big(Big {}));
    assert_eq!(Magic::from_bytes(&[2, 1]).unwrap(), Magic::Little(Little {}));
    assert_eq!(Magic::from_bytes(b"AB").unwrap(), Magic::Letters(Letters {}));
}

#[cfg(feature = "interpret")]
#[test]
fn a_spec_is_refused_just_where_the_bytes_are_the_same() {
    let big = "type = 'uint', order = 'big', const = 0x3132";
    for (first, second, is_valid) in [
        (big, "type = 'uint', order = 'little', const = 0x3231", false),
        (big, "type = 'uint', order = 'little', const = 0x3132", true),
        (big, "type = 'decimal', const = 12", false),
        (big, "type = 'decimal', const = 21", true),
        (big, "const = '12'", false),
        (big, "type = 'text', chars = '0-9'", false),
        (big, "type = 'text', chars = 'A-Z'", true),
        ("type = 'decimal', const = 7", "const = '07'", false),
        ("type = 'decimal', const = 7", "type = 'decimal', code = 'ebcdic', const = 7", true),
    ] {
        let layout = |name, tag| {
            format!(
                "[layouts.{name}]\nlength = 2\nfields = [{{ name = 't', columns = '1-2', {tag} }}]\n"
            )
        };
        let (a, b) = (layout("A", first), layout("B", second));
        let text = format!("format = 1\n{a}{b}[families.F]\ntag = 't'\nmembers = ['A', 'B']");
        let refusal = metka_spec::Spec::parse(&metka_spec::Source::new("tags", &text)).err();
        let expected = (!is_valid).then_some("the tags do not tell `A` and `B` apart");
        assert_eq!(refusal.as_ref().map(metka_spec::Error::message), expected, "{second}");
    }
}
