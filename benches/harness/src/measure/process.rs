//! Time and memory of another program.

use std::fs;
use std::process::{Command, Output, Stdio};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};

#[derive(Clone, Copy)]
pub struct Cost {
    /// Seconds.
    pub elapsed: f64,
    /// Seconds of user and system time, with those of the programs that it ran.
    pub cpu: f64,
    /// The most resident bytes of the program itself, or 0 where there is no `/proc`.
    pub peak: usize,
}

pub struct Run {
    pub cost: Cost,
    pub output: Output,
}

impl Run {
    pub fn stdout(&self) -> String {
        String::from_utf8_lossy(&self.output.stdout).into_owned()
    }

    pub fn stderr(&self) -> String {
        String::from_utf8_lossy(&self.output.stderr).into_owned()
    }
}

/// Runs a command that must succeed.
pub fn run(command: &mut Command) -> Result<Run> {
    let run = attempt(command)?;
    ensure!(run.output.status.success(), "{command:?}:\n{}{}", run.stdout(), run.stderr());
    Ok(run)
}

/// Runs a command that may fail.
pub fn attempt(command: &mut Command) -> Result<Run> {
    let (start, cpu_before) = (Instant::now(), children_cpu_seconds());
    let child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn();
    let child = child.with_context(|| format!("can't run {command:?}"))?;
    // `getrusage` has a peak too, but it starts from this process's own, which is large.
    let (id, (running, ended)) = (child.id(), mpsc::channel::<()>());
    let watcher = thread::spawn(move || {
        let mut peak = 0;
        while ended.recv_timeout(Duration::from_millis(10)) == Err(RecvTimeoutError::Timeout) {
            peak = peak.max(peak_so_far(id).unwrap_or(0));
        }
        peak
    });
    let output = child.wait_with_output()?;
    let (elapsed, cpu) = (start.elapsed().as_secs_f64(), children_cpu_seconds() - cpu_before);
    drop(running);
    let peak = watcher.join().expect("the watcher doesn't panic");
    Ok(Run { cost: Cost { elapsed, cpu, peak }, output })
}

/// The quickest of `turns` runs, each of which is given its number.
pub fn quickest(turns: usize, run: impl FnMut(usize) -> Result<Run>) -> Result<Run> {
    let runs = (0..turns).map(run).collect::<Result<Vec<_>>>()?;
    runs.into_iter().min_by(|a, b| a.cost.elapsed.total_cmp(&b.cost.elapsed)).context("no run")
}

fn peak_so_far(process: u32) -> Option<usize> {
    let status = fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    let kibibytes: usize =
        status.split_once("VmHWM:")?.1.split_whitespace().next()?.parse().ok()?;
    Some(kibibytes * 1024)
}

/// User and system time of all the processes that this one has waited for.
fn children_cpu_seconds() -> f64 {
    // SAFETY: `rusage` is plain numbers, and `getrusage` writes only to it.
    let usage = unsafe {
        let mut usage: libc::rusage = std::mem::zeroed();
        libc::getrusage(libc::RUSAGE_CHILDREN, &mut usage);
        usage
    };
    let seconds = |time: libc::timeval| time.tv_sec as f64 + time.tv_usec as f64 / 1e6;
    seconds(usage.ru_utime) + seconds(usage.ru_stime)
}
