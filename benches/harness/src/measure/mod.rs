//! Time and memory of one parse. Making the input and dropping the result count in neither.

mod allocator;
pub(crate) mod process;

use std::hint::black_box;

pub use allocator::Usage;

/// One parser on one input.
pub struct Entrant<'a> {
    pub name: &'a str,
    run: Box<dyn Fn(Meter) + 'a>,
}

/// Is given each part of a run that counts, and calls it once.
type Meter<'m> = &'m mut dyn FnMut(&mut dyn FnMut());

impl<'a> Entrant<'a> {
    pub fn new<T>(name: &'a str, parse: impl Fn() -> T + 'a) -> Self {
        Self::metered(name, move |meter| {
            let mut result = None;
            meter(&mut || result = Some(black_box(parse())));
        })
    }

    /// A run parses every file, and drops each result before the next.
    pub fn each<T>(name: &'a str, files: &'a [String], parse: impl Fn(&'a str) -> T + 'a) -> Self {
        Self::metered(name, move |meter| {
            for file in files {
                let mut result = None;
                meter(&mut || result = Some(black_box(parse(file))));
            }
        })
    }

    /// For a parser that needs more than a call: `run` prepares, meters the parse, and cleans up.
    pub(crate) fn metered(name: &'a str, run: impl Fn(Meter) + 'a) -> Self {
        Entrant { name, run: Box::new(run) }
    }

    pub fn seconds(&self) -> f64 {
        let mut seconds = 0.0;
        (self.run)(&mut |parse| {
            let start = thread_seconds();
            parse();
            seconds += thread_seconds() - start;
        });
        seconds
    }

    /// Over several files, the allocations add up and the sizes are the largest.
    pub fn memory(&self) -> Usage {
        let mut usage = Usage::default();
        (self.run)(&mut |parse| {
            let Usage { allocations, peak, kept } = allocator::count(parse);
            usage.allocations += allocations;
            usage.peak = usage.peak.max(peak);
            usage.kept = usage.kept.max(kept);
        });
        usage
    }
}

/// This thread's CPU time, which other programs disturb less than they do the time of day.
pub(crate) fn thread_seconds() -> f64 {
    let mut time = libc::timespec { tv_sec: 0, tv_nsec: 0 };
    // SAFETY: `clock_gettime` writes only to `time`.
    let status = unsafe { libc::clock_gettime(libc::CLOCK_THREAD_CPUTIME_ID, &mut time) };
    assert_eq!(status, 0, "the system has no clock for a thread");
    time.tv_sec as f64 + time.tv_nsec as f64 / 1e9
}

/// The best time of each entrant, in seconds. They take turns, in a new order each time: a parser
/// finds the heap and the caches as the one before it left them.
pub fn race(entrants: &[Entrant], turns: usize) -> Vec<f64> {
    let mut best = vec![f64::INFINITY; entrants.len()];
    let mut order: Vec<usize> = (0..entrants.len()).collect();
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..turns {
        random.shuffle(&mut order);
        for &index in &order {
            best[index] = best[index].min(entrants[index].seconds());
        }
    }
    best
}

pub fn geometric_mean(values: &[f64]) -> f64 {
    (values.iter().map(|value| value.ln()).sum::<f64>() / values.len() as f64).exp()
}

pub fn megabytes_per_second(bytes: usize, seconds: f64) -> f64 {
    bytes as f64 / 1e6 / seconds
}
