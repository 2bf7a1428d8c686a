//! The tags of an element.

/// An element's keys and values.
#[derive(Clone, Copy)]
pub(super) struct Tags<'a>(pub(super) &'a [(&'a str, &'a str)]);

impl<'a> Tags<'a> {
    pub(super) fn get(self, key: &str) -> Option<&'a str> {
        self.0.iter().find(|tag| tag.0 == key).map(|tag| tag.1.trim())
    }

    /// The value of the key that has these parts, with colons between them.
    pub(super) fn get_joined(self, parts: &[&str]) -> Option<&'a str> {
        let is_wanted = |key: &str| {
            let after_first = key.strip_prefix(parts[0]);
            let rest =
                parts[1..].iter().fold(after_first, |rest, part| rest?.strip_prefix(':')?.strip_prefix(part));
            rest == Some("")
        };
        self.0.iter().find(|tag| is_wanted(tag.0)).map(|tag| tag.1.trim())
    }
}
