//! A profile that is accepted keeps every cutoff in its range.
#![no_main]

use bezout::{Engine, Error, Profile};

libfuzzer_sys::fuzz_target!(|text: &str| {
    match text.parse::<Profile>() {
        Ok(profile) => {
            let engine = Engine::shared().unwrap().clone().with_profile(&profile);
            profile.warnings(engine.backend());
            for cutoff in engine.cutoff_table() {
                assert!(cutoff.range.contains(&cutoff.value), "{}", cutoff.key);
                assert!(profile.get(&cutoff.key).is_none_or(|v| v == cutoff.value));
            }
        }
        Err(Error::Parse { line, column, .. }) => {
            let place = text.split('\n').nth(line - 1).expect("the line exists");
            assert!((1..=place.chars().count() + 1).contains(&column));
        }
        Err(other) => panic!("an error without a place: {other}"),
    }
});
