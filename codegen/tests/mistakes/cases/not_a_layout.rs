use metka::Layout;

struct Plain;

#[derive(Layout)]
#[layout(word = 16, numbering = "lsb0")]
struct Holder {
    #[field(bits = "15-0")]
    plain: Plain,
}

struct Other;

#[derive(Layout)]
struct Several {
    #[field(length = 4)]
    others: [Option<Other>; 2],
}

#[derive(Layout)]
#[layout(field(name = "kind", const = "A"))]
struct Tagged {}

struct Stranger;

#[derive(Layout)]
#[layout(tag = "kind")]
enum Family {
    Stranger(Stranger),
    Tagged(Tagged),
}

fn main() {}
