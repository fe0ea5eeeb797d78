//! The speed of the library on one thread, in memory, over the `.xq` files of a folder.
//!
//! `cargo bench --bench throughput -- FOLDER [JOB...]` prints one `job MB/s` line for each job.
//! `benches/compare.py` sets these figures beside the peers'.

use std::hint::black_box;
use std::time::{Duration, Instant};
use std::{env, fs, io};

use xqx::{Document, Options, Syntax};

/// A shared machine has slow spells of some seconds, and the best pass must fall outside one.
const TIME_FOR_EACH_JOB: Duration = Duration::from_secs(5);

/// Tells whether it succeeded.
type Conversion<'a> = &'a dyn Fn(&String) -> bool;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut arguments = env::args().skip(1).filter(|argument| !argument.starts_with("--"));
    let folder = arguments.next().unwrap_or_else(|| "corpus".to_owned());
    let only: Vec<_> = arguments.collect();

    let mut queries = Vec::new();
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        if path.extension().is_some_and(|extension| extension == "xq") {
            queries.push(fs::read_to_string(path)?);
        }
    }
    for (suffix, options) in [("", Options::new()), ("-lossless", Options::new().lossless(true))] {
        let read = |input: &String, syntax| Document::parse(input.as_str(), syntax, &options);
        let documents: Vec<_> =
            queries.iter().map(|query| read(query, Syntax::XQuery)?.to_xml()).collect::<Result<_, _>>()?;
        let to_xml =
            |query: &String| read(query, Syntax::XQuery).is_ok_and(|document| document.write_xml(io::sink()).is_ok());
        let to_text =
            |xml: &String| read(xml, Syntax::XQueryX).and_then(|document| document.to_text()).map(black_box).is_ok();
        let jobs: [(_, _, Conversion); 2] = [("to-xml", &queries, &to_xml), ("to-text", &documents, &to_text)];
        for (job, inputs, convert) in jobs {
            let job = format!("{job}{suffix}");
            if only.is_empty() || only.contains(&job) {
                let bytes: usize = inputs.iter().map(String::len).sum();
                let seconds = best_time(|| assert!(inputs.iter().all(convert))).as_secs_f64();
                println!("{job} {:.2} MB/s {:.3} ms", bytes as f64 / seconds / 1e6, seconds * 1e3);
            }
        }
    }
    Ok(())
}

fn best_time(run: impl Fn()) -> Duration {
    let (started, mut best) = (Instant::now(), Duration::MAX);
    while started.elapsed() < TIME_FOR_EACH_JOB {
        let start = Instant::now();
        run();
        best = best.min(start.elapsed());
    }
    best
}
