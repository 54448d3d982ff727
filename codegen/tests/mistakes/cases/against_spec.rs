use metka::Layout;

#[derive(Layout)]
#[layout(spec = "unit.toml", name = "Model")]
enum Model {
    Small,
    Large,
}

#[derive(Layout)]
#[layout(spec = "unit.toml", name = "Model")]
enum Incomplete {
    Small,
}

#[derive(Layout)]
#[layout(spec = "unit.toml", name = "Unit")]
struct Missing {
    model: Model,
}

#[derive(Layout)]
#[layout(spec = "unit.toml", name = "Unit")]
struct Misspelt {
    model: Model,
    proces: u16,
}

#[derive(Layout)]
#[layout(spec = "unit.toml", name = "Unit")]
struct Narrow {
    model: Model,
    process: u8,
}

#[derive(Layout)]
#[layout(spec = "unit.toml", name = "Unit")]
struct Twice {
    model: Model,
    #[field(bits = "8-0")]
    process: u16,
}

#[derive(Layout)]
#[layout(spec = "unit.toml", name = "Unit")]
struct OtherEnum {
    model: Colour,
    process: u16,
}

#[derive(Layout)]
#[layout(spec = "unit.toml", name = "Unti")]
struct Nameless {}

#[derive(Layout)]
enum Colour {
    Red,
}

fn main() {}
