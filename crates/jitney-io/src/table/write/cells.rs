//! How text and numbers are spelled in a CSV cell.

use std::io::Write;

use crate::table::formula::is_formula;

pub(super) fn push_text(cell: &mut Vec<u8>, text: &str) {
    if is_formula(text) {
        cell.push(b'\'');
    }
    cell.extend_from_slice(text.as_bytes());
}

pub(super) fn push_count(cell: &mut Vec<u8>, count: u64) {
    cell.extend_from_slice(itoa::Buffer::new().format(count).as_bytes());
}

/// Six decimals. Tracks have millions of these, and the general formatter would take most of the time.
pub(super) fn push_number(cell: &mut Vec<u8>, number: f64) {
    if !(0.0..1e15).contains(&number) {
        // Writing to memory cannot fail.
        let _ = write!(cell, "{number:.6}");
        return;
    }
    let whole = number as u64;
    let millionths = ((number - whole as f64) * 1e6 + 0.5) as u64;
    push_count(cell, whole + millionths / 1_000_000);
    // The added million pads with zeros, and its leading 1 makes room for the point.
    let point = cell.len();
    push_count(cell, 1_000_000 + millionths % 1_000_000);
    cell[point] = b'.';
}

#[cfg(test)]
mod tests {
    use super::*;

    fn spelled<T>(push: fn(&mut Vec<u8>, T), value: T) -> String {
        let mut cell = Vec::new();
        push(&mut cell, value);
        String::from_utf8(cell).unwrap()
    }

    #[test]
    fn numbers_are_spelled_as_the_standard_library_does() {
        let mut rng = fastrand::Rng::with_seed(1);
        let random = (0..20_000).map(|_| rng.f64() * 10f64.powi(rng.i32(-7..7)));
        for number in [0.0, 0.999_999_7, 86_399.999_999_9, 1e9, 1e15, 1e300, -2.5].into_iter().chain(random) {
            assert_eq!(spelled(push_number, number), format!("{number:.6}"));
        }
    }

    #[test]
    fn only_formulas_get_an_apostrophe() {
        for text in ["=1+1", "+A1", "-1+1", "@x", "\tx", " =1", "-inf", "-"] {
            assert_eq!(spelled(push_text, text), format!("'{text}"));
        }
        for text in ["-12", "+3.5", "a=b", "'tis", ""] {
            assert_eq!(spelled(push_text, text), text);
        }
    }
}
