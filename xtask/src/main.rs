//! The tasks are a library, because only a library has doctests.

fn main() -> anyhow::Result<()> {
    xtask::run()
}
