//! Runs the program once, isolated so that a crash or a hang affects only that run.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::time::{Duration, Instant};

use super::Program;
use super::failure::{BadCommand, Ending, Failure};
use super::program::Values;
use crate::Error;

/// How much of the end of its error output is searched for a last line.
const TAIL: u64 = 300;

impl Program {
    pub(super) fn run(&self, values: &Values<'_>) -> Result<Result<(), Failure>, Error> {
        let words = self.arguments(values)?;
        let cannot =
            |cause: io::Error| BadCommand::CannotRun { program: words[0].clone().into(), cause };
        // Use a file for the error output. A pipe could fill up, or be held open by the program's
        // child processes.
        let mut error_output = tempfile::tempfile().map_err(cannot)?;
        let mut command = Command::new(&words[0]);
        command.args(&words[1..]).stdin(Stdio::null()).stdout(Stdio::null());
        command.stderr(error_output.try_clone().map_err(cannot)?);
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(&mut command, 0);

        let mut child = command.spawn().map_err(cannot)?;
        let ending = match wait(&mut child, self.timeout).map_err(cannot)? {
            Some(status) if status.success() => return Ok(Ok(())),
            Some(status) => status.code().map_or(Ending::Crashed(status), Ending::Exited),
            None => {
                stop(&mut child).map_err(cannot)?;
                Ending::TimedOut(self.timeout)
            }
        };
        let last_line = last_line(&mut error_output).map_err(cannot)?;
        Ok(Err(Failure::Command { ending, last_line }))
    }
}

fn wait(child: &mut Child, timeout: Duration) -> io::Result<Option<ExitStatus>> {
    let start = Instant::now();
    loop {
        let (status, elapsed) = (child.try_wait()?, start.elapsed());
        if status.is_some() || elapsed >= timeout {
            return Ok(status);
        }
        std::thread::sleep(
            (elapsed / 8).clamp(Duration::from_millis(1), Duration::from_millis(50)),
        );
    }
}

/// Where the host has process groups, this also stops what a wrapper script has started.
fn stop(child: &mut Child) -> io::Result<()> {
    #[cfg(unix)]
    {
        use rustix::process::{Pid, Signal, kill_process_group};
        // A program that has left its group is still stopped below.
        let _ = kill_process_group(Pid::from_child(child), Signal::KILL);
    }
    child.kill()?;
    child.wait().map(drop)
}

fn last_line(file: &mut File) -> io::Result<String> {
    file.seek(SeekFrom::Start(file.metadata()?.len().saturating_sub(TAIL)))?;
    let mut tail = Vec::new();
    file.take(TAIL).read_to_end(&mut tail)?;
    Ok(String::from_utf8_lossy(&tail).trim_end().lines().last().unwrap_or_default().trim().into())
}
