//! Reads polynomials and their quotients as people paste them from other systems and from print.
//!
//! ```text
//! expression = sum [ ";" ]
//! equation   = sum [ "=" sum ] [ ";" ]
//! inequality = sum relation sum { relation sum } [ ";" ]
//! sum        = product { ("+" | "-") product }
//! product    = signed { ("*" | "/") signed | power }
//! signed     = { "+" | "-" } power
//! power      = atom [ "^" { "+" | "-" } atom | superscript ]
//! atom       = number | variable | "(" sum ")"
//! ```
//!
//! Where systems disagree on what a text means, it is refused with the likely fix. Cost: linear in the text, plus
//! the budgeted expansion.

pub mod characters;
pub mod discovery;

mod lexer;
pub mod names;
pub mod ratio;
mod recipes;

use malachite_q::Rational;

use self::lexer::{Lexer, Token, syntax};
use self::names::{Meaning, Names};
use self::ratio::{Ratio, Ratios};
use super::statement::Relation;
use crate::problem::expansion::{Expanded, is_fractional};
use crate::support::caps::require_room;
use crate::support::error::{Error, Result};
use crate::support::limits;

/// Characters shown on each side of an error.
const EXCERPT: usize = 24;
/// For the character itself, and its share of a term.
const BYTES_PER_CHARACTER: f64 = 32.0;

/// Expands `text`. An equation may have two sides.
pub fn parse(text: &str, names: &Names, ratios: &mut Ratios, is_equation: bool) -> Result<Ratio> {
    read(text, names, ratios, |parser| {
        let value = parser.sum()?;
        if parser.token != Token::Equals || !is_equation {
            return Ok(value);
        }
        parser.advance()?;
        let right = parser.sum()?;
        parser.ratios.subtract(value, right)
    })
}

/// For each link of a chain of inequalities, what it compares with zero, and how.
pub fn parse_inequality(text: &str, names: &Names, ratios: &mut Ratios) -> Result<Vec<(Ratio, Relation)>> {
    read(text, names, ratios, |parser| {
        let (mut left, mut links) = (parser.sum()?, Vec::new());
        while let Token::Compares { relation, is_reversed } = parser.token {
            parser.advance()?;
            let right = parser.sum()?;
            let [greater, less] = if is_reversed { [right.clone(), left] } else { [left, right.clone()] };
            links.push((parser.ratios.subtract(greater, less)?, relation));
            left = right;
        }
        match parser.token {
            Token::Equals => Err(syntax("expected `>=`, `<=`, `>`, `<` or `!=`; an equation goes under `equations`")),
            Token::End | Token::Semicolon if links.is_empty() => Err(syntax("`>=`, `<=`, `>`, `<` or `!=` is missing")),
            _ => Ok(links),
        }
    })
}

/// The text, with the parameters that have values replaced by those in parentheses.
pub fn with_values(text: &str, names: &Names) -> Result<String> {
    let (mut lexer, mut characters) = (Lexer::new(text, names), text.chars());
    let (mut written, mut copied) = (String::new(), 0);
    loop {
        match lexer.token()? {
            Token::End => return Ok(written + characters.as_str()),
            Token::Variable(name) => {
                if let Meaning::Number(value) = &names.meanings[name] {
                    written.extend(characters.by_ref().take(lexer.position() - copied));
                    characters.nth(lexer.end() - lexer.position() - 1);
                    (written, copied) = (written + &format!("({value})"), lexer.end());
                }
            }
            _ => {}
        }
    }
}

fn read<T>(text: &str, names: &Names, ratios: &mut Ratios, rule: impl FnOnce(&mut Parser) -> Result<T>) -> Result<T> {
    limits::FILE_BYTES.admit(text.len() as f64)?;
    require_room(BYTES_PER_CHARACTER * text.len() as f64, "reading a polynomial")?;
    let lexer = Lexer::new(text, names);
    let mut parser = Parser { lexer, names, ratios, token: Token::End, depth: 0, factors: None, blamed: None };
    let outcome = parser.advance().and_then(|_| rule(&mut parser)).and_then(|value| parser.end().map(|()| value));
    outcome.map_err(|error| locate(error, text, parser.blamed.unwrap_or(parser.lexer.position())))
}

fn locate(error: Error, text: &str, position: usize) -> Error {
    let first = position.saturating_sub(EXCERPT);
    let excerpt: String = text.chars().skip(first).take(position - first + EXCERPT).collect();
    let before = if first > 0 { "..." } else { "" };
    let after = if text.chars().nth(position + EXCERPT).is_some() { "..." } else { "" };
    error.at(format_args!("character {} of `{before}{}{after}`", position + 1, names::shortened(&excerpt)))
}

struct Parser<'a> {
    lexer: Lexer<'a>,
    names: &'a Names<'a>,
    ratios: &'a mut Ratios,
    token: Token,
    depth: usize,
    /// Within a divisor, what has stood in parentheses.
    factors: Option<Vec<Expanded>>,
    /// The position of the operator that failed, if the lexer has moved past it.
    blamed: Option<usize>,
}

