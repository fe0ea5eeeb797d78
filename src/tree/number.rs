//! The numbers of XML Schema, which allow more spellings than XQuery's literals.

use std::borrow::Cow;

use super::Node;
use super::vocabulary::Text;

/// A number as XQuery can write it.
#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Number<'t> {
    /// An unsigned literal of the right type, perhaps after a minus sign.
    Literal { negative: bool, digits: Cow<'t, str> },
    /// `INF`, `-INF` or `NaN`, which have no literal.
    Special(&'t str),
}

impl<'t> Number<'t> {
    /// The number in a numeric constant of a tree.
    #[inline]
    pub(crate) fn of(constant: Node<'t>) -> Self {
        let value = constant.first();
        let number = value.kind().text().and_then(|text| Self::parse(value.value(), text));
        number.expect("a number is checked when it enters the tree")
    }

    /// Reads the text of a `value` element, unless it is not of that type.
    #[inline]
    pub(crate) fn parse(value: &'t str, text: Text) -> Option<Self> {
        if text == Text::Double && matches!(value, "INF" | "+INF" | "-INF" | "NaN") {
            return Some(Self::Special(value.trim_start_matches('+')));
        }
        let is_digits = |part: &str| part.bytes().all(|byte| byte.is_ascii_digit());
        let unsigned = |part: &'t str| part.strip_prefix(['+', '-']).unwrap_or(part);
        let literal = unsigned(value);
        let negative = value.starts_with('-');
        if text == Text::Integer {
            return (!literal.is_empty() && is_digits(literal))
                .then(|| Self::Literal { negative, digits: literal.into() });
        }
        let (mantissa, exponent) =
            literal.split_once(['e', 'E']).map_or((literal, None), |(m, e)| (m, Some(unsigned(e))));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let valid = is_digits(whole)
            && is_digits(fraction)
            && whole.len() + fraction.len() > 0
            && exponent.is_none_or(|digits| text == Text::Double && !digits.is_empty() && is_digits(digits));
        let digits = match text {
            Text::Decimal if !literal.contains('.') => format!("{literal}.0").into(),
            Text::Double if exponent.is_none() => format!("{literal}e0").into(),
            _ => literal.into(),
        };
        valid.then_some(Self::Literal { negative, digits })
    }
}
