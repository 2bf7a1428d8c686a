//! Streams the elements of an XML file, plain or packed.
//!
//! It knows only XML's five built-in entities and character references. A DTD is skipped unread, so
//! nothing is ever fetched or expanded.

use std::fmt::Display;
use std::io::{self, BufRead, BufReader, Read};
use std::ops::Range;
use std::path::{Path, PathBuf};

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use crate::error::shorten;
use crate::file::unpack;
use crate::{Error, Result};

const DEEPEST: usize = 64;
/// The longest tag, comment or stretch of text, in bytes.
const LONGEST: usize = 1 << 20;
const MOST_ATTRIBUTES: usize = 256;

pub(crate) struct XmlReader {
    reader: Reader<Metered>,
    buffer: Vec<u8>,
    element: Element,
    /// How many elements are open.
    open: usize,
    /// Whether `element` closed itself.
    empty: bool,
}

/// A start tag.
pub(crate) struct Element {
    file: PathBuf,
    line: u64,
    depth: usize,
    /// Its name, then the names and values of its attributes.
    text: String,
    name: usize,
    attributes: Vec<[Range<usize>; 2]>,
}

enum Step {
    Opened,
    Closed,
    Other,
    End,
}

impl XmlReader {
    pub(crate) fn open(path: &Path) -> Result<Self> {
        let (start, bytes) = unpack::peek(unpack::open(path)?, 200).map_err(|e| Error::reading(path, &e))?;
        let text = DecodeReaderBytesBuilder::new()
            .encoding(unmarked_encoding(&start))
            .bom_override(true)
            .strip_bom(true)
            .build(bytes);
        let inner = BufReader::with_capacity(1 << 16, Box::new(text) as Box<dyn Read>);
        let element = Element {
            file: path.into(),
            line: 0,
            depth: 0,
            text: String::new(),
            name: 0,
            attributes: Vec::new(),
        };
        let reader = Reader::from_reader(Metered { inner, line: 1, used: 0 });
        Ok(Self { reader, buffer: Vec::new(), element, open: 0, empty: false })
    }

    /// The next element to start, or `None` once the file has ended as it should.
    pub(crate) fn next(&mut self) -> Result<Option<&Element>> {
        loop {
            match self.step(None)? {
                Step::Opened => return Ok(Some(&self.element)),
                Step::End => return Ok(None),
                Step::Closed | Step::Other => {}
            }
        }
    }

    /// The text inside the element that `next` has just returned. Elements within it are passed over.
    pub(crate) fn text(&mut self) -> Result<String> {
        let mut text = String::new();
        let depth = self.open;
        let empty = self.empty;
        while !empty && self.open >= depth && !matches!(self.step(Some(&mut text))?, Step::End) {
            if text.len() > LONGEST {
                return Err(too_long().in_file(&self.element.file).at_line(self.element.line));
            }
        }
        Ok(text.trim().into())
    }

    fn step(&mut self, text: Option<&mut String>) -> Result<Step> {
        let line = self.reader.get_ref().line;
        self.read_event(line, text).map_err(|error| error.in_file(&self.element.file).at_line(line))
    }

    fn read_event(&mut self, line: u64, text: Option<&mut String>) -> Result<Step> {
        self.buffer.clear();
        self.reader.get_mut().used = 0;
        let event = self.reader.read_event_into(&mut self.buffer).map_err(|error| match error {
            quick_xml::Error::Io(error) => Error::reading(&self.element.file, &error),
            quick_xml::Error::Encoding(_) => {
                Error::input("this text is not in the encoding that the file declares")
                    .with_remedy("Check that the file is whole, and save it as UTF-8")
            }
            error => malformed(error),
        })?;
        let (piece, character);
        let more: &str = match &event {
            Event::Start(tag) | Event::Empty(tag) => {
                if self.open >= DEEPEST {
                    return Err(Error::input(format_args!(
                        "its elements are nested more than {DEEPEST} deep"
                    )));
                }
                if self.open == 0 && self.element.depth > 0 {
                    return Err(malformed("there is a second root element"));
                }
                self.element.fill(tag, line, self.open + 1)?;
                self.empty = matches!(event, Event::Empty(_));
                self.open += usize::from(!self.empty);
                return Ok(Step::Opened);
            }
            Event::End(_) => {
                self.open = self.open.saturating_sub(1);
                return Ok(Step::Closed);
            }
            Event::Eof if self.element.depth == 0 => return Err(Error::input("it holds no XML element")),
            Event::Eof if self.open > 0 => return Err(Error::corrupt("it ends before its last closing tag")),
            Event::Eof => return Ok(Step::End),
            Event::Text(content) => content,
            Event::CData(content) => content,
            Event::GeneralRef(name) => match name.resolve_char_ref().map_err(malformed)? {
                Some(letter) => {
                    character = letter.to_string();
                    &character
                }
                None => {
                    piece = quick_xml::escape::resolve_xml_entity(name);
                    piece.ok_or_else(|| entity(name))?
                }
            },
            _ => "",
        };
        text.into_iter().for_each(|text| text.push_str(more));
        Ok(Step::Other)
    }
}

