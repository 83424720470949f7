//! Series, and equations for series and sequences.

use bezout::dfinite::{Object, Scope};
use bezout::sequence::Recurrence;
use bezout::series::{Rationals, Series};
use bezout::text::Definition;
use bezout::{BigRational, Result, Ring};

use super::{LOOSE, Setting, TIGHT, round_trip};

const TERMS: usize = 6;

fn rationals(setting: &Setting) -> Rationals {
    Rationals::with_engine(setting.z.engine())
}

pub fn series(text: &[u8]) -> Result<()> {
    let (q, named) = (rationals(&TIGHT), TIGHT.reader.series("x + 2x^3", &[])?);
    let text = TIGHT.reader.series(text, &["f"])?;
    let modular = text.over(&TIGHT.zn, &[Definition::Text(&named)], TERMS);
    let expand = |terms| text.over(&q, &[Definition::Text(&named)], terms);
    let exact = expand(TERMS)?;
    round_trip(&exact, &exact, |t| {
        Series::parse(&rationals(&LOOSE), t, TERMS)
    });
    // A term that is claimed does not change when more are asked for.
    let longer = expand(2 * TERMS)?;
    assert_eq!(longer.truncate(exact.precision()), exact);
    modular.map(drop)
}

pub fn differential(text: &[u8]) -> Result<()> {
    let (q, text) = (rationals(&TIGHT), TIGHT.reader.equations(text, &[])?);
    if let Ok(operator) = text.operator(&q) {
        round_trip(&operator, &operator, |t| {
            (LOOSE.reader.equations(t, &[])?).operator(&rationals(&LOOSE))
        });
    }
    for count in 1..=3 {
        let initial = vec![BigRational::from_integer(1.into()); count];
        let Ok(short) = text.solve(&q, &[], &initial, TERMS / 2) else {
            continue;
        };
        for (short, long) in short.iter().zip(text.solve(&q, &[], &initial, TERMS)?) {
            assert_eq!(&long.truncate(short.precision()), short);
        }
    }
    Ok(())
}

pub fn recurrence(text: &[u8]) -> Result<()> {
    let text = TIGHT.reader.recurrence(text)?;
    let (exact, modular) = (text.over(&TIGHT.z), text.over(&TIGHT.zn));
    let exact = exact?;
    let again = Recurrence::parse(&LOOSE.z, &exact.to_string());
    let again = again.unwrap_or_else(|error| panic!("{exact}: {error}"));
    // Both are the same equation, up to a factor.
    let lead = |r: &Recurrence<_>| r.coefficients()[r.order()].clone();
    assert_eq!(again.order(), exact.order(), "{exact}");
    let right = [(exact.right_side(), again.right_side())];
    for (p, q) in (exact.coefficients().iter().zip(again.coefficients())).chain(right) {
        assert_eq!(p * &lead(&again), q * &lead(&exact), "{exact}");
    }
    modular.map(drop)
}

pub fn dfinite(text: &[u8]) -> Result<()> {
    let (scope, loose) = (Scope::new(TIGHT.z.engine()), Scope::new(LOOSE.z.engine()));
    let terms = |object: &Object| object.sequence()?.terms(TERMS);
    let object = match scope.read(text) {
        Ok(object) => object,
        Err(_) => return scope.prove(text, 0),
    };
    let printed = match &object {
        Object::Sequence(sequence) => sequence.to_string(),
        other => other.series()?.to_string(),
    };
    round_trip(&terms(&object)?, printed, |t| terms(&loose.read(t)?));
    Ok(())
}
