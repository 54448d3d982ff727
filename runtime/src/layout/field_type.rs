//! Users' own types as members of a derived layout.

use super::excerpt::Excerpt;
use crate::{Error, ErrorKind};

/// Makes a type a member of a [derived](macro@crate::Layout) layout, by converting it to and from
/// what its field stores.
///
/// The field's `type` decides `Stored`: it is the Rust type that a spec file gives such a field,
/// such as `u32`, `[u8; 6]`, `Text<8>` or `Decimal`. Implement the trait for a type of your own.
/// For a type of another crate, implement it for a marker, and name that in `with`.
///
/// ```
/// use core::net::Ipv4Addr;
/// use metka::{FieldType, Layout};
///
/// #[derive(Debug, PartialEq)]
/// struct Port(u16);
///
/// impl FieldType<u16> for Port {
///     const EXPECTED: &str = "a port from 1 to 65535";
///
///     fn from_stored(stored: u16) -> Option<Port> {
///         (stored != 0).then_some(Port(stored))
///     }
///
///     fn to_stored(port: &Port) -> Option<u16> {
///         (port.0 != 0).then_some(port.0)
///     }
/// }
///
/// struct Octets;
///
/// impl FieldType<[u8; 4], Ipv4Addr> for Octets {
///     const EXPECTED: &str = "an address";
///
///     fn from_stored(stored: [u8; 4]) -> Option<Ipv4Addr> {
///         Some(stored.into())
///     }
///
///     fn to_stored(address: &Ipv4Addr) -> Option<[u8; 4]> {
///         Some(address.octets())
///     }
/// }
///
/// #[derive(Debug, Layout)]
/// struct Peer {
///     #[field(length = 4, with = Octets)]
///     address: Ipv4Addr,
///     #[field(type = "u16")]
///     port: Port,
/// }
///
/// let peer = Peer::from_bytes(&[192, 0, 2, 1, 0, 80])?;
/// assert_eq!((peer.address, peer.port), (Ipv4Addr::new(192, 0, 2, 1), Port(80)));
/// assert_eq!(
///     Peer::from_bytes(&[192, 0, 2, 1, 0, 0]).unwrap_err().to_string(),
///     "Peer.port (columns 5-6) holds 0: expected a port from 1 to 65535"
/// );
/// # Ok::<(), metka::Error>(())
/// ```
///
/// The layout is lossless if each function undoes the other.
#[diagnostic::on_unimplemented(
    message = "there is no conversion between `{Value}` and the `{Stored}` that this field stores",
    label = "`{Self}` does not provide one",
    note = "use `{Stored}` itself, or implement `metka::FieldType<{Stored}>` for your type, or name a type that converts it with `with = …`"
)]
pub trait FieldType<Stored, Value = Self> {
    /// What the field may hold, in the words that follow "expected" in an error.
    const EXPECTED: &'static str;

    /// The value, unless what is stored is none.
    fn from_stored(stored: Stored) -> Option<Value>;

    /// What to store, unless the value cannot be stored.
    fn to_stored(value: &Value) -> Option<Stored>;
}

#[doc(hidden)]
#[inline]
pub fn from_stored<Stored, Value>(
    stored: Result<Stored, Error>,
    convert: impl FnOnce(Stored) -> Option<Value>,
) -> Result<Value, Error> {
    convert(stored?).ok_or(Error::new(ErrorKind::Value))
}

#[doc(hidden)]
#[inline]
pub fn to_stored<Stored, Value>(
    value: &Value,
    convert: impl FnOnce(&Value) -> Option<Stored>,
    write: impl FnOnce(&Stored) -> Result<(), Error>,
) -> Result<(), Error> {
    write(&convert(value).ok_or(Error::refusal(ErrorKind::Value, Excerpt::Nothing))?)
}
