metka::layouts!("nowhere.toml");

metka::layouts!("overlap.toml");

fn main() {}
