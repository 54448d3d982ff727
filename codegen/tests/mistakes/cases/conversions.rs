use metka::Layout;

struct Port(u16);

#[derive(Layout)]
struct Unconverted {
    #[field(type = "u16")]
    port: Port,
}

struct Octets;

#[derive(Layout)]
struct WrongMarker {
    #[field(length = 4, with = Octets)]
    address: core::net::Ipv4Addr,
}

#[derive(Layout)]
struct WrongFloat {
    #[field(type = "ibm32")]
    gain: f32,
}

#[derive(Layout)]
struct UnusedDefault {
    #[field(default = 7)]
    level: u8,
}

#[derive(Layout)]
struct StoredOverlay {
    raw: [u8; 2],
    #[field(overlay = "raw")]
    number: u16,
}

fn main() {}
