//! Bytes that other people's tools wrote, and values that others have published.

use metka::float::{F32, Ibm32, Ibm64, VaxD, VaxF, VaxG};
use metka::{Code, Field, Layout, Text, Word};

use crate::field_types::{Branch, Floats, Instruction, Jump, Tar};

/// What GNU tar 1.34 wrote for a file of 12 bytes, with `--format=ustar`.
pub(crate) fn tar_header() -> [u8; 512] {
    let mut header = [0; 512];
    for (offset, text) in [
        (0, "hello.txt"),
        (100, "0000644\x000001750\x000000062\x0000000000014\x0003237446300\x00012623\0 0"),
        (257, "ustar\x0000ada"),
        (297, "staff"),
        (329, "0000000\x000000000"),
    ] {
        header[offset..offset + text.len()].copy_from_slice(text.as_bytes());
    }
    header
}

#[test]
fn a_tar_header() {
    let bytes = tar_header();
    let header = Tar::from_bytes(&bytes).unwrap();
    assert_eq!((header.name.as_str(), header.user.as_str()), (Some("hello.txt"), Some("ada")));
    let numbers = [header.mode, header.uid, header.gid, header.size, header.time];
    assert_eq!(numbers, [0o644, 1000, 50, 12, 444_484_800].map(Into::into));

    // Tar sums the header with spaces in place of the sum.
    let counted = |(at, &byte)| if Tar::CHECKSUM.bytes().contains(&at) { b' ' } else { byte };
    assert_eq!(
        header.checksum,
        bytes.iter().enumerate().map(counted).map(u32::from).sum::<u32>().into()
    );
    // New numbers are spelt as tar spells them.
    assert_eq!(Tar { mode: 0o644.into(), size: 12.into(), ..header }.to_bytes().unwrap(), bytes);
}

/// The words are those of GNU as 2.40.
#[test]
fn risc_v_branches() {
    let equal = Branch { test: 0, first: 10, second: 11, offset: -8 };
    for (word, instruction) in [
        (0xFEB5_0CE3, equal.into()),
        (0x2A92_E6E3, Branch { test: 6, first: 5, second: 9, offset: 0xAB8 - 0xC }.into()),
        (0xFF1F_F0EF, Jump { link: Some(1), offset: -16 }.into()),
    ] {
        assert_eq!(Instruction::from_word(word), Ok(instruction));
        assert_eq!(instruction.to_word(), Ok(word));
    }
    for offset in [3, 4096] {
        let refusal = Branch { offset, ..equal }.to_word().unwrap_err();
        assert!(
            refusal.to_string().ends_with("expected a multiple of 2 from -4096 to 4094"),
            "{refusal}"
        );
    }
}

#[test]
#[expect(clippy::float_cmp, reason = "the values are exact")]
fn published_floats() {
    // The values are those that Enthought's ibm2ieee 1.3.3 gives.
    for (bits, number) in [
        (0x4110_0000, 1.0),
        (0x4080_0000, 0.5),
        (0x3F40_0000, 1.0 / 64.0),
        (0xC1F0_0000, -15.0),
        (0x423B_4000, 59.25),
        (0x0010_0000, 16_f64.powi(-65)),
        (0x7FFF_FFFF, (1.0 - 16_f64.powi(-6)) * 16_f64.powi(63)),
    ] {
        assert_eq!(Ibm32::from_bits(bits).to_f64(), number);
        assert_eq!(Ibm32::from_f64(number).map(Ibm32::to_bits), Some(bits));
        assert_eq!(Ibm64::from_f64(number).map(Ibm64::to_bits), Some(u64::from(bits) << 32));
    }
    // Pi as IDL on OpenVMS stores it, from the examples in its users' routine `binary.pro`.
    let stored = |field: Field, bytes: &[u8]| {
        let mut all = [0; Floats::SIZE];
        all[field.bytes()].copy_from_slice(bytes);
        Floats::from_bytes(&all).unwrap()
    };
    assert_eq!(stored(Floats::F, b"\x49\x41\xDB\x0F").f.to_f64(), f64::from(std::f32::consts::PI));
    assert_eq!(
        stored(Floats::D, b"\x49\x41\xDA\x0F\x21\xA2\xC0\x68").d.to_f64(),
        std::f64::consts::PI
    );
    // The VAX's formats have an exponent in excess 128 or 1024, and a fraction from 1/2.
    assert_eq!(VaxF::from_f64(1.0).map(VaxF::to_bits), Some(0x4080_0000));
    assert_eq!(VaxF::from_bits(0x7FFF_FFFF).to_f64(), (1.0 - 2_f64.powi(-24)) * 2_f64.powi(127));
    assert_eq!(VaxF::from_bits(0x0080_0000).to_f64(), 2_f64.powi(-128));
    assert_eq!(VaxD::from_f64(-0.75).map(VaxD::to_bits), Some(0xC040 << 48));
    assert_eq!(VaxG::from_f64(1.0).map(VaxG::to_bits), Some(0x4010 << 48));
    assert!(VaxF::from_bits(0x8000_0000).to_f64().is_nan());
    assert_eq!(
        (VaxF::from_f64(2e38), F32::from_f64(1e39), Ibm32::from_f64(1e-80)),
        (None, None, None)
    );
}

#[test]
fn code_tables_are_those_of_iconv() {
    for line in include_str!("iconv.txt").lines().skip(1) {
        let (name, sum) = line.split_once(' ').unwrap();
        let code: Code = name.parse().unwrap();
        let term = |byte| Some((u64::from(byte) + 1) * u64::from(code.decode(byte)?));
        assert_eq!((0..=u8::MAX).filter_map(term).sum::<u64>().to_string(), sum, "{name}");
    }
    for (code, text, bytes) in [
        (Code::Koi8R, "Ёж", &b"\xB3\xD6"[..]),
        (Code::Cp866, "Ёж", b"\xF0\xA6"),
        (Code::Ebcdic1025, "Ёж", b"\x63\xAE"),
        (Code::Ebcdic1141, "5€", b"\xF5\x9F"),
        (Code::Utf16Be, "𝄞", b"\xD8\x34\xDD\x1E"),
    ] {
        assert_eq!(Text::<4>::in_code(text, code).unwrap().as_bytes(), bytes, "{code}");
    }
}

#[test]
fn every_character_of_a_code_has_its_byte_back() {
    for (&code, byte) in
        Code::ALL.iter().flat_map(|code| (0..=u8::MAX).map(move |byte| (code, byte)))
    {
        assert!(
            code.decode(byte).is_none_or(|x| code.encode(x) == Some(byte)),
            "{code}, {byte:#X}"
        );
    }
}
