//! Each mistake is told once, whatever uses the type.

use metka::{Layout, Text, Word};

#[derive(Layout)]
#[layout(word = 16, numbering = "lsb0", field(name = "kind", bits = "15", const = 1))]
struct Broken {
    #[field(bits = "16")]
    flag: bool,
    #[field(bits = "7-0", field(name = "top", bits = "7"))]
    low: u8,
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
    let mut broken = Broken { flag: true, low: 0 };
    broken.set_top(broken.top()).unwrap();
    assert_eq!(broken.to_bytes().unwrap(), [0x80, 0]);
    assert_eq!(broken.to_word().unwrap(), 0x8000);
    assert!(BrokenView::new(&[0; Broken::SIZE]).flag());
    BrokenViewMut::new(&mut [0, 0]).set_flag(true);
    assert_eq!(Broken::FLAG.name(), "flag");
}