impl Element {
    fn fill(&mut self, tag: &BytesStart<'_>, line: u64, depth: usize) -> Result<()> {
        self.line = line;
        self.depth = depth;
        self.text.clear();
        self.attributes.clear();
        let mut push = |piece: &str| {
            self.text.push_str(piece);
            self.text.len() - piece.len()..self.text.len()
        };
        self.name = push(tag.local_name().into_inner()).end;
        for attribute in tag.attributes() {
            let attribute = attribute.map_err(malformed)?;
            if self.attributes.len() == MOST_ATTRIBUTES {
                return Err(Error::input(format_args!("a tag has more than {MOST_ATTRIBUTES} attributes")));
            }
            let value = attribute.normalized_value(XmlVersion::Implicit1_0).map_err(|error| match error {
                quick_xml::Error::Escape(quick_xml::escape::EscapeError::UnrecognizedEntity(_, name)) => {
                    entity(&name)
                }
                error => malformed(error),
            })?;
            self.attributes.push([push(attribute.key.into_inner()), push(value.trim())]);
        }
        Ok(())
    }

    /// Its name, without a namespace prefix.
    pub(crate) fn name(&self) -> &str {
        &self.text[..self.name]
    }

    /// The root's is 1.
    pub(crate) fn depth(&self) -> usize {
        self.depth
    }

    pub(crate) fn line(&self) -> u64 {
        self.line
    }

    /// An attribute's value, without the spaces around it.
    pub(crate) fn get(&self, attribute: &str) -> Option<&str> {
        let found = self.attributes.iter().find(|[name, _]| self.text[name.clone()] == *attribute)?;
        Some(&self.text[found[1].clone()])
    }

    /// An attribute that must be there, and not empty.
    pub(crate) fn required(&self, attribute: &str) -> Result<&str> {
        self.get(attribute).filter(|value| !value.is_empty()).ok_or_else(|| {
            self.error(format_args!("<{}> has no {attribute:?}", shorten(self.name()))).with_remedy("Add it")
        })
    }

    /// An attribute that must be a finite number.
    pub(crate) fn number(&self, attribute: &str) -> Result<f64> {
        let number = self.required(attribute)?.parse::<f64>().ok().filter(|number| number.is_finite());
        // Adding zero turns -0 into 0.
        number.map(|number| number + 0.0).ok_or_else(|| {
            self.error_in(attribute, "this is not a finite number")
                .with_remedy("Write one such as 12 or 12.5")
        })
    }

    /// An attribute that must be a number from `least` to `most`.
    pub(crate) fn number_in(&self, attribute: &str, least: f64, most: f64) -> Result<f64> {
        Some(self.number(attribute)?).filter(|number| (least..=most).contains(number)).ok_or_else(|| {
            let error = self.error_in(attribute, "this number is out of range");
            error.with_remedy(format_args!("Write one from {least} to {most}"))
        })
    }

    /// An error that names this element's file and line.
    pub(crate) fn error(&self, problem: impl Display) -> Error {
        Error::input(problem).in_file(&self.file).at_line(self.line)
    }

    /// An error that names an attribute and its value too.
    pub(crate) fn error_in(&self, attribute: &str, problem: impl Display) -> Error {
        self.error(problem).in_column(attribute, self.get(attribute).unwrap_or_default())
    }
}

/// The encoding of a file that has no byte-order mark, unless it is UTF-8.
fn unmarked_encoding(start: &[u8]) -> Option<&'static Encoding> {
    match start {
        [b'<', 0, ..] => return Some(UTF_16LE),
        [0, b'<', ..] => return Some(UTF_16BE),
        _ => {}
    }
    let start = String::from_utf8_lossy(start);
    let declaration = start.trim_start().strip_prefix("<?xml")?.split_once("?>")?.0;
    let label = declaration.split_once("encoding")?.1.split(['"', '\'']).nth(1)?;
    // A declaration that could be read byte by byte is not in UTF-16, whatever it says.
    Encoding::for_label(label.as_bytes())
        .filter(|&found| found.is_ascii_compatible() && found != encoding_rs::UTF_8)
}

fn malformed(detail: impl Display) -> Error {
    Error::corrupt(shorten(&detail.to_string()).escape_debug())
}

fn entity(name: &str) -> Error {
    Error::input(format_args!("it uses the entity {:?}, and entities are never expanded", shorten(name)))
        .with_remedy("Write its text in its place")
}

fn too_long() -> Error {
    Error::input(format_args!("a tag or text is longer than {} MiB", LONGEST >> 20))
}

/// Counts lines, and stops the parser from gathering one endless tag.
struct Metered {
    inner: BufReader<Box<dyn Read>>,
    line: u64,
    /// The bytes of the present event.
    used: usize,
}

impl Read for Metered {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.fill_buf()?.read(buffer)?;
        self.consume(count);
        Ok(count)
    }
}

impl BufRead for Metered {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.used > LONGEST { Err(io::Error::other(too_long())) } else { self.inner.fill_buf() }
    }

    fn consume(&mut self, count: usize) {
        self.line += self.inner.buffer().iter().take(count).filter(|&&byte| byte == b'\n').count() as u64;
        self.used += count;
        self.inner.consume(count);
    }
}
