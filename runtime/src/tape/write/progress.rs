use std::fmt;

type Report<'a> = dyn FnMut(u64, Option<u64>) + 'a;

/// Reports progress to the caller, at most once per megabyte.
#[derive(Default)]
pub(super) struct Progress<'a> {
    report: Option<Box<Report<'a>>>,
    done: u64,
    reported: u64,
    total: Option<u64>,
}

impl<'a> Progress<'a> {
    const STEP: u64 = 1 << 20;

    pub(super) fn new(report: impl FnMut(u64, Option<u64>) + 'a) -> Self {
        Self { report: Some(Box::new(report)), ..Self::default() }
    }

    pub(super) fn expect(&mut self, total: Option<u64>) {
        self.total = total;
    }

    pub(super) fn advance(&mut self, bytes: usize) {
        self.reach(self.done + bytes as u64);
    }

    #[inline]
    pub(super) fn reach(&mut self, done: u64) {
        self.done = done;
        if done >= self.reported + Self::STEP
            && let Some(report) = &mut self.report
        {
            self.reported = done;
            report(done, self.total);
        }
    }
}

impl fmt::Debug for Progress<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Progress").field("done", &self.done).finish_non_exhaustive()
    }
}
