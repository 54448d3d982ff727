use metka::Layout;

#[derive(Layout)]
#[layout(field(name = "kind", const = "A"))]
struct First {}

#[derive(Layout)]
#[layout(field(name = "kind", const = "B"))]
struct Second {}

#[derive(Layout)]
#[layout(tag = "knid")]
enum Misspelt {
    First(First),
    Second(Second),
}

fn main() {
    let _ = (Misspelt::from_bytes(b"A"), MisspeltView::new(b"A"));
}
