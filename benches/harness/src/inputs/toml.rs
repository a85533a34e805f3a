//! Seeded TOML in the manner of Cargo's files: a lock file's packages, and a manifest's tables.

use std::fmt::Write;

use fastrand::Rng;

/// At least `size` bytes.
pub fn toml(size: usize) -> String {
    let random = &mut Rng::with_seed(1);
    let mut text = String::from("# A workspace\nversion = 4\n");
    for number in 0.. {
        if text.len() >= size {
            break;
        }
        let written = if random.usize(..4) > 0 {
            package(random, &mut text)
        } else {
            member(random, number, &mut text)
        };
        written.expect("a `String` takes any text");
    }
    text
}

fn package(random: &mut Rng, text: &mut String) -> std::fmt::Result {
    writeln!(
        text,
        "\n[[package]]\nname = \"{}\"\nversion = \"{}\"",
        name(random),
        version(random)
    )?;
    writeln!(text, "source = \"registry+https://example.org/{}\"", name(random))?;
    writeln!(
        text,
        "checksum = \"{:032x}{:032x}\"\ndependencies = [",
        random.u128(..),
        random.u128(..)
    )?;
    for _ in 0..random.usize(..7) {
        writeln!(text, " \"{}\",", name(random))?;
    }
    writeln!(text, "]")
}

fn member(random: &mut Rng, number: usize, text: &mut String) -> std::fmt::Result {
    writeln!(
        text,
        "\n[members.m{number}] # {}\ndescription = \"A \\\"{}\\\" crate\"",
        name(random),
        name(random)
    )?;
    writeln!(
        text,
        "edition.workspace = true\nreleased = 2024-0{}-1{}T07:32:00Z",
        random.u8(1..10),
        random.u8(..10)
    )?;
    writeln!(text, "jobs = {}\nweight = {:.3}", random.u16(..), random.f64())?;
    for index in 0..random.usize(..6) {
        let [key, feature] = [name(random), name(random)];
        writeln!(
            text,
            "{key}{index} = {{ version = \"{}\", features = ['{feature}', 'std'], optional = false }}",
            version(random)
        )?;
    }
    Ok(())
}

fn name(random: &mut Rng) -> String {
    (0..random.usize(3..14)).map(|_| random.lowercase()).collect()
}

fn version(random: &mut Rng) -> String {
    format!("{}.{}.{}", random.u8(..3), random.u8(..30), random.u8(..))
}
