//! Results as Markdown tables, a row as soon as it is measured.

pub(crate) fn heading(title: &str, columns: &[&str]) {
    println!("\n{title}\n");
    row(columns);
    println!("|{}", "---|".repeat(columns.len()));
}

pub(crate) fn row(cells: &[&str]) {
    println!("| {} |", cells.join(" | "));
}

pub(crate) fn times(ratio: f64) -> String {
    format!("{ratio:.2}×")
}

/// Whatever else the machine does can only add to a time, so the least is the truest.
pub(crate) fn least(seconds: impl IntoIterator<Item = f64>) -> f64 {
    seconds.into_iter().fold(f64::INFINITY, f64::min)
}

#[expect(clippy::cast_precision_loss, reason = "three digits are printed")]
pub(crate) fn real(count: u64) -> f64 {
    count as f64
}
