use metka::Message;

#[derive(Message)]
enum Body {
    #[case(value = 1)]
    Short(u8),
    #[case(value = 2)]
    Long(u32),
}

#[derive(Message)]
struct NoSwitch {
    body: Body,
}

#[derive(Message)]
#[message(args = ["width"])]
struct Row {
    #[part(if = "width > 0")]
    cell: Option<u8>,
}

#[derive(Message)]
struct Point {
    x: u8,
}

#[derive(Message)]
struct NoCases {
    kind: u8,
    #[part(switch = "kind")]
    body: Point,
}

#[derive(Message)]
struct SwitchOnANumber {
    kind: u8,
    #[part(switch = "kind")]
    body: u16,
}

#[derive(Message)]
enum SameValue {
    #[case(value = 1)]
    Short(u8),
    #[case(value = [2, 1])]
    Long(u32),
}

#[derive(Message)]
enum TwoDefaults {
    #[case(default)]
    Short(u8),
    #[case(default)]
    Long(u32),
}

#[derive(Message)]
enum NoValue {
    Short(u8),
}

#[derive(Message)]
enum TwoMembers {
    #[case(value = 1)]
    Pair(u8, u8),
}

#[derive(Message)]
struct MissingArgument {
    row: Row,
}

#[derive(Message)]
struct WrongArgument {
    #[part(args(height = 2))]
    row: Row,
}

fn main() {}
