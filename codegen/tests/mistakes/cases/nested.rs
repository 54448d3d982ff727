use metka::Layout;

#[derive(Layout)]
enum Model {
    Small = 1,
    Large = 4,
}

#[derive(Layout)]
enum Open {
    Known,
    Unknown(u8),
}

#[derive(Layout)]
#[layout(word = 16, numbering = "lsb0")]
struct TooWide {
    #[field(bits = "1-0")]
    model: Model,
}

#[derive(Layout)]
#[layout(word = 16, numbering = "lsb0")]
struct LosesUnknown {
    #[field(bits = "8-0")]
    open: Open,
}

#[derive(Layout)]
#[layout(word = 8, numbering = "lsb0", field(name = "kind", bits = "7", const = 1))]
struct Byte {}

#[derive(Layout)]
#[layout(length = 3)]
struct WrongSize {
    #[field(columns = "1-3")]
    byte: Byte,
}

#[derive(Layout)]
#[layout(tag = "kind")]
enum Ambiguous {
    One(Byte),
    Other(Byte),
}

#[derive(Layout)]
#[layout(length = 2, order = "big", field(name = "t", columns = "1-2", type = "uint", const = 0x0102))]
struct Big {}

#[derive(Layout)]
#[layout(length = 2, order = "little", field(name = "t", columns = "1-2", type = "uint", const = 0x0201))]
struct Little {}

#[derive(Layout)]
#[layout(tag = "t")]
enum SameBytes {
    Big(Big),
    Little(Little),
}

fn main() {}
