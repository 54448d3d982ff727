//! Each mistake is told once, whatever uses the type.

use metka::{Layout, Text};

#[derive(Layout)]
#[layout(word = 16, numbering = "lsb0", field(name = "kind", bits = "15", const = 1))]
struct Broken {
    #[field(bits = "16")]
    flag: bool,
}

#[derive(Layout)]
#[layout(tag = "kind")]
enum Family {
    Broken(Broken),
    Unknown([u8; 2]),
}

const THREE: usize = 3;

#[derive(Layout)]
#[layout(length = 8)]
struct Lengths {
    #[field(columns = "1-4")]
    text: Text<THREE>,
    #[field(columns = "5-8")]
    bytes: [u8; THREE],
}

fn main() {
    assert_eq!(Broken { flag: true }.to_bytes().unwrap(), [0x80, 0]);
    assert_eq!(Broken::FLAG.name(), "flag");
}
