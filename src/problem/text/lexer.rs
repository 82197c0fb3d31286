//! Cuts a polynomial's text into tokens. Decimals are read exactly.

use std::str::FromStr;

use malachite_nz::natural::Natural;
use malachite_q::Rational;

use super::characters::{Character, normalize, superscript_digit};
use super::names::{self, Names};
use super::recipes;
use crate::problem::statement::Relation;
use crate::support::error::{Error, ErrorKind, Result};
use crate::support::limits;

#[derive(Clone, Debug, PartialEq)]
pub enum Token {
    /// Digits, and the power of ten that scales them.
    Number(Natural, Rational),
    Variable(usize),
    Superscript(Rational),
    Plus,
    Minus,
    Times,
    Over,
    Power,
    /// With the character that must close it.
    Open(char),
    Close(char),
    Equals,
    /// Says this of the left side minus the right one, or of the opposite if it is reversed.
    Compares {
        relation: Relation,
        is_reversed: bool,
    },
    Semicolon,
    End,
}

pub struct Lexer<'a> {
    names: &'a Names<'a>,
    text: Vec<Character>,
    next: usize,
    /// Where the latest token starts.
    start: usize,
}

pub fn syntax(cause: impl Into<String>) -> Error {
    Error::new(ErrorKind::Syntax, cause)
}

impl<'a> Lexer<'a> {
    pub fn new(text: &str, names: &'a Names<'a>) -> Self {
        Self { names, text: normalize(text), next: 0, start: 0 }
    }

    /// The position in the original text of the latest token.
    pub fn position(&self) -> usize {
        let end = || self.text.last().map_or(0, |last| last.position + 1);
        self.text.get(self.start).map_or_else(end, |first| first.position) as usize
    }

    /// The position in the original text after the latest token. Requires one before the end.
    pub fn end(&self) -> usize {
        self.text[self.next - 1].position as usize + 1
    }

    fn peek(&self, ahead: usize) -> Option<char> {
        self.text.get(self.next + ahead).map(|c| c.value)
    }

    fn eat(&mut self, expected: char) -> bool {
        let found = self.peek(0) == Some(expected);
        self.next += usize::from(found);
        found
    }

    fn digits(&mut self, digit: impl Fn(char) -> Option<char>) -> Result<String> {
        let digits: String = self.text[self.next..].iter().map_while(|c| digit(c.value)).collect();
        self.next += digits.len();
        limits::COEFFICIENT_BITS.admit(digits.len() as f64 * 10f64.log2())?;
        Ok(digits)
    }

    fn decimal_digits(&mut self) -> Result<String> {
        self.digits(|c| c.is_ascii_digit().then_some(c))
    }

    pub fn token(&mut self) -> Result<Token> {
        while self.eat(' ') {}
        self.start = self.next;
        let Some(first) = self.peek(0) else { return Ok(Token::End) };
        if first.is_ascii_digit() || (first == '.' && self.peek(1).is_some_and(|c| c.is_ascii_digit())) {
            return self.number();
        }
        if names::starts_name(first) {
            return self.variable();
        }
        if first == '⁻' || superscript_digit(first).is_some() {
            let negative = self.eat('⁻');
            let digits = self.digits(superscript_digit)?;
            return Ok(Token::Superscript(
                signed(negative, &digits).ok_or_else(|| syntax("`⁻` has no digits after it"))?,
            ));
        }
        if let Some(token) = self.comparison() {
            return Ok(token);
        }
        self.next += 1;
        let doubled = matches!(first, '*' | '/' | '=') && self.eat(first);
        Ok(match first {
            '+' => Token::Plus,
            '-' => Token::Minus,
            '*' if doubled => Token::Power,
            '*' => Token::Times,
            '/' => Token::Over,
            '^' => Token::Power,
            '(' => Token::Open(')'),
            '{' => Token::Open('}'),
            '[' => Token::Open(']'),
            ')' | '}' | ']' => Token::Close(first),
            '=' => Token::Equals,
            ';' | ':' => Token::Semicolon,
            ',' => {
                return Err(syntax(
                    "a comma is ambiguous; write decimals as `1.5`, and give each polynomial its own string",
                ));
            }
            '√' => return Err(syntax(recipes::function("√", self.argument(0).as_deref()).unwrap_or_default())),
            other => return Err(syntax(format!("unexpected character `{}`", other.escape_debug()))),
        })
    }

