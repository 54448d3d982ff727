use metka::Layout;

#[derive(Layout)]
#[layout(word = 16, numbering = "lsb0")]
struct Overlap {
    #[field(bits = "15-8")]
    high: u8,
    #[field(bits = "8-1")]
    low: u8,
}

#[derive(Layout)]
#[layout(word = 16, numbering = "lsb0")]
struct OutOfRange {
    #[field(bits = "16-9")]
    high: u8,
}

#[derive(Layout)]
#[layout(word = 16, numbering = "lsb0")]
struct Misspelt {
    #[field(bist = "15-8")]
    high: u8,
}

#[derive(Layout)]
#[layout(word = 16, numbering = "lsb0")]
struct Unquoted {
    #[field(bits = 15-8)]
    high: u8,
}

#[derive(Layout)]
#[layout(word = 16, numbering = "lsb0")]
struct Unplaced {
    high: u8,
}

#[derive(Layout)]
#[layout(length = 6)]
struct Gap {
    #[field(columns = "1-4")]
    hours: u16,
}

#[derive(Layout)]
struct Sizeless {}

#[derive(Layout)]
struct Generic<T> {
    value: T,
}

// Mistakes that do not follow from one another are all reported.
#[derive(Layout)]
#[layout(word = 16, numbering = "lsb0")]
struct Two {
    #[field(bits = "16")]
    high: bool,
    #[field(bits = "0", scale = 2)]
    low: bool,
}

// A type whose derive has failed gives its users no further errors.
#[derive(Layout)]
#[layout(word = 16, numbering = "lsb0")]
struct User {
    #[field(bits = "15-0")]
    inner: Overlap,
}

fn main() {
    let _ = Overlap::from_bytes(&[0, 0]);
}
