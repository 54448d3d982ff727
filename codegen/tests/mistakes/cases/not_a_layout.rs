use metka::Layout;

struct Plain;

#[derive(Layout)]
#[layout(word = 16, numbering = "lsb0")]
struct Holder {
    #[field(bits = "15-0")]
    plain: Plain,
}

fn main() {}
