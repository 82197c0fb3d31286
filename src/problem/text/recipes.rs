//! What to type in place of what is not a polynomial.

use malachite_q::Rational;

use super::names::shortened;

const PAGE: &str = "see docs/modelling.md";
const OTHER_FUNCTIONS: [&str; 12] =
    ["log", "ln", "log2", "log10", "asin", "acos", "atan", "arcsin", "arccos", "arctan", "floor", "rootof"];

/// For a function's name, with the text of its argument if it has one.
pub fn function(name: &str, argument: Option<&str>) -> Option<String> {
    let u = shortened(argument.unwrap_or("u").trim());
    let recipe = match name.to_lowercase().as_str() {
        "sqrt" | "√" => format!("add a variable s for it, the equation `s^2 = {u}` and the inequality `s >= 0`"),
        "cbrt" => format!("add a variable s for it, and the equation `s^3 = {u}`"),
        "abs" => format!("add a variable s for it, the equation `s^2 = ({u})^2` and the inequality `s >= 0`"),
        "sin" | "cos" | "tan" => {
            format!(
                "replace the angle by variables s = sin({u}) and c = cos({u}), and add the equation `s^2 + c^2 = 1`"
            )
        }
        "exp" | "sinh" | "cosh" | "tanh" => {
            format!("replace the argument by a variable s = exp({u}), and add the inequality `s > 0`")
        }
        other if OTHER_FUNCTIONS.contains(&other) => "give its value a new variable and an equation".into(),
        _ => return None,
    };
    Some(format!("`{name}` is not polynomial; {recipe}; {PAGE}"))
}

/// For the name of a constant that is not rational.
pub fn constant(name: &str) -> Option<String> {
    let recipe = match name {
        "I" | "i" | "im" | "ⅈ" => format!(
            "for the imaginary unit, add the variable {name} and the equation `{name}^2 + 1 = 0`, or split each \
             unknown and equation into its real and imaginary part"
        ),
        "pi" | "Pi" | "π" => "for the constant, type a decimal such as `3.141592653589793`".into(),
        _ => return None,
    };
    Some(format!("{recipe}; {PAGE}"))
}

/// For the text of a base, and an exponent that is no whole number.
pub fn root(base: &str, exponent: &Rational) -> String {
    let (base, index, power) = (shortened(base.trim()), exponent.denominator_ref(), exponent.numerator_ref());
    let sign = if *exponent < 0 { "-" } else { "" };
    let radicand = if *power == 1 && sign.is_empty() { base } else { format!("{base}^{sign}{power}") };
    let equation = shortened(&format!("s^{index} = {radicand}"));
    format!(
        "a fractional exponent is not polynomial; add a variable s for the power, the equation `{equation}` and the \
         inequality `s >= 0`, or type a constant power as a decimal; {PAGE}"
    )
}