    fn comparison(&mut self) -> Option<Token> {
        let (length, relation, is_reversed) = match (self.peek(0)?, self.peek(1)) {
            ('!', Some('=')) | ('<', Some('>')) => (2, Relation::NonZero, false),
            ('>', Some('=')) => (2, Relation::NonNegative, false),
            ('<', Some('=')) => (2, Relation::NonNegative, true),
            ('≠', _) => (1, Relation::NonZero, false),
            ('≥' | '⩾' | '≧', _) => (1, Relation::NonNegative, false),
            ('≤' | '⩽' | '≦', _) => (1, Relation::NonNegative, true),
            ('>', _) => (1, Relation::Positive, false),
            ('<', _) => (1, Relation::Positive, true),
            _ => return None,
        };
        self.next += length;
        Some(Token::Compares { relation, is_reversed })
    }

    /// The text in the brackets that open so far ahead, if any do.
    fn argument(&self, ahead: usize) -> Option<String> {
        let (mut rest, mut depth) = (self.text[self.next + ahead..].iter().map(|c| c.value), 1);
        rest.find(|&c| c != ' ').filter(|c| matches!(c, '(' | '['))?;
        let is_inside = |c: &char| {
            depth += i64::from(matches!(c, '(' | '[')) - i64::from(matches!(c, ')' | ']'));
            depth > 0
        };
        Some(rest.take_while(is_inside).collect())
    }

    /// The text between two positions.
    pub fn between(&self, first: usize, end: usize) -> String {
        self.text.iter().filter(|c| (first..end).contains(&(c.position as usize))).map(|c| c.value).collect()
    }

    fn number(&mut self) -> Result<Token> {
        let mut digits = self.decimal_digits()?;
        let whole = digits.len();
        if self.eat('.') {
            digits += &self.decimal_digits()?;
        }
        let scale = self.power_of_ten()? - Rational::from(digits.len() - whole);
        Ok(Token::Number(Natural::from_str(&digits).map_err(|()| syntax("not a number"))?, scale))
    }

    /// The exponent of `e-3` or Mathematica's `*^-3`, if one comes next.
    fn power_of_ten(&mut self) -> Result<Rational> {
        let marker = match (self.peek(0), self.peek(1)) {
            (Some('e' | 'E'), _) => 1,
            (Some('*'), Some('^')) => 2,
            _ => return Ok(Rational::from(0)),
        };
        let sign = usize::from(matches!(self.peek(marker), Some('+' | '-')));
        if !self.peek(marker + sign).is_some_and(|c| c.is_ascii_digit()) {
            return Ok(Rational::from(0));
        }
        let rest = &self.text[self.next..];
        let name = names::spelling(&rest[..names::stem_length(rest)]);
        if self.names.find(&name).is_some() {
            return Err(syntax(format!(
                "`{name}` here may be the variable or a power of ten; write `*{name}` or `*10^(...)`"
            )));
        }
        let negative = self.peek(marker) == Some('-');
        self.next += marker + sign;
        signed(negative, &self.decimal_digits()?).ok_or_else(|| syntax("not a number"))
    }

    fn variable(&mut self) -> Result<Token> {
        let rest = &self.text[self.next..];
        let stem_length = names::stem_length(rest);
        let stem = names::spelling(&rest[..stem_length]);
        let following = rest.get(stem_length).map(|c| c.value);
        let mut length = stem_length;
        if let Some(index_length) = names::index_length(&rest[stem_length..]) {
            let indexed = names::spelling(&rest[..stem_length + index_length]);
            match (following == Some('(') && self.names.find(&stem).is_some(), self.names.find(&indexed).is_some()) {
                (true, true) => {
                    return Err(syntax(format!("`{indexed}` may be a variable or a product; write `[ ]` or `*`")));
                }
                (true, false) => {}
                (false, _) => length += index_length,
            }
        }
        let spelling = names::spelling(&rest[..length]);
        if let Some(variable) = self.names.find(&spelling) {
            self.next += length;
            return Ok(Token::Variable(variable));
        }
        Err(match recipes::function(&stem, self.argument(stem_length).as_deref()) {
            Some(recipe) => syntax(recipe),
            None => recipes::constant(&spelling).into_iter().fold(self.names.unknown(&spelling), Error::and),
        })
    }
}

fn signed(negative: bool, digits: &str) -> Option<Rational> {
    let value = Rational::from(Natural::from_str(digits).ok()?);
    Some(if negative { -value } else { value })
}
