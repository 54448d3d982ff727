//! Shows a packet's header: `cargo run -p metka-example -- 47401137`.

use std::error::Error;

use fixed::Layout;
use metka_example::from_spec::Header;

fn main() -> Result<(), Box<dyn Error>> {
    let hex = std::env::args().nth(1).ok_or("give a header in hex, such as 47401137")?;
    let bytes = u32::from_str_radix(&hex, 16)?.to_be_bytes();
    println!("{:?}", Header::from_bytes(&bytes)?);
    Ok(())
}
