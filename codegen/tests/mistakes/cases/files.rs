metka::layouts!("nowhere.toml");

metka::layouts!("overlap.toml");

fn main() {
    let card: Card = metka::Layout::from_bytes(b"ADA 0160").unwrap();
    assert_eq!(card.hours, CardView::new(b"ADA 0160").hours().unwrap());
}
