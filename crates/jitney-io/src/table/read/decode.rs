//! Turns bytes in any common encoding into text, a chunk at a time.

use std::io::{self, Read};

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Decoder, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::Error;

const CHUNK: u64 = 256 << 10;

enum State {
    /// Nothing has been read.
    Start,
    /// All was ASCII so far, which every code page shares.
    Ascii,
    Utf8,
    Other(Decoder),
}

pub(super) struct Text {
    bytes: Box<dyn Read>,
    /// Bytes that are read but not decoded: between chunks, part of one character.
    raw: Vec<u8>,
    state: State,
    given: Option<&'static Encoding>,
    /// What had to be guessed.
    pub(super) warning: Option<String>,
}

impl Text {
    pub(super) fn new(bytes: Box<dyn Read>, given: Option<&'static Encoding>) -> Self {
        Self { bytes, raw: Vec::new(), state: State::Start, given, warning: None }
    }

    /// Appends the next chunk to `text`, and tells whether it was the last.
    pub(super) fn read(&mut self, text: &mut String) -> io::Result<bool> {
        let last = (self.bytes.by_ref().take(CHUNK).read_to_end(&mut self.raw)? as u64) < CHUNK;
        if matches!(self.state, State::Start) {
            self.state = self.read_mark();
        }
        if matches!(self.state, State::Ascii) && !self.raw.is_ascii() {
            self.state = self.guess(last);
        }
        let State::Other(decoder) = &mut self.state else {
            self.append_utf8(text, last);
            return Ok(last);
        };
        text.reserve(decoder.max_utf8_buffer_length(self.raw.len()).unwrap_or_default());
        let (_, _, malformed) = decoder.decode_to_string(&self.raw, text, last);
        self.raw.clear();
        if malformed {
            let problem = format!("it is not valid {} text", decoder.encoding().name());
            let remedy = "Check that it is whole, and save it as UTF-8 or name its encoding with --encoding";
            return Err(io::Error::other(Error::input(problem).with_remedy(remedy)));
        }
        Ok(last)
    }

    fn read_mark(&mut self) -> State {
        let marked = Encoding::for_bom(&self.raw).map(|(encoding, length)| {
            self.raw.drain(..length);
            encoding
        });
        let unmarked = match self.raw[..] {
            [1..=127, 0, 1..=127, 0, ..] => Some(UTF_16LE),
            [0, 1..=127, 0, 1..=127, ..] => Some(UTF_16BE),
            _ => None,
        };
        match marked.or(unmarked).or(self.given) {
            None => State::Ascii,
            Some(encoding) if encoding == UTF_8 => State::Utf8,
            Some(encoding) => State::Other(encoding.new_decoder_without_bom_handling()),
        }
    }

    fn guess(&mut self, last: bool) -> State {
        let mut sound = 0;
        let mut stray = 0;
        for chunk in self.raw.utf8_chunks() {
            sound += chunk.valid().chars().filter(|letter| !letter.is_ascii()).count();
            stray += usize::from(!chunk.invalid().is_empty());
        }
        let cut = !last && std::str::from_utf8(&self.raw).is_err_and(|error| error.error_len().is_none());
        // A code page forms valid UTF-8 only by chance, so even an equal share marks UTF-8.
        if sound + usize::from(cut) >= stray {
            return State::Utf8;
        }
        let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
        detector.feed(&self.raw, last);
        let encoding = detector.guess(None, Utf8Detection::Deny);
        self.warning = Some(format!(
            "it is not UTF-8, and was read as {}. If letters come out wrong, name its encoding with --encoding",
            encoding.name()
        ));
        State::Other(encoding.new_decoder_without_bom_handling())
    }

    fn append_utf8(&mut self, text: &mut String, last: bool) {
        if let Ok(whole) = std::str::from_utf8(&self.raw) {
            text.push_str(whole);
            return self.raw.clear();
        }
        let mut used = 0;
        for chunk in self.raw.utf8_chunks() {
            text.push_str(chunk.valid());
            used += chunk.valid().len();
            let stray = chunk.invalid();
            // The next chunk may complete this character.
            if stray.is_empty() || (!last && used + stray.len() == self.raw.len()) {
                break;
            }
            text.push_str(&WINDOWS_1252.decode_without_bom_handling(stray).0);
            used += stray.len();
            self.warning.get_or_insert_with(|| {
                "some bytes are not UTF-8, and were read as windows-1252. If letters come out wrong, \
                 name its encoding with --encoding"
                    .into()
            });
        }
        self.raw.drain(..used);
    }
}
