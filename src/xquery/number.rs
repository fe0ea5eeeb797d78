//! Numeric literals.

use std::borrow::Cow;
use std::fmt::Write;

use crate::diagnostic::limits::MAX_RADIX_DIGITS;
use crate::diagnostic::{Code, Fallible, Fault};
use crate::tree::vocabulary::Text;

/// The length and the type of the literal at the start of `text`.
pub(super) fn scan(text: &str) -> Option<(usize, Text)> {
    let bytes = text.as_bytes();
    // Where the digits from `start` end. Underscores count between digits only.
    let digits = |start: usize, radix: u32| {
        let is_digit = |byte: &u8| char::from(*byte).is_digit(radix);
        let rest = bytes.get(start..).filter(|rest| rest.first().is_some_and(is_digit))?;
        let run = rest.iter().take_while(|byte| is_digit(byte) || **byte == b'_').count();
        Some(start + rest[..run].iter().rposition(is_digit)? + 1)
    };
    if let Some(end) = radix(text).and_then(|radix| digits(2, radix)) {
        return Some((end, Text::Integer));
    }
    let whole = digits(0, 10);
    let point = whole.unwrap_or(0);
    let (end, kind) = match bytes.get(point) {
        Some(b'.') => (digits(point + 1, 10).or(whole.map(|_| point + 1))?, Text::Decimal),
        _ => (whole?, Text::Integer),
    };
    let exponent = match bytes[end..] {
        [b'e' | b'E', b'+' | b'-', ..] => digits(end + 2, 10),
        [b'e' | b'E', ..] => digits(end + 1, 10),
        _ => None,
    };
    Some(exponent.map_or((end, kind), |end| (end, Text::Double)))
}

fn radix(literal: &str) -> Option<u32> {
    match literal.as_bytes() {
        [b'0', b'x', ..] => Some(16),
        [b'0', b'b', ..] => Some(2),
        _ => None,
    }
}

/// What a message calls a spelling that came with XQuery 4.0.
pub(super) fn newer_spelling(literal: &str) -> Option<&'static str> {
    match radix(literal) {
        Some(16) => Some("a hexadecimal literal"),
        Some(_) => Some("a binary literal"),
        None => literal.contains('_').then_some("an underscore in a number"),
    }
}

/// The literal in decimal digits, without underscores.
pub(super) fn value(literal: &str, offset: usize) -> Fallible<Cow<'_, str>> {
    const LIMB: u64 = 1_000_000_000;
    let Some(radix) = radix(literal) else {
        return Ok(if literal.contains('_') { literal.replace('_', "").into() } else { literal.into() });
    };
    if literal.len() - 2 > MAX_RADIX_DIGITS {
        return Err(Fault::new(
            Code::Limit,
            offset,
            format!("this number is longer than the limit of {MAX_RADIX_DIGITS} digits"),
        ));
    }
    let mut limbs = vec![0u64];
    for digit in literal[2..].chars().filter_map(|c| c.to_digit(radix)) {
        let mut carry = u64::from(digit);
        for limb in &mut limbs {
            carry += *limb * u64::from(radix);
            (*limb, carry) = (carry % LIMB, carry / LIMB);
        }
        limbs.extend((carry > 0).then_some(carry));
    }
    let mut decimal = limbs.pop().unwrap_or(0).to_string();
    for limb in limbs.iter().rev() {
        let _ = write!(decimal, "{limb:09}");
    }
    Ok(decimal.into())
}
