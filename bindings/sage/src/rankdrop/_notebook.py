"""Results as a notebook shows them: tables in HTML and formulas in TeX, both short whatever the size of the result."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from html import escape

from ._polynomials import Ratio

MOST_ROWS = 20
_MOST_COLUMNS = 16
_LONGEST_CELL = 70
_LONGEST_SUMMARY = 1000
_MOST_FORMULAS = 8
# About the width of a line, in which a term takes as much room as a coefficient of 12 bits.
_FORMULA_BITS = 400
_TERM_BITS = 12


def _shortened(text: str, length: int) -> str:
    """Both ends stay, since a number has its exponent at the end."""
    return escape(text if len(text) <= length else f"{text[: length // 2]} … {text[-length // 3 :]}")


def table(summary: str, rows: Sequence[Sequence[tuple[str, str]]], count: int) -> str:
    """Each row has a heading and a text for each cell. They are the first of ``count`` rows."""

    def line(tag: str, cells: Iterable[str]) -> str:
        texts = [_shortened(text, _LONGEST_CELL) for text in cells]
        if len(texts) > _MOST_COLUMNS:
            texts[_MOST_COLUMNS - 4 : -3] = ["…"]
        return f"<tr>{''.join(f'<{tag}>{text}</{tag}>' for text in texts)}</tr>"

    html = f"<p>{_shortened(summary, _LONGEST_SUMMARY)}</p>".replace("\n", "<br>")
    if rows:
        head = line("th", ["", *(heading for heading, _ in rows[0])])
        body = "".join(line("td", [str(i), *(text for _, text in row)]) for i, row in enumerate(rows))
        html += f"<table><thead>{head}</thead><tbody>{body}</tbody></table>"
    return html + (f"<p>and {count - len(rows)} more</p>" if count > len(rows) else "")


def _name_tex(name: str) -> str:
    """``x1``, ``x_1`` and ``x[1]`` have a subscript. Nothing of a name but its letters and digits reaches TeX."""
    stem, *indices = re.findall(r"[^\W\d_]+'*|\d+", name) or ["?"]
    stem = stem if len(stem.rstrip("'")) == 1 else rf"\mathit{{{stem}}}"
    return f"{stem}_{{{','.join(indices)}}}" if indices else stem


def _sum_tex(terms: Iterable[tuple[Ratio, str]]) -> str:
    def term(numerator: int, denominator: int, monomial: str) -> str:
        size = str(abs(numerator)) if denominator == 1 else rf"\frac{{{abs(numerator)}}}{{{denominator}}}"
        return f"{'-' if numerator < 0 else '+'} {'' if size == '1' and monomial else size}{monomial}"

    return " ".join(term(*c, monomial) for c, monomial in terms if c[0]).removeprefix("+ ") or "0"


def _polynomial_tex(coefficients: list[Ratio], parameter: str) -> str | None:
    """None if it does not fit a line."""
    if sum(_TERM_BITS + n.bit_length() + d.bit_length() for n, d in coefficients if n) > _FORMULA_BITS:
        return None
    powers = ["", parameter, *(f"{parameter}^{{{k}}}" for k in range(2, len(coefficients)))]
    return _sum_tex(reversed(list(zip(coefficients, powers))))


def formulas(
    summary: str,
    names: Sequence[str],
    parameter: str,
    linear_form: list[int],
    eliminant: list[Ratio],
    coordinates: Iterable[list[Ratio]],
    denominator: list[Ratio],
) -> str:
    """A parametrization. A polynomial that does not fit a line has only a name."""
    words = (re.sub(r"[^\w ,.:()]|_", " ", line) for line in summary.splitlines())
    lines = [rf"\text{{{line}}}" for line in words]
    if len(eliminant) > 1:
        t, variables = _name_tex(parameter), list(map(_name_tex, names))
        if sum(map(bool, linear_form)) <= _MOST_FORMULAS:
            lines.append(f"{t} = {_sum_tex(((c, 1), x) for c, x in zip(linear_form, variables))}")
        whole = _polynomial_tex(eliminant, t)
        lines.append(f"{whole} = 0" if whole else rf"w({t}) = 0, \quad \deg w = {len(eliminant) - 1}")
        divisor = _polynomial_tex(denominator, t) if whole or len(denominator) == 1 else None
        for i, (x, coordinate) in enumerate(zip(variables[:_MOST_FORMULAS], coordinates), 1):
            value = _polynomial_tex(coordinate, t) or f"v_{{{i}}}({t})"
            below = divisor or f"w'({t})"
            lines.append(f"{x} = {value}" if below == "1" else rf"{x} = \dfrac{{{value}}}{{{below}}}")
        lines += [r"\vdots"] * (len(names) > _MOST_FORMULAS)
    return r"\begin{array}{l} " + r" \\[1ex] ".join(lines) + r" \end{array}"
