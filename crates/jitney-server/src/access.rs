//! Who may call, and as what.

use std::path::Path;
use std::sync::Arc;

use subtle::ConstantTimeEq;

use crate::api::Id;
use crate::{Error, Result};

/// The role that a token gives.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Access {
    Operator,
    /// An app that books, shows, changes and cancels rides.
    Booking,
    /// The driver of the vehicle with this id.
    Driver(Arc<str>),
}

/// The bearer tokens. They have no `Debug`, so that they cannot be logged by accident.
#[derive(Default)]
pub(crate) struct Tokens(Vec<(String, Access)>);

impl Tokens {
    /// `file` has a role and a token on each line, and then the vehicle of a driver.
    pub(crate) fn new(operator: Option<&str>, file: Option<&Path>) -> Result<Self> {
        let mut tokens = Self::default();
        // A token read from a file often ends in a line break, which no header could carry.
        operator.map_or(Ok(()), |token| tokens.add(token.trim(), Access::Operator))?;
        let Some(file) = file else { return Ok(tokens) };
        let text = std::fs::read_to_string(file).map_err(|error| {
            Error::input(format_args!("cannot read the tokens in {}: {error}", file.display()))
        })?;
        let lines = (1..).zip(text.trim_start_matches('\u{feff}').lines().map(str::trim));
        for (number, line) in lines.filter(|(_, line)| !line.is_empty() && !line.starts_with('#')) {
            let place = format_args!("{}, line {number}", file.display());
            tokens.add_line(line).map_err(|error| error.within(place))?;
        }
        if tokens.is_empty() {
            return Err(Error::input(format_args!(
                "{} has no token; add one, or leave out --tokens",
                file.display()
            )));
        }
        Ok(tokens)
    }

    /// No error quotes the line, since any word of it may be the token.
    fn add_line(&mut self, line: &str) -> Result<()> {
        let (role, rest) = first_word(line);
        let (token, vehicle) = first_word(rest);
        let access = match (role, Id::new(vehicle)) {
            ("operator", None) => Access::Operator,
            ("booking", None) => Access::Booking,
            ("driver", Some(vehicle)) => Access::Driver(vehicle.0),
            _ => {
                return Err(Error::input(
                    "write `operator TOKEN`, `booking TOKEN` or `driver TOKEN VEHICLE`",
                ));
            }
        };
        self.add(token, access)
    }

    fn add(&mut self, token: &str, access: Access) -> Result<()> {
        if token.is_empty() || !token.bytes().all(|byte| byte.is_ascii_graphic()) {
            return Err(Error::input(
                "the token must be one or more ASCII letters, digits or marks, with no space",
            ));
        } else if self.find(token.as_bytes()).is_some() {
            return Err(Error::input("this token has a role already; give each its own"));
        }
        self.0.push((token.into(), access));
        Ok(())
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The time taken depends only on the length of `given` and the number of tokens.
    pub(crate) fn find(&self, given: &[u8]) -> Option<&Access> {
        let matches = |token: &str| {
            let same_length = given.len().ct_eq(&token.len());
            bool::from(
                given.iter().zip(token.bytes().cycle()).fold(same_length, |same, (a, b)| same & a.ct_eq(&b)),
            )
        };
        self.0.iter().fold(None, |found, (token, access)| if matches(token) { Some(access) } else { found })
    }
}

fn first_word(text: &str) -> (&str, &str) {
    text.split_once(char::is_whitespace).map_or((text, ""), |(word, rest)| (word, rest.trim_start()))
}
