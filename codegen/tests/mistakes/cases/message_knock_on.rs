//! Each mistake in a message is told once, whatever uses the type.

use metka::Message;
use metka::message::List;

#[derive(Clone, Message)]
#[message(default, args = ["width"])]
struct Row {
    #[part(if = "widht > 0")]
    cell: Option<u8>,
}

#[derive(Message)]
enum Body {
    Short(u8),
}

#[derive(Message)]
struct Table<'a> {
    kind: u8,
    #[part(count = 2, args(width = "kind"))]
    rows: List<'a, Row>,
    #[part(switch = "kind")]
    body: Body,
}

metka::layouts!("forward.toml");

fn main() {
    let _ = (Row::default(), Table::from_bytes(&[]));
    let packet: Packet<'_> = Packet::from_bytes(&[]).unwrap();
    assert!(matches!(packet.body, PacketBody::U8(1)));
    Packet::new(1).to_vec().unwrap();
}
