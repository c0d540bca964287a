//! Writes measured costs as an implementation of a pallet's `WeightInfo`.

use std::fs;

use frame_benchmarking::Analysis;

use crate::bench::{Cost, RUNS};

/// A file of weights.
pub struct Target {
    pub path: &'static str,
    /// The crate that has the trait, as that file names it.
    pub owner: &'static str,
}

pub fn render(target: &Target, costs: &[Cost]) -> String {
    let functions: Vec<_> = costs.iter().map(function).collect();
    format!(
        "//! Written by `make weights`, from {RUNS} runs of each benchmark on {processor}.

use core::marker::PhantomData;

use frame_support::traits::Get;
use frame_support::weights::Weight;

/// Each call's measured time in picoseconds, and its counted storage accesses.
pub struct MeasuredWeights<T>(PhantomData<T>);

fn cost<T: frame_system::Config>(time: u64, reads: u64, writes: u64) -> Weight {{
    Weight::from_parts(time, 0).saturating_add(T::DbWeight::get().reads_writes(reads, writes))
}}

impl<T: frame_system::Config> {owner}::WeightInfo for MeasuredWeights<T> {{
{functions}}}
",
        processor = processor().unwrap_or("an unknown processor".into()),
        owner = target.owner,
        functions = functions.join("\n"),
    )
}

/// Puts one cost into a file that `render` wrote, in place of any earlier one.
pub fn patch(mut source: String, cost: &Cost) -> String {
    const END: &str = "\n    }\n";
    let start = source.find(&format!("    fn {}(", cost.name));
    match start.and_then(|start| Some(start..start + source[start..].find(END)? + END.len())) {
        Some(earlier) => source.replace_range(earlier, &function(cost)),
        None => source.insert_str(source.len() - "}\n".len(), &format!("\n{}", function(cost))),
    }
    source
}

fn function(Cost { name, picoseconds, reads, writes }: &Cost) -> String {
    let cost = |part: fn(&Analysis) -> u128| {
        let [time, reads, writes] = [picoseconds, reads, writes].map(part).map(grouped);
        format!("cost::<T>({time}, {reads}, {writes})")
    };
    let base = cost(|analysis| analysis.base);
    let (parameter, weight) = match picoseconds.names.first() {
        None => (String::new(), base),
        Some(count) => {
            let slope = cost(|analysis| analysis.slopes[0]);
            let weight = format!(
                "let each = {slope};\n{base}.saturating_add(each.saturating_mul({count}.into()))"
            );
            (format!("{count}: u32"), weight)
        }
    };
    format!("    fn {name}({parameter}) -> Weight {{\n        {weight}\n    }}\n")
}

fn grouped(number: u128) -> String {
    match number {
        ..1_000 => number.to_string(),
        _ => format!("{}_{:03}", grouped(number / 1_000), number % 1_000),
    }
}

fn processor() -> Option<String> {
    let info = fs::read_to_string("/proc/cpuinfo").ok()?;
    let line = info.lines().find(|line| line.starts_with("model name"))?;
    Some(line.split_once(':')?.1.trim().into())
}
