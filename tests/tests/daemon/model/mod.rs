//! Seeded random sequences against the real daemon. `MSGD_MODEL_SEEDS=100..200` tries other ones.

mod deployments;
mod operations;

fn with_each_seed(run: fn(u64)) {
    let seeds = std::env::var("MSGD_MODEL_SEEDS").unwrap_or("0..8".to_owned());
    let (first, end) = seeds.split_once("..").expect("a range, such as 0..8");
    let seeds: Vec<u64> = (first.parse().unwrap()..end.parse().unwrap()).collect();
    // Most of a run is spent waiting for the daemon.
    for seeds in seeds.chunks(8) {
        std::thread::scope(|scope| {
            for &seed in seeds {
                let thread = std::thread::Builder::new().name(format!("seed {seed}"));
                thread.spawn_scoped(scope, move || run(seed)).unwrap();
            }
        });
    }
}