impl Parser<'_> {
    /// Moves on, and returns the token that was current.
    fn advance(&mut self) -> Result<Token> {
        Ok(std::mem::replace(&mut self.token, self.lexer.token()?))
    }

    fn apply(&mut self, position: usize, operation: impl FnOnce(&mut Ratios) -> Result<Ratio>) -> Result<Ratio> {
        operation(self.ratios).inspect_err(|_| self.blamed = Some(position))
    }

    fn end(&mut self) -> Result<()> {
        let ended = self.token == Token::Semicolon;
        if ended {
            self.advance()?;
        }
        Err(match self.token {
            Token::End => return Ok(()),
            _ if ended => syntax("text after the end; give each polynomial its own string"),
            Token::Equals => syntax("`=` may stand only in an equation, and only once"),
            Token::Compares { .. } => syntax("an inequality goes under `inequalities`"),
            Token::Close(bracket) => syntax(format!("this `{bracket}` closes nothing")),
            _ => syntax("an operator is missing here"),
        })
    }

    fn sum(&mut self) -> Result<Ratio> {
        let mut sum = self.product()?;
        while matches!(self.token, Token::Plus | Token::Minus) {
            let term = self.product()?;
            sum = self.ratios.add(sum, term)?;
        }
        Ok(sum)
    }

    fn product(&mut self) -> Result<Ratio> {
        let mut product = self.signed(Self::power)?;
        let mut divided = false;
        loop {
            let position = self.lexer.position();
            match self.token {
                Token::Times | Token::Over => divided = self.advance()? == Token::Over,
                Token::Variable(_) | Token::Open(_) if divided => {
                    return Err(syntax(
                        "a factor after a division is ambiguous; write `1/2*x` for half of x, or use parentheses",
                    ));
                }
                Token::Variable(_) | Token::Open(_) => {}
                Token::Number(..) => return Err(syntax("an operator is missing before this number; write `*` or `^`")),
                _ => return Ok(product),
            }
            let factor = if divided { self.reciprocal(position)? } else { self.signed(Self::power)? };
            product = self.apply(position, |ratios| ratios.mul(&product, &factor))?;
        }
    }

    /// One over the next factor.
    fn reciprocal(&mut self, position: usize) -> Result<Ratio> {
        let outer = self.factors.replace(Vec::new());
        let divisor = self.signed(Self::power)?;
        let factors = std::mem::replace(&mut self.factors, outer).unwrap_or_default();
        self.apply(position, |ratios| ratios.reciprocal(&divisor, &factors))
    }

    fn signed(&mut self, operand: fn(&mut Self) -> Result<Ratio>) -> Result<Ratio> {
        let mut negative = false;
        while matches!(self.token, Token::Plus | Token::Minus) {
            negative ^= self.advance()? == Token::Minus;
        }
        let value = operand(self)?;
        if negative { self.ratios.negate(value) } else { Ok(value) }
    }

    fn power(&mut self) -> Result<Ratio> {
        let first = self.lexer.position();
        let base = self.atom()?;
        let position = self.lexer.position();
        if !matches!(self.token, Token::Power | Token::Superscript(_)) {
            return Ok(base);
        }
        let exponent = match self.advance()? {
            Token::Superscript(exponent) => Some(exponent),
            _ => {
                let exponent = self.signed(Self::atom)?;
                let constant = exponent.as_constant();
                let is_open = constant.is_none() && exponent.cofactor.keys().all(|e| self.names.is_of_parameters(e));
                self.names.has_open_exponent.set(is_open);
                constant
            }
        };
        if matches!(self.token, Token::Power | Token::Superscript(_)) {
            return Err(syntax("a power of a power is ambiguous; write `(x^2)^3` or `x^(2^3)`"));
        }
        let whole = match exponent {
            None => Err(syntax("a variable in an exponent is not polynomial")),
            Some(exponent) if is_fractional(&exponent) => {
                Err(syntax(recipes::root(&self.lexer.between(first, position), &exponent)))
            }
            Some(exponent) => Ok(exponent),
        };
        self.apply(position, |ratios| ratios.pow(&base, &whole?))
    }

    fn atom(&mut self) -> Result<Ratio> {
        let position = self.lexer.position();
        if !matches!(self.token, Token::Number(..) | Token::Variable(_) | Token::Open(_)) {
            return Err(syntax("a number, a variable or `(` is missing here"));
        }
        match self.advance()? {
            Token::Number(digits, scale) if scale == 0 => Ok(self.ratios.expansion.constant(digits.into()).into()),
            Token::Number(digits, scale) => self.apply(position, |ratios| {
                let [ten, digits] = [Rational::from(10), digits.into()].map(|c| ratios.expansion.constant(c).into());
                let power = ratios.pow(&ten, &scale)?;
                ratios.mul(&digits, &power)
            }),
            Token::Variable(name) => Ok(match &self.names.meanings[name] {
                Meaning::Unknown(place) => self.ratios.expansion.variable(*place).into(),
                Meaning::Number(value) => self.ratios.expansion.constant(value.clone()).into(),
            }),
            opening => self.parenthesized(&opening, position),
        }
    }

    fn parenthesized(&mut self, opening: &Token, position: usize) -> Result<Ratio> {
        self.depth += 1;
        if self.depth as u64 > limits::NESTING.most {
            self.blamed = Some(position);
            limits::NESTING.admit(self.deepest() as f64)?;
        }
        let inside = self.sum()?;
        self.depth -= 1;
        if !matches!((opening, &self.token), (Token::Open(expected), Token::Close(found)) if expected == found) {
            self.blamed = Some(position);
            return Err(syntax("this bracket is not closed"));
        }
        self.advance()?;
        self.factors.iter_mut().for_each(|factors| factors.push(inside.cofactor.clone()));
        Ok(inside)
    }

    /// The greatest depth that the rest of the text reaches.
    fn deepest(&mut self) -> usize {
        let (mut depth, mut deepest) = (self.depth, self.depth);
        while let Some(token) = self.advance().ok().filter(|token| *token != Token::End) {
            depth = (depth + usize::from(matches!(token, Token::Open(_))))
                .saturating_sub(matches!(token, Token::Close(_)).into());
            deepest = deepest.max(depth);
        }
        deepest
    }
}
