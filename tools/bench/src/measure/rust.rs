//! Lookups from Rust, beside a `HashMap` and Fluent.

use std::collections::HashMap;
use std::hash::Hash;
use std::time::Duration;

use anyhow::{Result, anyhow};
use fluent_bundle::concurrent::FluentBundle;
use fluent_bundle::{FluentArgs, FluentResource};
use msgd_client::{Arg, Client, Key};
use msgd_tests::Site;
use nix::time::ClockId;

use crate::figures::Samples;
use crate::messages::{Catalog, Format, Message, Value, peers};

/// The processor time that this thread has used.
pub fn cpu_time() -> Duration {
    ClockId::CLOCK_THREAD_CPUTIME_ID.now().expect("the thread's clock").into()
}

/// Keys in random order, and a call to make with each.
pub struct Contender<'a> {
    pub calls: usize,
    pass: Box<dyn FnMut() + Send + 'a>,
}

/// Takes a call's result. It compares all of it at first, and later only adds its length up.
struct Check<'a> {
    expected: Option<&'a str>,
    length: usize,
}

impl Check<'_> {
    #[inline]
    fn result(&mut self, result: &[u8]) {
        if let Some(expected) = self.expected {
            assert_eq!(String::from_utf8_lossy(result), expected);
        }
        self.length += result.len();
    }
}

impl<'a> Contender<'a> {
    /// Checks that `call` gives `expected` for every message of `order`.
    fn new<K: Send + 'a>(
        order: &[usize],
        key: impl Fn(usize) -> K,
        expected: impl Fn(usize) -> String,
        mut call: impl FnMut(&K, &mut Check) + Send + 'a,
    ) -> Self {
        let keys: Vec<K> = order.iter().map(|&index| key(index)).collect();
        let mut length = 0;
        // In another order, or what a client stores at a key's first use would lie as it is timed.
        let mut calls: Vec<_> = keys.iter().zip(order).collect();
        fastrand::Rng::with_seed(2).shuffle(&mut calls);
        for (key, &index) in calls {
            let expected = expected(index);
            call(key, &mut Check { expected: Some(&expected), length: 0 });
            length += expected.len();
        }
        let pass = move || {
            let mut check = Check { expected: None, length: 0 };
            keys.iter().for_each(|key| call(key, &mut check));
            assert_eq!(check.length, length, "a timed pass gave other results");
        };
        Self { calls: order.len(), pass: Box::new(pass) }
    }

    pub fn pass(&mut self) {
        (self.pass)();
    }
}

pub fn measure(site: &Site, catalog: &Catalog, rounds: usize, samples: &mut Samples) -> Result<()> {
    let (client, mut contenders);
    if catalog.format == Format::OpenVms {
        client = site.client();
        contenders = by_key(&client, catalog, Message::code);
    } else {
        client = site.options().catalog(&catalog.name).open()?;
        contenders = by_key(&client, catalog, Message::number);
    }
    contenders.extend(by_symbol(&client, catalog));
    if catalog.is_small() {
        contenders.push(("rust_fluent", fluent(catalog)?));
    }
    contenders.retain(|(_, contender)| contender.calls > 0);
    for _ in 0..rounds {
        for (name, contender) in &mut contenders {
            contender.pass();
            let start = cpu_time();
            contender.pass();
            samples.add(name, (cpu_time() - start).as_nanos() as f64 / contender.calls as f64);
        }
    }
    Ok(())
}

