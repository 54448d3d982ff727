use metka::Layout;

#[derive(Layout)]
#[layout(word = 16, numbering = "lsb0")]
struct Narrow {
    #[field(bits = "8-0")]
    process: u8,
}

#[derive(Layout)]
#[layout(length = 3)]
struct NarrowDigits {
    #[field(columns = "1-3")]
    hours: u8,
}

#[derive(Layout)]
#[layout(length = 3)]
struct WrongLength {
    #[field(columns = "1-3")]
    name: metka::Text<4>,
}

#[derive(Layout)]
#[layout(length = 3)]
struct Allocating {
    #[field(columns = "1-3")]
    name: String,
}

#[derive(Layout)]
#[layout(length = 3)]
struct StoredConstant {
    #[field(columns = "1-3", const = "PAY")]
    tag: metka::Text<3>,
}

#[derive(Layout)]
#[layout(length = 3, field(columns = "1-3", type = "reserved"))]
struct Lossy {}

fn main() {}
