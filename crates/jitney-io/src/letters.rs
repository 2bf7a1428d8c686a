//! Letters that people type in more than one way.

/// The ASCII form of full-width letters, typographic minus signs and narrow spaces.
pub(crate) fn plain_letter(letter: char) -> char {
    match letter {
        '\u{ff01}'..='\u{ff5e}' => char::from((letter as u32 - 0xfee0) as u8),
        '\u{2212}' | '\u{2013}' => '-',
        '\u{2019}' => '\'',
        _ if letter.is_whitespace() => ' ',
        _ => letter,
    }
}