fn by_key<'a, K: Into<Key<'static>> + Copy + Eq + Hash + Send + 'a>(
    client: &'a Client,
    catalog: &Catalog,
    key_of: fn(&Message) -> K,
) -> Vec<(&'static str, Contender<'a>)> {
    let (messages, order) = (&catalog.messages, catalog.drawn());
    let map: HashMap<_, _> = messages.iter().map(|it| (key_of(it), it.raw.clone())).collect();
    let (key, raw) = (|at: usize| key_of(&messages[at]), |at: usize| messages[at].raw.clone());
    let lend = Contender::new(&order, key, raw, |key, check| {
        check.result(client.lend(*key).expect("a message").text_bytes());
    });
    let get = Contender::new(&order, key, raw, |key, check| {
        check.result(client.get(*key).expect("a message").text().as_bytes());
    });
    let map = Contender::new(&order, key, raw, move |key, check| check.result(map[key].as_bytes()));
    let line = lines(client, catalog, key_of);
    vec![("rust_lend", lend), ("rust_get", get), ("rust_map", map), ("rust_line", line)]
}

fn by_symbol<'a>(client: &'a Client, catalog: &Catalog) -> [(&'static str, Contender<'a>); 2] {
    let (messages, mut order) = (&catalog.messages, catalog.drawn());
    order.retain(|&at| !messages[at].symbol.is_empty());
    let map: HashMap<_, _> =
        messages.iter().map(|it| (it.symbol.clone(), it.raw.clone())).collect();
    let (key, raw) =
        (|at: usize| messages[at].symbol.clone(), |at: usize| messages[at].raw.clone());
    let lend = Contender::new(&order, key, raw, |symbol, check| {
        check.result(client.lend(symbol).expect("a message").text_bytes());
    });
    let map = Contender::new(&order, key, raw, move |key, check| check.result(map[key].as_bytes()));
    [("rust_symbol", lend), ("rust_symbol_map", map)]
}

/// Whole lines, into a buffer.
pub fn lines<'a, K: Into<Key<'static>> + Copy + Send + 'a>(
    client: &'a Client,
    catalog: &Catalog,
    key_of: fn(&Message) -> K,
) -> Contender<'a> {
    let argument = |value: &Value| match *value {
        Value::String(string) => Arg::from(string),
        Value::Number(number) => Arg::from(number),
    };
    let (messages, mut buffer) = (&catalog.messages, [0; 4096]);
    let call = |at: usize| {
        (key_of(&messages[at]), messages[at].arguments.iter().map(argument).collect::<Vec<_>>())
    };
    Contender::new(
        &catalog.drawn(),
        call,
        |at| messages[at].line(),
        move |(key, arguments), check| {
            check.result(client.line(*key, &arguments[..]).to_buffer(&mut buffer).as_bytes());
        },
    )
}

/// Whole lines, into a `String` that is used again.
fn fluent(catalog: &Catalog) -> Result<Contender<'static>> {
    let refused = |errors: &dyn std::fmt::Debug| anyhow!("Fluent refuses the messages: {errors:?}");
    let resource = FluentResource::try_new(peers::fluent(catalog)).map_err(|it| refused(&it.1))?;
    let mut bundle = FluentBundle::new_concurrent(vec!["en-US".parse()?]);
    bundle.set_use_isolating(false);
    bundle.add_resource(resource).map_err(|errors| refused(&errors))?;

    let call = |at: usize| {
        let (message, mut arguments) = (&catalog.messages[at], FluentArgs::new());
        for (name, (position, style)) in (0..).map(|n| format!("a{n}")).zip(message.text.uses()) {
            match message.arguments[position] {
                Value::Number(number) if style.is_plain() => arguments.set(name, number),
                Value::String(string) if style.is_plain() => arguments.set(name, string),
                // Fluent has no widths and no hex, and is spared them.
                value => arguments.set(name, style.show(value)),
            }
        }
        (format!("m{at}"), arguments)
    };
    let (mut line, mut errors) = (String::new(), Vec::new());
    let expected = |at: usize| catalog.messages[at].line();
    Ok(Contender::new(&catalog.drawn(), call, expected, move |(name, arguments), check| {
        let pattern = bundle.get_message(name).and_then(|it| it.value()).expect("a message");
        line.clear();
        bundle.write_pattern(&mut line, pattern, Some(arguments), &mut errors).expect("a String");
        check.result(line.as_bytes());
    }))
}
