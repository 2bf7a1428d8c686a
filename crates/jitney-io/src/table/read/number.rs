//! Numbers as people and spreadsheets write them.

use std::str::FromStr;

use crate::Error;
use crate::letters::plain_letter;

/// What stands between the whole part of a number and its fraction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DecimalMark {
    /// `1,234.5`
    Point,
    /// `1.234,5`
    Comma,
}

/// Reads `point` or `comma`.
impl FromStr for DecimalMark {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        match text.trim().to_ascii_lowercase().as_str() {
            "point" | "." => Ok(Self::Point),
            "comma" | "," => Ok(Self::Comma),
            _ => {
                Err(Error::input(format_args!("{text:?} is no decimal mark"))
                    .with_remedy("Use point or comma"))
            }
        }
    }
}

#[derive(Debug, PartialEq)]
pub(super) enum Unreadable {
    NotANumber,
    /// Such as `1,234`, in a file that does not show which mark it uses.
    Ambiguous,
}

/// How a file writes numbers. It matters only for those that can be read both ways.
#[derive(Clone, Copy, Debug)]
pub(super) struct NumberStyle {
    mark: Option<DecimalMark>,
    /// Whether `1.234` can be trusted to be a little over one.
    trusts_points: bool,
}

impl NumberStyle {
    pub(super) fn new(mark: DecimalMark) -> Self {
        Self { mark: Some(mark), trusts_points: mark == DecimalMark::Point }
    }

    /// For cells that were typed: numbers have points, but text cells may hold anything.
    pub(super) fn typed(mark: Option<DecimalMark>) -> Self {
        Self { mark, trusts_points: true }
    }

    /// Learns from the cells that can be read in one way only.
    pub(super) fn learn<'a>(cells: impl Iterator<Item = &'a str>, points_are_usual: bool) -> Self {
        let mut points = false;
        let mut commas = false;
        for cell in cells.filter(|cell| cell.contains(['.', ','])) {
            let [point, comma] = both_ways(cell);
            points |= point.is_some() && comma.is_none();
            commas |= comma.is_some() && point.is_none();
        }
        match (points, commas) {
            (true, false) => Self::new(DecimalMark::Point),
            (false, true) => Self::new(DecimalMark::Comma),
            _ => Self { mark: None, trusts_points: points_are_usual },
        }
    }

    /// A finite number.
    #[inline]
    pub(super) fn parse(self, text: &str) -> Result<f64, Unreadable> {
        match text.parse::<f64>() {
            // Adding zero turns -0 into 0.
            Ok(number) if number.is_finite() && (self.trusts_points || !text.contains('.')) => {
                Ok(number + 0.0)
            }
            _ => self.parse_dressed(text),
        }
    }

    fn parse_dressed(self, text: &str) -> Result<f64, Unreadable> {
        match (both_ways(text), self.mark) {
            ([None, None], _) => Err(Unreadable::NotANumber),
            ([Some(point), Some(comma)], None) if point != comma => Err(Unreadable::Ambiguous),
            ([_, Some(number)], Some(DecimalMark::Comma)) | ([Some(number), _] | [None, Some(number)], _) => {
                Ok(number + 0.0)
            }
        }
    }
}

/// The number with a decimal point, and with a decimal comma.
fn both_ways(text: &str) -> [Option<f64>; 2] {
    let plain: String = text.chars().map(plain_letter).collect();
    let bracketed = plain.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
    let (sign, digits) = match bracketed.or(plain.strip_prefix('-')).or(plain.strip_suffix('-')) {
        Some(digits) => (-1.0, digits),
        None => (1.0, plain.strip_prefix('+').unwrap_or(&plain)),
    };
    [('.', ','), (',', '.')].map(|(mark, group)| Some(sign * unsigned(digits, mark, group)?))
}

fn unsigned(text: &str, mark: char, group: char) -> Option<f64> {
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (whole, fraction) = mantissa.split_once(mark).unwrap_or((mantissa, ""));
    let groups: Vec<&str> = whole.split([group, ' ', '\'']).collect();
    if let [first, rest @ ..] = &groups[..]
        && !rest.is_empty()
    {
        let leads = (1..=3).contains(&first.len()) && !first.starts_with('0');
        if !leads || rest.iter().any(|group| group.len() != 3) || mantissa.len() < text.len() {
            return None;
        }
    }
    let whole = groups.concat();
    if !whole.bytes().chain(fraction.bytes()).all(|byte| byte.is_ascii_digit()) {
        return None;
    }
    format!("{whole}.{fraction}e{exponent}").parse().ok().filter(|number: &f64| number.is_finite())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_with_one_meaning_need_no_hint() {
        let style = NumberStyle::learn([].into_iter(), false);
        for text in
            ["-1234.5", "-1234,5", "-1,234.5", "\u{2212}1.234,5", "(1\u{a0}234,5)", "1'234.5-", "-1,2345E+03"]
        {
            assert_eq!(style.parse(text), Ok(-1234.5), "{text}");
        }
        assert_eq!(style.parse("0,125"), Ok(0.125));
        assert_eq!(style.parse("１２"), Ok(12.0));
        for text in ["", "-", ".", "NaN", "inf", "1e999", "1,2,3", "12 5", "--1", "about 5", "31.01.2024"] {
            assert_eq!(style.parse(text), Err(Unreadable::NotANumber), "{text}");
        }
    }

    #[test]
    fn other_cells_settle_a_number_with_two_meanings() {
        let parse = |hint, text| NumberStyle::learn([hint].into_iter(), false).parse(text);
        assert_eq!([parse("2,5", "28.800"), parse("2,5", "28,800")], [Ok(28_800.0), Ok(28.8)]);
        assert_eq!([parse("2.5", "28.800"), parse("2.5", "28,800")], [Ok(28.8), Ok(28_800.0)]);
        assert_eq!(parse("2", "28.800"), Err(Unreadable::Ambiguous));
    }
}
