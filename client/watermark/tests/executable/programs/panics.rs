//! Panics that unwind through threads, with a backtrace.

use std::{backtrace::Backtrace, collections::BTreeMap, panic, thread};

fn main() {
    panic::set_hook(Box::new(|_| {}));
    let workers = (0..40_u64).map(|n| {
        thread::spawn(move || {
            let roots: BTreeMap<_, _> = (0..n * 50).map(|i| (i * i % 1009, i)).collect();
            format!("{:.9}", (roots[&n] as f64).sqrt())
        })
    });
    for worker in workers {
        println!("{:?}", worker.join().ok());
    }
    println!("{}", Backtrace::force_capture());
}
