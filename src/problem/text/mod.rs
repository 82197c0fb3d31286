//! Reads polynomials as people paste them from other systems and from print.
//!
//! ```text
//! polynomial = sum [ "=" sum ] [ ";" ]            "=" in equations only
//! sum        = product { ("+" | "-") product }
//! product    = signed { ("*" | "/") signed | power }
//! signed     = { "+" | "-" } power
//! power      = atom [ "^" { "+" | "-" } atom | superscript ]
//! atom       = number | variable | "(" sum ")"
//! ```
//!
//! Where systems disagree on what a text means, it is refused with the likely fix. Cost: linear in the text, plus
//! the budgeted expansion.

mod characters;
pub mod expansion;
mod lexer;
pub mod names;

use malachite_q::Rational;

use self::expansion::{Expanded, Expansion, as_constant};
use self::lexer::{Lexer, Token, syntax};
use self::names::Names;
use crate::support::caps::require_room;
use crate::support::error::{Error, Result};
use crate::support::limits;

/// Characters shown on each side of an error.
const EXCERPT: usize = 24;
/// For the character itself, and its share of a term.
const BYTES_PER_CHARACTER: f64 = 32.0;

/// Expands `text`. An equation may have two sides.
pub fn parse(text: &str, names: &Names, expansion: &mut Expansion, is_equation: bool) -> Result<Expanded> {
    limits::FILE_BYTES.admit(text.len() as f64)?;
    require_room(BYTES_PER_CHARACTER * text.len() as f64, "reading a polynomial")?;
    let mut parser = Parser { lexer: Lexer::new(text, names), expansion, token: Token::End, depth: 0, blamed: None };
    parser
        .polynomial(is_equation)
        .map_err(|error| locate(error, text, parser.blamed.unwrap_or(parser.lexer.position())))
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
    expansion: &'a mut Expansion,
    token: Token,
    depth: usize,
    /// The position of the operator that failed, if the lexer has moved past it.
    blamed: Option<usize>,
}

impl Parser<'_> {
    /// Moves on, and returns the token that was current.
    fn advance(&mut self) -> Result<Token> {
        Ok(std::mem::replace(&mut self.token, self.lexer.token()?))
    }

    fn apply(
        &mut self,
        position: usize,
        operation: impl FnOnce(&mut Expansion) -> Result<Expanded>,
    ) -> Result<Expanded> {
        operation(self.expansion).inspect_err(|_| self.blamed = Some(position))
    }

    fn polynomial(&mut self, is_equation: bool) -> Result<Expanded> {
        self.advance()?;
        let mut value = self.sum()?;
        if self.token == Token::Equals && is_equation {
            self.advance()?;
            let right = self.sum()?;
            let right = self.expansion.negate(right)?;
            value = self.expansion.add(value, right)?;
        }
        let ended = self.token == Token::Semicolon;
        if ended {
            self.advance()?;
        }
        Err(match self.token {
            Token::End => return Ok(value),
            _ if ended => syntax("text after the end; give each polynomial its own string"),
            Token::Equals => syntax("`=` may stand only in an equation, and only once"),
            Token::Close(bracket) => syntax(format!("this `{bracket}` closes nothing")),
            _ => syntax("an operator is missing here"),
        })
    }

    fn sum(&mut self) -> Result<Expanded> {
        let mut sum = self.product()?;
        while matches!(self.token, Token::Plus | Token::Minus) {
            let term = self.product()?;
            sum = self.expansion.add(sum, term)?;
        }
        Ok(sum)
    }

    fn product(&mut self) -> Result<Expanded> {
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
            let factor = self.signed(Self::power)?;
            let operation = if divided { Expansion::div } else { Expansion::mul };
            product = self.apply(position, |expansion| operation(expansion, &product, &factor))?;
        }
    }

    fn signed(&mut self, operand: fn(&mut Self) -> Result<Expanded>) -> Result<Expanded> {
        let mut negative = false;
        while matches!(self.token, Token::Plus | Token::Minus) {
            negative ^= self.advance()? == Token::Minus;
        }
        let value = operand(self)?;
        if negative { self.expansion.negate(value) } else { Ok(value) }
    }

    fn power(&mut self) -> Result<Expanded> {
        let base = self.atom()?;
        let position = self.lexer.position();
        if !matches!(self.token, Token::Power | Token::Superscript(_)) {
            return Ok(base);
        }
        let exponent = match self.advance()? {
            Token::Superscript(exponent) => Some(exponent),
            _ => as_constant(&self.signed(Self::atom)?),
        };
        if matches!(self.token, Token::Power | Token::Superscript(_)) {
            return Err(syntax("a power of a power is ambiguous; write `(x^2)^3` or `x^(2^3)`"));
        }
        self.apply(position, |expansion| {
            expansion.pow(&base, &exponent.ok_or_else(|| syntax("a variable in an exponent is not polynomial"))?)
        })
    }

    fn atom(&mut self) -> Result<Expanded> {
        let position = self.lexer.position();
        if !matches!(self.token, Token::Number(..) | Token::Variable(_) | Token::Open(_)) {
            return Err(syntax("a number, a variable or `(` is missing here"));
        }
        match self.advance()? {
            Token::Number(digits, scale) if scale == 0 => Ok(self.expansion.constant(digits.into())),
            Token::Number(digits, scale) => self.apply(position, |expansion| {
                let power = expansion.pow(&expansion.constant(Rational::from(10)), &scale)?;
                expansion.mul(&expansion.constant(digits.into()), &power)
            }),
            Token::Variable(variable) => Ok(self.expansion.variable(variable)),
            opening => self.parenthesized(&opening, position),
        }
    }

    fn parenthesized(&mut self, opening: &Token, position: usize) -> Result<Expanded> {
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
