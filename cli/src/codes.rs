//! Parses the value of `--code`.

use metka::Code;

/// How many numbers of code pages are listed on one line.
const PAGES_IN_LINE: usize = 12;

/// The error lists all codes, with the numbered pages in groups.
pub(crate) fn parse(name: &str) -> Result<Code, String> {
    name.parse().map_err(|_| format!("unknown character code; use one of these:\n{}", list()))
}

fn list() -> String {
    const GROUPS: [&str; 2] = ["cp", "ebcdic-"];
    let names = || Code::ALL.iter().map(|code| code.name());
    let others: Vec<_> =
        names().filter(|name| !GROUPS.iter().any(|group| name.starts_with(group))).collect();
    let mut lines: Vec<_> = others.chunks(8).map(|line| format!("  {}", line.join(", "))).collect();
    for group in GROUPS {
        let pages: Vec<_> = names().filter_map(|name| name.strip_prefix(group)).collect();
        lines.push(format!("  {group}N, where N is one of"));
        lines.extend(pages.chunks(PAGES_IN_LINE).map(|line| format!("    {}", line.join(", "))));
    }
    lines.join("\n")
}
