//! A progress bar on standard error, if that is a terminal.

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

/// Returns a progress callback. The bar appears at the first call, and is cleared when the callback
/// is dropped.
pub(super) fn bar() -> impl FnMut(u64, Option<u64>) {
    let mut bar = None;
    move |done, total| {
        let start = || {
            let template =
                if total.is_some() { "{wide_bar} {percent:>3}% {eta:>4}" } else { "{bytes}" };
            let style =
                ProgressStyle::with_template(template).unwrap_or(ProgressStyle::default_bar());
            let bar = total.map_or_else(ProgressBar::no_length, ProgressBar::new);
            bar.with_style(style).with_finish(ProgressFinish::AndClear)
        };
        bar.get_or_insert_with(start).set_position(done);
    }
}
